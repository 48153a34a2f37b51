// The built playground and the report, used as a person would.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { ROOT, serve, visit } from "./harness.mjs";
import { assertOnFirstScreen, assertReadable, DESKTOP, layoutFaults, PHONE } from "./layout.mjs";
import { FAULTY, hardModel, KNAPSACK, MARKUP, markupModel, wideModel } from "./models.mjs";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const pick = (page, name, content) =>
  page.setInputFiles("#file", { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
const waitForText = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const bestObjective = async (page) => Number((await page.innerText("#run-figures dd")).replaceAll(",", ""));

async function solveThenStop(page, start = "Solve", once = "Improving") {
  await page.fill("#timeLimit", "60");
  await button(page, start).click();
  await waitForText(page, "#detail", once);
  await button(page, "Stop").click();
  await waitForText(page, "#solve", "Solve");
}

const rowsOf = (page, id) =>
  page.$$eval(`#${id} tbody tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

/** The routes as drawn: how many shops they call at, and their length by the example's own rounding. */
function readRoutes(lines) {
  const routes = lines.map((line) => [...line.points]);
  const legs = routes.flatMap((route) =>
    route.slice(1).map(({ x, y }, at) => Math.hypot(x - route[at].x, y - route[at].y)),
  );
  const shops = new Set(routes.flatMap((route) => route.slice(1, -1).map(({ x, y }) => `${x},${y}`)));
  return { shops: shops.size, length: legs.reduce((total, leg) => total + Math.round(leg), 0) };
}

async function drawsRoutes(page) {
  await waitForText(page, "#headline", "Ready");
  await assertReadable(page, "playground-ready");
  for (const part of ["#solve", "#drawing svg"]) await assertOnFirstScreen(page, part);
  await page.fill("#timeLimit", "60");
  await button(page, "Solve").click();
  await page.locator(".route").first().waitFor();
  const first = await page.$$eval(".route", readRoutes);
  await page.locator("figcaption", { hasNotText: ` ${first.length.toLocaleString("en")} km` }).waitFor();
  await button(page, "Stop").click();
  await waitForText(page, "#headline", "Solution found");
  const last = await page.$$eval(".route", readRoutes);
  assert.deepEqual(last, { shops: 120, length: await bestObjective(page) });
  assert.ok(last.length < first.length);
  assert.match(await page.innerText("#structure"), /routes on 121 nodes with capacities/);
  // This model's bound is far off.
  assert.doesNotMatch(await page.innerText("#run"), /bound|gap/i);
  for (const part of ["#solve", "#drawing svg"]) await assertOnFirstScreen(page, part);
  await assertReadable(page, "playground-routes");
}

async function showsSoftRows(page) {
  await page.selectOption("#example", "roster");
  await button(page, "Solve").click();
  await waitForText(page, "#headline", "Optimal solution");
  // Four want Saturday off and three Sunday, and only two can have each.
  assert.deepEqual((await rowsOf(page, "soft-rows")).map(([name]) => name.slice(-3)).sort(), ["Sat", "Sat", "Sun"]);
  assert.deepEqual((await rowsOf(page, "objectives")).map(([name]) => name).sort(), [
    "most weekend days of anyone",
    "wages",
  ]);
  await assertReadable(page, "playground-roster");
}

async function assertExplained(page) {
  assert.deepEqual((await rowsOf(page, "conflict")).map((cells) => cells.at(-1)).sort(), [
    "at least 3,000,000,000",
    "at most 1,234,567,890",
    "at most 1,234,567,890",
  ]);
  assert.match(await page.innerText("#repair"), /The least change.*530,864,220 in all/s);
}

async function explainsConflict(page) {
  await page.click("#sources >> text=Type");
  await page.fill("#text", wideModel(3e9));
  await assertOnFirstScreen(page, "#solve");
  await button(page, "Solve").click();
  await waitForText(page, "#next", "press Explain");
  await assertReadable(page, "playground-infeasible");
  await button(page, "Explain").click();
  await page.locator("#conflict td").first().waitFor();
  await assertExplained(page);
  assert.ok(await button(page, "Explain").isHidden());
  await assertReadable(page, "playground-conflict");
}

async function solvesAndContinues(page) {
  await page.selectOption("#example", "crates");
  await solveThenStop(page);
  assert.equal(await page.innerText("#headline"), "Solution found");
  const first = await bestObjective(page);
  await solveThenStop(page, "Continue");
  assert.ok((await bestObjective(page)) >= first);
  assert.equal(await page.locator("#plot canvas").count(), 1);
  const readCrate = (crate) => (crate.style.opacity === "1" ? Number(crate.textContent) : 0);
  const drawn = await Promise.all((await page.locator(".crate").all()).map((crate) => crate.evaluate(readCrate)));
  assert.equal(
    drawn.reduce((total, value) => total + value),
    await bestObjective(page),
  );
}

async function solvesFileByKeyboard(page) {
  await pick(page, "knapsack.lp.gz", gzipSync(KNAPSACK));
  await waitForText(page, "#model-name", "knapsack");
  assert.match(await page.innerText("#model-figures"), /Variables\s+4\s+Rows\s+1\s+Nonzeros\s+4\s+Binary\s+4/);
  await page.press("#more summary", "Enter");
  await page.fill("#target", "23");
  await page.press("#target", "Enter");
  await waitForText(page, "#values tbody", "b");
  assert.deepEqual(await page.locator("#values td").allInnerTexts(), ["a", "1", "b", "1"]);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download .sol").press("Enter")]);
  assert.equal(download.suggestedFilename(), "knapsack.sol");
  assert.match(readFileSync(await download.path(), "utf8"), /^a\s+1\s+b\s+1$/m);
}

async function pointsAtFaults(page) {
  const dataTransfer = await page.evaluateHandle((text) => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([text], "bad.lp"));
    return dropped;
  }, FAULTY);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await waitForText(page, "#model-error", "bad.lp:4:");
  assert.match(await page.innerText("#model-error code"), /^4 .*<= <= 7$/);
  assert.ok(await button(page, "Solve").isDisabled());
  await page.click("#sources >> text=Type");
  await page.fill("#text", FAULTY);
  await button(page, "Go to line 4").click();
  const selected = await page.$eval("#text", (area) => area.value.slice(area.selectionStart, area.selectionEnd));
  assert.equal(selected, FAULTY.split("\n")[3]);
  await page.fill("#text", KNAPSACK);
  await page.fill("#threads", "-1");
  await button(page, "Solve").click();
  assert.equal(await page.innerText("#headline"), "Ready");
  assert.equal(await page.evaluate(() => document.activeElement.id), "threads");
}

async function showsMarkupAsText(page) {
  await page.fill("#timeLimit", "1");
  await pick(page, `${MARKUP}.mps`, markupModel(2));
  await waitForText(page, "#model-name", MARKUP);
  await button(page, "Solve").click();
  await waitForText(page, "#violations td", `row${MARKUP}`);
  assert.match(await page.innerText("#headline"), /^No solution/);
  assert.ok(await button(page, "Download .sol").isHidden());
  await page.locator("#values").getByLabel("Hide zeros").uncheck();
  await waitForText(page, "#values td", `x${MARKUP}`);
  assert.equal(await page.locator("main img").count(), 0);
}

async function searchesManyValues(page) {
  await page.selectOption("#example", "assignment");
  await page.selectOption("#engine", "classic");
  await waitForText(page, "#model-figures", "100,000");
  await solveThenStop(page, "Solve", /Improving|Looking/);
  await page.locator("#values").getByLabel("Hide zeros").uncheck();
  await page.locator("#values").getByRole("button", { name: "Next" }).click();
  await waitForText(page, "#values", "21–40 of 100,000");
  await page.fill("#values [type=search]", "JOB1999_M50");
  await waitForText(page, "#values", "1–1 of 1 ");
  assert.equal(await page.innerText("#values td"), "job1999_m50");
  await assertReadable(page, "playground-values");
}

const SHORT = ["--threads", "1", "--step_limit", "5000"];

async function openReport(browser, scratch, { name, text, flags = ["--engine", "classic", ...SHORT], screen }, use) {
  const [model, report] = [join(scratch, name), join(scratch, `${name}.html`)];
  writeFileSync(model, text);
  spawnSync(process.execPath, [join(ROOT, "dist/cli.js"), "-i", model, ...flags, "--report", report]);
  await visit(browser, { url: pathToFileURL(report).href }, use, { offline: true, ...screen });
}

async function leadsWithTheAnswer(page) {
  await waitForText(page, "#plot .u-legend", await page.innerText(".figures dd"));
  await assertOnFirstScreen(page, "#answer");
  await assertReadable(page, "report-solution");
  const shown = page.locator("#values tbody tr:visible");
  assert.equal(await shown.count(), 12);
  await page.locator("#values").getByLabel("Show all").check();
  assert.equal(await shown.count(), (await rowsOf(page, "values")).length);
}

async function noticesBadLayout(page) {
  await assertReadable(page, "report-wide");
  await page.addStyleTag({ content: ".figures dd { width: 3em; white-space: normal; overflow-wrap: anywhere }" });
  await page.addStyleTag({ content: ".listing td:first-child { white-space: nowrap }" });
  assert.match((await layoutFaults(page)).join(), /clipped: .*broken: /);
}

export async function checkPages(check, browser, scratch) {
  const outDir = join(scratch, "playground");
  await build({ root: join(ROOT, "web"), logLevel: "warn", build: { outDir, emptyOutDir: true } });
  const play = async (use, { isolated, ...context } = {}) =>
    visit(browser, await serve(outDir, { isolated }), use, context);
  const read = (model, use) => openReport(browser, scratch, model, use);
  const darkPhone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };

  for (const screen of [PHONE, DESKTOP]) {
    const at = `at ${screen.viewport.width} px`;
    await check(`playground: opens on routes, and draws them as they improve, ${at}`, () => play(drawsRoutes, screen));
    await check(`playground: shows soft rows and objectives, ${at}`, () => play(showsSoftRows, screen));
    await check(`playground: explains a conflict, ${at}`, () => play(explainsConflict, screen));
    await check(`report: leads with the answer, and draws its plot offline, ${at}`, () =>
      read({ name: "hard.lp", text: hardModel(), flags: ["--engine", "local", ...SHORT], screen }, leadsWithTheAnswer),
    );
    await check(`report: explains a conflict, ${at}`, () =>
      read({ name: "short.lp", text: wideModel(3e9), flags: ["--explain"], screen }, async (page) => {
        await assertExplained(page);
        await assertReadable(page, "report-conflict");
      }),
    );
  }
  await check("report: long names and numbers fit a phone, and it is noticed if they do not", () =>
    read({ name: "wide.lp", text: wideModel(2e9), flags: [], screen: PHONE }, noticesBadLayout),
  );
  await check("playground: solves, stops, continues and draws the best solution", () => play(solvesAndContinues));
  await check("playground: the same when isolated", () => play(solvesAndContinues, { isolated: true }));
  await check("playground: a gzipped file, by keyboard, to a .sol file", () => play(solvesFileByKeyboard));
  await check("playground: points at a faulty line or setting", () => play(pointsAtFaults));
  await check("playground: lists violated rows, with markup in names as text", () => play(showsMarkupAsText));
  await check("playground: searches 100,000 values at a phone's width", () => play(searchesManyValues, darkPhone));
  await check("report: markup in names is text", () =>
    read({ name: "markup.mps", text: markupModel(2) }, async (page) => {
      assert.equal(await page.innerText("h1"), MARKUP);
      assert.equal(await page.innerText("td"), `row${MARKUP}`);
      assert.equal(await page.locator("img").count(), 0);
    }),
  );
}
