// The package's API in a page. `open(options, use)` visits an app that has put it in `window.localMip`.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { FAULTY, hardModel, KNAPSACK, MARKUP, marketSplit, markupModel } from "./models.mjs";

/** Only a failing check waits this long. */
const PATIENCE_SECONDS = 120;

const fetchedWasm = (site) => site.requests.some((name) => name.endsWith(".wasm"));

/** Aborts at the first warning, or at the first progress report with a solution that has what `until` names: for "gap", 10%. */
function solveUntil(page, until, options, text = hardModel()) {
  const solveAndAbort = async ([text, until, options, timeLimit]) => {
    const model = await localMip.readModel(new Blob([text]));
    const controller = new AbortController();
    const incumbents = [];
    const result = await localMip.solve(model, {
      timeLimit,
      threads: 1,
      ...options,
      signal: controller.signal,
      onIncumbent: ({ objective }) => incumbents.push(objective),
      onProgress: (progress) => {
        const hasCome = until === "gap" ? progress.gap <= 0.1 : progress[until];
        if (progress.objective !== undefined && hasCome) controller.abort();
      },
      onWarning: () => until === "warning" && controller.abort(),
    });
    return { ...result.toJSON(), values: undefined, incumbents };
  };
  return page.evaluate(solveAndAbort, [text, until, options, PATIENCE_SECONDS]);
}

/** Needs all three workers and the wasm. One that does not load gives a warning, for which the solve goes on a while. */
export async function assertAutoWorks(page) {
  const solveUntilStopped = async ([text, timeLimit]) => {
    window.stopper = new AbortController();
    const model = await localMip.readModel(new Blob([text]));
    return (await localMip.solve(model, { threads: 2, timeLimit, signal: stopper.signal })).toJSON();
  };
  const isWasm = (response) => /\.wasm$/.test(response.url()) && response.ok();
  const wasm = page.waitForResponse(isWasm, { timeout: 1000 * PATIENCE_SECONDS });
  const solving = page.evaluate(solveUntilStopped, [marketSplit(), PATIENCE_SECONDS]);
  const [result] = await Promise.all([
    solving,
    wasm.then(() => page.evaluate(() => setTimeout(() => stopper.abort(), 1000))),
  ]);
  assert.deepEqual(result.warnings, []);
  assert.equal(result.stopReason, "aborted");
  assert.ok(result.bound > 0);
}

function readOutcome(page, source, options) {
  const read = ([source, options]) =>
    localMip.readModel(Array.isArray(source) ? new Uint8Array(source) : source, options).then(
      (model) => `${model.summary().variables} variables, the last is ${model.variableName(3)}`,
      (error) => `${error instanceof localMip.ParseError ? "ParseError" : error.name} ${error.message}`,
    );
  return page.evaluate(read, [source instanceof Uint8Array ? [...source] : source, options]);
}

async function checkSolving(check, open, isolated) {
  const label = isolated ? "isolated" : "not isolated";
  await check(`${label}: classic and local run on two workers, report, abort, and fetch no wasm`, () =>
    open({ isolated }, async (page, site) => {
      assert.equal(await page.evaluate(() => typeof SharedArrayBuffer === "function"), isolated);
      for (const engine of ["classic", "local"]) {
        const result = await solveUntil(page, "steps", { engine, threads: 2 });
        assert.deepEqual([result.status, result.stopReason, result.warnings], ["feasible", "aborted", []]);
        assert.equal(result.incumbents.at(-1), result.objective);
        assert.equal(result.statistics.threads, 2);
      }
      assert.ok(site.requests.some((name) => name.includes("search-worker")));
      assert.ok(!fetchedWasm(site) && !site.requests.some((name) => name.includes("lp-worker")));
    }),
  );
  await check(`${label}: auto fetches the wasm and proves a bound`, () =>
    open({ isolated }, async (page, site) => {
      await assertAutoWorks(page);
      assert.ok(fetchedWasm(site));
      const { objective, bound, gap } = await solveUntil(page, "gap", { threads: 2 });
      assert.ok(bound >= objective && gap <= 0.1);
    }),
  );
  await check(`${label}: a model with large arrays is searched exactly as on the calling thread`, () =>
    open({ isolated }, async (page) => {
      const solveBothWays = async (text) => {
        const options = { engine: "classic", threads: 1, stepLimit: 20, timeLimit: 60 };
        const inWorker = await localMip.solve(await localMip.readModel(new Blob([text])), options);
        const here = localMip.solveSync(localMip.Model.parse(text), options);
        return [inWorker, here].map((result) => [result.stopReason, result.objective, result.toSol()]);
      };
      const [inWorker, here] = await page.evaluate(solveBothWays, hardModel(2000, 40));
      assert.deepEqual(inWorker, here);
      assert.ok(inWorker[1] > 0);
    }),
  );
}

async function checkReading(check, open, scratch) {
  const zipped = gzipSync(KNAPSACK);
  const files = { "knapsack.lp.gz": join(scratch, "knapsack.lp.gz") };
  writeFileSync(files["knapsack.lp.gz"], zipped);
  await check("readModel takes bytes, gzip and a relative URL, and reports progress", () =>
    open({ files }, async (page) => {
      for (const source of [Buffer.from(KNAPSACK), zipped, "knapsack.lp.gz"]) {
        assert.equal(await readOutcome(page, source), "4 variables, the last is d");
      }
      const progress = await page.evaluate(async () => {
        const reports = [];
        await localMip.readModel(new URL("knapsack.lp.gz", location.href), {
          onProgress: (...all) => reports.push(all),
        });
        return reports.at(-1);
      });
      assert.deepEqual(progress, [zipped.length, zipped.length]);
    }),
  );
  await check("readModel gives back names that the LP writer had to respell", () =>
    open({}, async (page) => {
      const nameAfterRoundTrip = async (text) =>
        (await localMip.readModel(new Blob([localMip.Model.parse(text).toLp()]))).variableName(0);
      assert.equal(await page.evaluate(nameAfterRoundTrip, markupModel(1)), `x${MARKUP}`);
    }),
  );
  await check("readModel names the place and the cause of a fault", () =>
    open({}, async (page) => {
      assert.match(await readOutcome(page, Buffer.from(FAULTY), { fileName: "bad.lp" }), /^ParseError bad\.lp:4: /);
      assert.match(await readOutcome(page, zipped.subarray(0, -12)), /^ParseError .*gzip/);
      assert.match(await readOutcome(page, zipped.subarray(0, -4)), /^ParseError .*gzip/);
      assert.match(await readOutcome(page, Buffer.alloc(0)), /^ParseError /);
      assert.match(await readOutcome(page, "absent.mps"), /^ParseError absent\.mps: .*404/);
      assert.match(await readOutcome(page, KNAPSACK), /^OptionError .*Model\.parse/);
      assert.match(await readOutcome(page, 7), /^OptionError .*Blob/);
    }),
  );
}

export async function checkLibrary(check, open, scratch) {
  for (const isolated of [false, true]) await checkSolving(check, open, isolated);
  await checkReading(check, open, scratch);
  for (const missing of [/wasm/, /lp-worker/]) {
    await check(`auto warns when ${missing.source} cannot be fetched`, () =>
      open({ missing }, async (page) => {
        const { warnings } = await solveUntil(page, "warning", { threads: 2 }, marketSplit());
        assert.match(warnings.join(), /HiGHS could not be loaded/);
      }),
    );
  }
  await check("without workers, reading gives an error and solving runs on the page", () =>
    open({ missing: /-worker/ }, async (page) => {
      assert.match(await readOutcome(page, Buffer.from(KNAPSACK)), /script could not be loaded/);
      const { status, warnings } = await page.evaluate(async (text) => {
        const result = await localMip.solve(localMip.Model.parse(text), { engine: "classic", stepLimit: 500 });
        return result.toJSON();
      }, KNAPSACK);
      assert.equal(status, "feasible");
      assert.match(warnings.join(), /^workers cannot start .*script could not be loaded/);
    }),
  );
  await check("with callbacks the search runs on the page and lets timers in", () =>
    open({}, async (page) => {
      const stopReason = await page.evaluate(async (text) => {
        const controller = new AbortController();
        const callbacks = { start: () => void setTimeout(() => controller.abort(), 50) };
        const options = { engine: "classic", timeLimit: 20, callbacks, signal: controller.signal };
        return (await localMip.solve(localMip.Model.parse(text), options)).stopReason;
      }, hardModel());
      assert.equal(stopReason, "aborted");
    }),
  );
}
