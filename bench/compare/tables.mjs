/** A Markdown table that also lines up in a terminal. */
export function table([header, ...rows]) {
  const widths = header.map((_, k) => Math.max(3, ...[header, ...rows].map((row) => String(row[k]).length)));
  const pad = (cell, k) => (k === 0 ? String(cell).padEnd(widths[k]) : String(cell).padStart(widths[k]));
  const rule = widths.map((width, k) => (k === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

const fixed = (value, digits) => value?.toFixed(digits) ?? "-";

export function summaryTable(scores, models) {
  const againstFirst = (cell) => (score) => (score === scores[0] ? "-" : cell(score));
  const columns = [
    [`${models.length} models`, (score) => score.label],
    ["feasible", (score) => score.feasible],
    ["invalid", (score) => score.invalid],
    ["mean gap", (score) => fixed(score.meanGap, 3)],
    ["integral s", (score) => fixed(score.integral, 2)],
    ["first's W-L", againstFirst((score) => `${score.firstWins}-${score.firstLosses}`)],
    ["steps/s", (score) => fixed(score.stepRate, 0)],
    ["first's speed", againstFirst((score) => fixed(score.firstStepRatio, 2))],
    ["peak MB", (score) => fixed(score.peakMegabytes, 0)],
    ["to solution s", (score) => fixed(score.firstSeconds, 2)],
    ["overrun s", (score) => fixed(score.overrun, 2)],
  ];
  return table([columns.map(([title]) => title), ...scores.map((score) => columns.map(([, cell]) => cell(score)))]);
}

/** Each run's objective and gap on each model, and its speed where it has one. */
export function modelTable(scores, models) {
  const outcome = (row) => (row.status === "feasible" ? Number(row.objective.toPrecision(8)) : row.status);
  const columns = scores.flatMap(({ label, rows, stepRate }) => [
    [label, ...rows.map(outcome)],
    ["gap", ...rows.map((row) => fixed(row.gap, 4))],
    ...(stepRate ? [["steps/s", ...rows.map((row) => fixed(row.stepRate, 0))]] : []),
  ]);
  const names = ["model", ...models.map((model) => model.name)];
  return table(names.map((name, k) => [name, ...columns.map((column) => column[k])]));
}

export function techniqueTable(label, credits) {
  const rows = credits.map(({ technique, first, last, closed }) => [technique, first, last, fixed(closed, 3)]);
  return table([[label, "first solution", "best solution", "mean gap closed"], ...rows]);
}

/** `comparisons` are `{ label, measure, difference, ratio }`, each against the run labelled `first`. */
export function pairedTable(first, comparisons) {
  const shown = ({ value, interval }, digits) =>
    `${fixed(value, digits)} [${interval.map((end) => fixed(end, digits)).join(", ")}]`;
  const verdict = ([low, high]) => (high < 0 ? "better" : low > 0 ? "worse" : "not shown to differ");
  const rows = comparisons.map(({ label, measure, difference, ratio }) => {
    return [label, measure, shown(difference, 3), shown(ratio, 2), verdict(difference.interval)];
  });
  return table([[`against ${first}`, "mean", "difference [95%]", "ratio [95%]", "verdict"], ...rows]);
}
