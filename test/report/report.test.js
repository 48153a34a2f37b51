import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { html } from "../../src/report/markup.js";
import { explainTechnique } from "../../src/report/techniques.js";
import { formatNumber } from "../../src/report/wording.js";
import { hardModel, KNAPSACK, MARKUP, markupModel } from "../browser/models.mjs";

const folder = mkdtempSync(join(tmpdir(), "local-mip-report-"));
afterAll(() => rmSync(folder, { recursive: true }));

function reportOn(input, engine = "classic", ...more) {
  const path = join(folder, "report.html");
  const flags = ["--engine", engine, "--threads", "1", "--step_limit", "3000", "--json", "--report", path, ...more];
  const { stdout } = spawnSync(process.execPath, ["dist/cli.js", "-i", "-", ...flags], { input, encoding: "utf8" });
  return { page: readFileSync(path, "utf8"), result: JSON.parse(stdout) };
}

test("the report leads with the answer, plots every improvement, explains each technique, and links to nothing", () => {
  const { page, result } = reportOn(hardModel(), "local");
  expect(page).toContain("<dt>Variables</dt><dd>301</dd>");
  expect(page).toContain(`<dt>Best objective</dt><dd>${formatNumber(result.objective)}</dd>`);
  expect(/<section id="(.*?)"/.exec(page)[1]).toBe("answer");
  const named = [...page.matchAll(/data-label="Found by">(.*?)</g)].map(([, name]) => name);
  expect(named.at(-1)).toBe(result.trace.at(-1).technique);
  for (const name of named) expect(page).toContain(html`<dt>${name}</dt><dd>${explainTechnique(name)}`.source);
  const samples = JSON.parse(page.match(/data-samples="(.*?)"/)[1].replaceAll("&#34;", '"'));
  expect(samples.slice(0, -1).map(({ objective }) => objective)).toEqual(
    result.trace.map(({ objective }) => objective),
  );
  expect(page).not.toMatch(/\s(src|href)=|@import|url\(/);
});

test("without a solution it lists the violated rows, and names are text", () => {
  const { page } = reportOn(markupModel(2));
  expect(page).toContain("No solution");
  expect(page).toContain("<td>row&#60;/script&#62;&#60;img");
  expect(page).not.toContain(MARKUP);
});

test("several solutions are given in full: the first, and how each other differs from it", () => {
  const { page, result } = reportOn(KNAPSACK, "local", "--solution_count", "3");
  const linesIn = (id) =>
    [...new RegExp(`id="${id}".*?<tbody>(.*?)</tbody>`, "s").exec(page)[1].matchAll(/<tr.*?<\/tr>/g)].map(([line]) =>
      [...line.matchAll(/<td.*?>(.*?)</g)].map(([, cell]) => cell),
    );
  expect(result.solutions).toHaveLength(3);
  for (const [at, { objective, values }] of result.solutions.entries()) {
    expect(linesIn("solutions")[at]).toEqual([`${at + 1}`, `${objective}`]);
    const changes = linesIn("differences").filter(([, solution]) => solution === `${at + 1}`);
    const read = Object.fromEntries([...linesIn("values"), ...changes.map(([name, , value]) => [name, value])]);
    for (const name of "abcd") expect(Number(read[name] ?? 0)).toBe(values[name] ?? 0);
  }
});

test("the template tag escapes text at any depth and keeps its own markup", () => {
  expect(html`<p title="${`"'`}">${["<&", html`<b>${">"}</b>`]}</p>`.source).toBe(
    '<p title="&#34;&#39;">&#60;&#38;<b>&#62;</b></p>',
  );
});

test.each([
  [undefined, "–"],
  [-0, "0"],
  [0.1 + 0.2, "0.3"],
  [-1234567.5, "-1,234,567.5"],
  [2e-9, "2.0000e-9"],
  [-Infinity, "-∞"],
])("%s is shown as %s", (value, text) => expect(formatNumber(value)).toBe(text));
