// Mean gap against time on a logarithmic axis. A run without traces is a dashed line at its final mean gap.
import { meanGapAt } from "./metrics.mjs";

const [WIDTH, HEIGHT] = [800, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [60, 560, 20, 350];
const SAMPLES = 150;
const LABEL_HEIGHT = 16;
/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

const escapeXml = (text) => String(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x, y, content, attributes) =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escapeXml(content)}</text>`;
const line = (points, attributes) =>
  `<polyline points="${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ")}" fill="none" ${attributes}/>`;

function axes(xOf, yOf, start, end) {
  const grid = 'stroke="#e2e2e2"';
  const parts = [];
  for (const gap of [0, 0.2, 0.4, 0.6, 0.8, 1]) {
    parts.push(
      line(
        [LEFT, RIGHT].map((x) => [x, yOf(gap)]),
        grid,
      ),
    );
    parts.push(text(LEFT - 8, yOf(gap) + 4, gap.toFixed(1), 'text-anchor="end"'));
  }
  for (let power = Math.floor(Math.log10(start)); 10 ** power <= end; power++) {
    const ticks = [1, 2, 5].map((digit) => Number(`${digit}e${power}`));
    for (const seconds of ticks.filter((tick) => tick >= start && tick <= end)) {
      parts.push(
        line(
          [TOP, BOTTOM].map((y) => [xOf(seconds), y]),
          grid,
        ),
      );
      parts.push(text(xOf(seconds), BOTTOM + 18, seconds, 'text-anchor="middle"'));
    }
  }
  parts.push(text((LEFT + RIGHT) / 2, HEIGHT - 10, "seconds of search", 'text-anchor="middle"'));
  parts.push(text(-(TOP + BOTTOM) / 2, 18, "mean primal gap", 'text-anchor="middle" transform="rotate(-90)"'));
  return parts;
}

export function plotMeanGap(scores) {
  const end = Math.max(...scores.map((score) => score.timeLimit ?? 0));
  if (end === 0) throw new Error("a plot needs a run with traces, and TSV files have none");
  const start = Math.min(0.1, end / 10);
  const xOf = (seconds) => LEFT + ((RIGHT - LEFT) * Math.log(seconds / start)) / Math.log(end / start);
  const yOf = (gap) => BOTTOM - (BOTTOM - TOP) * gap;

  const parts = axes(xOf, yOf, start, end);
  let labelY = TOP - LABEL_HEIGHT;
  for (const score of scores.toSorted((a, b) => b.meanGap - a.meanGap)) {
    const colour = COLOURS[scores.indexOf(score) % COLOURS.length];
    const last = score.timeLimit ?? end;
    const times = Array.from({ length: SAMPLES + 1 }, (_, k) => last * (start / last) ** (1 - k / SAMPLES));
    const points = score.timeLimit
      ? times.map((seconds) => [xOf(seconds), yOf(meanGapAt(score, seconds))])
      : [LEFT, RIGHT].map((x) => [x, yOf(score.meanGap)]);
    parts.push(line(points, `stroke="${colour}" stroke-width="2"${score.timeLimit ? "" : ' stroke-dasharray="5 4"'}`));
    labelY = Math.max(labelY + LABEL_HEIGHT, yOf(score.meanGap) + 4);
    parts.push(text(RIGHT + 8, labelY, `${score.meanGap.toFixed(3)} ${score.label}`, `fill="${colour}"`));
  }
  const height = Math.max(HEIGHT, Math.ceil(labelY) + 8);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13">`,
    `<title>Mean primal gap against time on ${scores[0].rows.length} models</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
