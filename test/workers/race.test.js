import { expect, test } from "vitest";
import { rowActivity } from "../../src/model/check.js";
import { seedOf } from "../../src/solver/lane.js";
import { runInWorkers } from "../../src/solver/run-in-workers.js";
import { serveSearch } from "../../src/solver/serve-search.js";
import { localPlatform, marketSplit, requestFor } from "../engines/helpers.js";

const problem = marketSplit();
const race = (laneOffset, onStart = () => {}) => ({ laneOffset, laneCount: 2, onStart });

test("a racer's offset gives its lanes another place and seed", async () => {
  const setups = [];
  const search = (port, die) =>
    port.onMessage(({ setup }) => {
      if (setup) setups.push(setup);
      die("seen");
    });
  for (const offset of [0, 1])
    await runInWorkers({ ...localPlatform({ search }), race: race(offset) }, requestFor(problem, { stepLimit: 1 }));
  expect(setups.map(({ place }) => place)).toEqual([0, 1].map((index) => ({ index, count: 2 })));
  expect(seedOf(setups[0])).not.toBe(seedOf(setups[1]));
});

test("a solution from outside passes the gate, and then reaches the lanes", async () => {
  // The sides are moved to a planted solution that is off by 1, far better than a short search finds.
  const good = { values: problem.lower.map((bound, j) => (j <= 50 && j % 2 === 0 ? 1 : bound)), objective: 1 };
  const sides = (own) => own.map((side, row) => (row < 6 ? rowActivity(problem, row, good.values) : side));
  const planted = { ...problem, rowLower: sides(problem.rowLower), rowUpper: sides(problem.rowUpper) };
  const stop = new AbortController();
  const verdicts = [];
  const heard = [];
  const offers = [];
  const search = (port) => {
    const onMessage = (listener) =>
      port.onMessage((message) => {
        listener(message);
        if (message.kind === "start") {
          for (const values of [new Float64Array(3), new Float64Array(problem.variableCount), good.values])
            verdicts.push(offers[0](values, "afar"));
        } else if (message.news?.technique === "afar") {
          heard.push(message.news.solution.objective);
          stop.abort();
        }
      });
    serveSearch({ ...port, onMessage }, () => new Promise(setImmediate));
  };
  const platform = { ...localPlatform({ search }), race: race(0, (given) => offers.push(given)) };
  const request = requestFor(planted, { engine: "local", stepLimit: 1e9 }, { signal: stop.signal });
  const outcome = await runInWorkers(platform, request);
  expect(verdicts).toEqual([false, false, true]);
  expect(heard).toEqual([good.objective]);
  expect(outcome.trace.map(({ technique }) => technique)).toContain("afar");
  expect(offers[0](good.values, "afar")).toBe(false);
});
