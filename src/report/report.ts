// One self-contained page about a finished search.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Model, Result } from "../api/common.js";
import { html, Markup } from "./markup.js";
import type { Sample } from "./plot.js";
import {
  type Figure,
  formatNumber,
  formatSeconds,
  modelFigures,
  resultFigures,
  VIOLATION_HEADINGS,
  verdictOf,
  violationCells,
} from "./wording.js";

const MOST_ROWS = 500;

/** scripts/build-browser.mjs puts these beside the bundle that holds this module. */
const readAsset = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");

function figures(list: readonly Figure[]): Markup {
  return html`<dl class="figures">${list.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function tableCard(title: string, note: string, headings: readonly string[], rows: readonly string[][]): Markup {
  if (rows.length === 0) return html``;
  const cut = rows.length > MOST_ROWS ? ` The first ${MOST_ROWS} of ${formatNumber(rows.length)} are shown.` : "";
  const body = rows.slice(0, MOST_ROWS).map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  return html`<section class="card">
<div><h2>${title}</h2><p class="muted">${note}${cut}</p></div>
<div class="scroll" tabindex="0" role="group" aria-label="${title}"><table class="listing">
<thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div></section>`;
}

function techniqueRows(trace: Result["trace"]): string[][] {
  const totals = new Map<string, { count: number; gain: number; best: number; seconds: number }>();
  trace.forEach(({ technique, objective, seconds }, at) => {
    const { count, gain } = totals.get(technique) ?? { count: 0, gain: 0 };
    const step = at === 0 ? 0 : Math.abs(objective - trace[at - 1].objective);
    totals.set(technique, { count: count + 1, gain: gain + step, best: objective, seconds });
  });
  return [...totals].map(([technique, { count, gain, best, seconds }]) => [
    technique,
    ...[count, gain, best].map(formatNumber),
    formatSeconds(seconds),
  ]);
}

function plot({ trace, objective, bound, statistics }: Result): Markup {
  if (trace.length === 0) return html``;
  const samples: Sample[] = [...trace, { seconds: statistics.seconds, objective, bound }];
  const json = JSON.stringify(samples, ["seconds", "objective", "bound"]);
  return html`<figure id="plot" class="plot" aria-label="Best objective and bound against time" data-samples="${json}"></figure>`;
}

export function renderReport(model: Model, result: Result): string {
  const { name, sense } = model.summary();
  const title = name || "Unnamed model";
  const { tone, headline, detail } = verdictOf(result);
  const { engine, threads, structure } = result.statistics;
  const improvements = result.trace
    .map(({ technique, seconds, objective, bound }) => [
      technique,
      formatSeconds(seconds),
      formatNumber(objective),
      formatNumber(bound),
    ])
    .reverse();
  const script = readAsset("./report-page.js");
  const scriptHash = createHash("sha256").update(script).digest("base64");
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>${title} · local-mip report</title>
<style>${new Markup(readAsset("./report-style.css"))}</style>
</head>
<body>
<main class="stack">
<header><h1>${title}</h1>
<p class="muted">local-mip report · ${sense} · ${engine} engine · ${String(threads)} ${threads === 1 ? "thread" : "threads"}</p></header>
<section class="card">
<div><h2 data-tone="${tone}">${headline}</h2><p class="muted">${detail}</p></div>
${figures(resultFigures(result))}
${plot(result)}
<ul class="warnings">${result.warnings.map((warning) => html`<li>${warning}</li>`)}</ul>
</section>
<section class="card"><h2>Model</h2>${figures(modelFigures(model))}${structure ? [html`<p class="muted">Structure found: ${structure}.</p>`] : []}</section>
${tableCard("Violated rows", "At the least violated point, worst first.", VIOLATION_HEADINGS, result.violatedRows.map(violationCells))}
${tableCard("Which technique found what", "Gain is how far it moved the objective, after the first solution.", ["Technique", "Solutions", "Gain", "Its best", "Found at"], techniqueRows(result.trace))}
${tableCard("Improvements", "Latest first.", ["Technique", "Time", "Objective", "Bound"], improvements)}
</main>
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}
