// One self-contained page about a finished search: the answer first, then how it was found.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Model, Result } from "../api/common.js";
import { milestones } from "./improvements.js";
import { type Listing, linesOf, listingsOf } from "./listings.js";
import { html, Markup } from "./markup.js";
import type { Sample } from "./plot.js";
import { explainTechnique } from "./techniques.js";
import { commandControls, type Invocation, verdictOf } from "./verdict.js";
import {
  counted,
  type Figure,
  formatNumber,
  formatSeconds,
  isTelling,
  modelFigures,
  resultFigures,
  STOP_REASONS,
} from "./wording.js";

const MOST_LINES = 500;
/** The others unfold on request. */
const LINES_AT_FIRST = 12;

/** scripts/build-browser.mjs puts these beside the bundle that holds this module. */
const readAsset = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");

function figures(list: readonly Figure[]): Markup {
  return html`<dl class="figures">${list.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

const paragraph = (text: string | undefined, kind = "muted"): Markup =>
  text ? html`<p class="${kind}">${text}</p>` : html``;

function table(listing: Listing): Markup {
  const { id, title, headings, count, isZero } = listing;
  const indexes = Array.from({ length: count }, (_, index) => index).filter((index) => !isZero?.(index));
  const lines = indexes.slice(0, MOST_LINES).map((index, at) => {
    const cells = listing.cellsAt(index).map((cell, k) => html`<td data-label="${headings[k + 1]}">${cell}</td>`);
    return html`<tr${at < LINES_AT_FIRST ? [] : html` class="folded"`}><td>${listing.nameAt(index)}</td>${cells}</tr>`;
  });
  const zeros = indexes.length === 0 ? "All are zero." : indexes.length < count ? "Zeros are left out." : "";
  const total = formatNumber(indexes.length);
  const unfold = indexes.length > MOST_LINES ? `Show the first ${MOST_LINES} of ${total}` : `Show all ${total}`;
  return html`<section id="${id}" class="card">
<div><h2>${title}</h2>${paragraph(`${listing.note} ${zeros}`.trim())}</div>
<table class="listing"${lines.length > 0 ? [] : html` hidden`}>
<thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>${lines}</tbody></table>
${lines.length > LINES_AT_FIRST ? html`<label class="unfold muted"><input type="checkbox"> ${unfold}</label>` : []}
</section>`;
}

function history({ trace }: Result): Markup {
  if (trace.length === 0) return html``;
  const shown = milestones(trace).map((improvement) => ({ ...improvement, name: formatSeconds(improvement.seconds) }));
  const left = counted(trace.length - shown.length, "other");
  const steps = table({
    id: "improvements",
    title: "The main improvements",
    note:
      shown.length < trace.length
        ? `Each but the last at least halved the way to the final objective. This leaves out ${left}.`
        : "",
    headings: ["After", "Objective", "Found by"],
    ...linesOf(shown, ({ objective, technique }) => [formatNumber(objective), technique]),
  });
  const meanings = [...new Set(shown.map(({ technique }) => technique))].map((name) => {
    const count = trace.filter(({ technique }) => technique === name).length;
    const share = `It made ${formatNumber(count)} of the ${counted(trace.length, "improvement")}.`;
    return html`<dt>${name}</dt><dd>${explainTechnique(name)} ${trace.length > 1 ? share : ""}</dd>`;
  });
  return html`${steps}<section id="techniques" class="card"><h2>What those techniques do</h2><dl class="meanings">${meanings}</dl></section>`;
}

function plot({ trace, objective, bound, statistics }: Result): Markup {
  if (trace.length < 2) return html``;
  const samples: Sample[] = [...trace, { seconds: statistics.seconds, objective, bound }];
  const json = JSON.stringify(samples, ["seconds", "objective", "bound"]);
  return html`<figure id="plot" class="plot" aria-label="Best objective against time" data-samples="${json}"></figure>`;
}

function search(result: Result): Markup {
  const { bound, gap, stopReason, statistics } = result;
  const { engine, threads, steps, structure } = statistics;
  const ran = `The ${engine} engine took ${counted(steps, "step", formatNumber)} on ${counted(threads, "thread")}.`;
  const loose =
    gap === undefined || isTelling(gap)
      ? ""
      : `The best proved bound, ${formatNumber(bound)}, is too far off to say how good the solution is.`;
  return html`<section id="search" class="card">
<div><h2>The search</h2>${paragraph(`${ran} ${STOP_REASONS[stopReason]} ${loose}`)}${paragraph(structure && `Recognised in the rows: ${structure}.`)}</div>
${plot(result)}
</section>`;
}

export function renderReport(model: Model, result: Result, invocation?: Invocation): string {
  const { name, sense } = model.summary();
  const title = name || "Unnamed model";
  const { tone, headline, detail, next } = verdictOf(result, commandControls(result, invocation));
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
<header><h1>${title}</h1><p class="muted">local-mip report · ${sense}</p></header>
<section id="answer" class="card">
<div><h2 data-tone="${tone}">${headline}</h2><p>${detail}</p></div>
${figures(resultFigures(result))}
${paragraph(next, "next")}
<ul class="warnings">${result.warnings.map((warning) => html`<li>${warning}</li>`)}</ul>
</section>
${listingsOf(result).map(table)}
${search(result)}
${history(result)}
<section class="card"><h2>The model</h2>${figures(modelFigures(model))}</section>
</main>
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}
