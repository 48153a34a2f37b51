import { expect, test } from "vitest";
import { serveLp } from "../../src/lp/highs/serve-lp.js";
import { isFeasible } from "../../src/model/check.js";
import { runInWorkers } from "../../src/solver/run-in-workers.js";
import { serveSearch } from "../../src/solver/serve-search.js";
import { TECHNIQUES } from "../../src/techniques/table.js";
import { timedPlatform } from "../workers/helpers.js";
import { highs, localPlatform, marketSplit, requestFor } from "./helpers.js";

const problem = marketSplit();
/** With a single rival, HiGHS is called early and often. */
const without = TECHNIQUES.filter(([{ name, needsHighs }]) => !needsHighs && name !== "jump").map(([{ name }]) => name);
const nextTurn = () => new Promise(setImmediate);
const run = (platform, settings, extras) =>
  runInWorkers({ ...platform, without }, requestFor(problem, settings, extras));
const lpWorkersOf = (platform) => platform.spawned.filter(({ kind }) => kind === "lp");

function expectSolution(outcome) {
  expect(outcome.status).toBe("feasible");
  expect(isFeasible(problem, outcome.values, 1e-6)).toBe(true);
}

/** Runs with a stand-in for the LP workers until it calls `done`. */
async function runWithLp(program) {
  const controller = new AbortController();
  const platform = timedPlatform({
    lp: (port, die, count) => program({ port, die, count, done: () => controller.abort() }),
  });
  return { outcome: await run(platform, {}, { signal: controller.signal }), platform };
}

/** A search worker that dies right after it has reported a solution. */
function dyingSearch(port, die) {
  const post = (message) => {
    port.post(message);
    if (message.news?.kind === "solution") die("out of memory");
  };
  serveSearch({ ...port, post }, nextTurn);
}

test("a search worker that dies costs a warning", async () => {
  const search = (port, die, count) => (count === 0 ? dyingSearch(port, die) : serveSearch(port, nextTurn));
  const outcome = await run(localPlatform({ search }), { engine: "classic", threads: 2, stepLimit: 20_000 });
  expectSolution(outcome);
  expect(outcome).toMatchObject({
    stopReason: "stepLimit",
    warnings: ["search thread 1 of 2 was lost (out of memory)"],
  });
});

test("when every worker dies, the best solution so far is the result", async () => {
  const outcome = await run(localPlatform({ search: dyingSearch }), { engine: "classic" });
  expectSolution(outcome);
  expect(outcome.stopReason).toBe("workersLost");
});

test("when no worker starts, the error says why", async () => {
  const outcome = await run(localPlatform({ search: (_, die) => die("no such file") }), { engine: "classic" });
  expect(outcome.error.message).toBe("no thread could search: no such file");
});

test("a worker that never answers is terminated at the time limit", async () => {
  const platform = localPlatform({ search: () => {} });
  expect(await run(platform, { engine: "classic", timeLimit: 0.05 })).toMatchObject({
    status: "unknown",
    stopReason: "timeLimit",
  });
  expect(platform.spawned[0].isTerminated).toBe(true);
});

test.each(["classic", "local"])("%s starts no LP worker", async (engine) => {
  const platform = localPlatform();
  expectSolution(await run(platform, { engine, stepLimit: 10_000 }));
  expect(lpWorkersOf(platform)).toEqual([]);
});

test("auto goes on as local when HiGHS cannot be loaded", async () => {
  const platform = localPlatform({ lp: (port) => serveLp(port, () => Promise.reject(new Error("no wasm"))) });
  const outcome = await run(platform, { threads: 2, stepLimit: 20_000 });
  expectSolution(outcome);
  expect(outcome.statistics.steps).toBe(40_000);
  expect(outcome.warnings).toEqual(["HiGHS could not be loaded (no wasm); going on as the local engine"]);
  expect(lpWorkersOf(platform).length).toBeLessThanOrEqual(2);
});

test("a stuck HiGHS call is abandoned, and the lane goes on to the next, whose loading worker is kept", async () => {
  const { outcome, platform } = await runWithLp(({ port, count, done }) =>
    count === 0 ? port.post({ kind: "ready" }) : done(),
  );
  expectSolution(outcome);
  expect(outcome.stopReason).toBe("aborted");
  expect(lpWorkersOf(platform).map(({ isTerminated }) => isTerminated)).toEqual([true, false]);
});

test("a WebAssembly trap loses nothing", async () => {
  const createModel = () => {
    throw new WebAssembly.RuntimeError("unreachable");
  };
  const trapping = { errors: highs.errors, createModel };
  const { outcome } = await runWithLp(({ port, count, done }) =>
    count === 0 ? serveLp(port, async () => trapping) : done(),
  );
  expectSolution(outcome);
  expect(outcome.warnings).toEqual(["HiGHS failed (unreachable); its work in progress was dropped"]);
});

test("what HiGHS returns goes through the gate", async () => {
  let jobs = 0;
  const { outcome } = await runWithLp(({ port, done }) => {
    port.onMessage((job) => {
      if (typeof job === "string") return;
      // All zeros cost nothing, and meet no row.
      const values = new Float64Array(job.problem.variableCount);
      port.post({
        kind: "lpAnswer",
        answer: { status: "optimal", values, bound: -Infinity, seconds: 0, iterations: 0 },
      });
      if (++jobs === 3) done();
    });
    port.post({ kind: "ready" });
  });
  expectSolution(outcome);
  expect(outcome.trace.every(({ objective }) => objective > 0)).toBe(true);
});

test("every HiGHS model is freed", async () => {
  const created = [];
  const createModel = () => created[created.push(highs.createModel()) - 1];
  const counting = { errors: highs.errors, constants: highs.constants, createModel };
  await run(localPlatform({ lp: (port) => serveLp(port, async () => counting) }), { threads: 2, stepLimit: 20_000 });
  await nextTurn();
  expect(created.length).toBeGreaterThan(0);
  expect(created.filter((model) => !model.disposed)).toEqual([]);
});
