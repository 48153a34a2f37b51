import { expect, test } from "vitest";
import { configureWorkersOn } from "../../src/api/workers.js";
import { isFeasible } from "../../src/model/check.js";
import { runInWorkers } from "../../src/solver/run-in-workers.js";
import { serveSearch } from "../../src/solver/serve-search.js";
import { fairWeights, laneCounts } from "../../src/solver/workers/shares.js";
import { requestFor } from "../engines/helpers.js";
import { begin, problem, scriptedPlatform, timedPlatform } from "./helpers.js";

const until = (read) => expect.poll(read, { timeout: 20_000, interval: 5 });
const stopAll = (solves) => Promise.all(solves.map(({ stop }) => stop()));

test.each([
  [[8, 8], 8, [4, 4]],
  [[8, 1, 8], 8, [4, 1, 3]],
  [[2, 2], 2, [2, 2]],
  [[2, 2, 2], 2, [1, 1, 1]],
  [[3, 3], 16, [3, 3]],
])("solves that want %j lanes of %i workers get %j", (wanted, capacity, counts) => {
  expect(laneCounts(wanted, capacity)).toEqual(counts);
});

test("weights give each solve the same time, however its lanes lie", () => {
  const { cores } = fairWeights([["a", "b"], ["a", "b"], ["a"]]);
  for (const share of cores) expect(share).toBeCloseTo(2 / 3, 1);
});

test("a solve gives lanes up when another comes, and gets them back when it goes", async () => {
  const { platform, lanesOf, lanes } = scriptedPlatform(8);
  const first = begin(platform, { randomSeed: 1 });
  await until(() => lanesOf(1).length).toBe(8);
  const second = begin(platform, { randomSeed: 2 });
  await until(() => [lanesOf(1).length, lanesOf(2).length]).toEqual([4, 4]);
  expect(new Set([...lanes].map(({ worker }) => worker)).size).toBe(8);
  await first.stop();
  await until(() => new Set(lanesOf(2).map(({ worker }) => worker)).size).toBe(8);
  expect((await second.stop()).statistics.threads).toBe(8);
  expect(platform.spawned.length).toBe(8);
});

test("twenty solves share two workers evenly", async () => {
  const { platform, lanes } = scriptedPlatform(2);
  const solves = Array.from({ length: 20 }, (_, randomSeed) => begin(platform, { randomSeed, threads: 4 }));
  await until(() => new Set([...lanes].map(({ seed }) => seed)).size).toBe(20);
  expect([0, 1].map((k) => [...lanes].filter(({ worker }) => worker === k).length)).toEqual([10, 10]);
  await stopAll(solves);
  expect(platform.spawned.length).toBe(2);
});

test("a late lane is told of the presolved problem", async () => {
  const { platform, lanesOf } = scriptedPlatform(4);
  configureWorkersOn(platform, { budget: 1 });
  const other = begin(platform, { randomSeed: 1 });
  const solve = begin(platform, { randomSeed: 2, engine: "local", threads: 2 });
  await until(() => lanesOf(2).length).toBe(1);
  const news = { kind: "finding", finding: { kind: "presolved", presolved: undefined, isLoose: false } };
  lanesOf(2)[0].post({ kind: "news", news });
  configureWorkersOn(platform, { budget: 3 });
  await until(() => lanesOf(2)[1]?.heard.map((message) => message.news)).toContainEqual(news);
  expect(lanesOf(2)[1].setup.index).toBe(2);
  await stopAll([other, solve]);
});

test("one-thread solves that were left on one worker spread out", async () => {
  const { platform, lanes, lanesOf } = scriptedPlatform(2);
  const solves = [0, 1, 2].map((randomSeed) => begin(platform, { randomSeed, threads: 1 }));
  await until(() => [0, 1, 2].map((seed) => lanesOf(seed)[0]?.worker)).toEqual([0, 1, 0]);
  await solves[1].stop();
  await until(() => [...lanes].map(({ worker }) => worker).sort()).toEqual([0, 1]);
  await stopAll(solves);
});

test("a solve that runs alone gets the threads that it asks for, until another comes", async () => {
  const { platform, lanesOf, alive } = scriptedPlatform(2);
  const first = begin(platform, { randomSeed: 1, threads: 5 });
  await until(() => new Set(lanesOf(1).map(({ worker }) => worker)).size).toBe(5);
  const second = begin(platform, { randomSeed: 2 });
  await until(alive).toBe(2);
  await stopAll([first, second]);
});

test("a budget that was set holds against `threads`, whose lanes then take turns", async () => {
  const { platform, lanes } = scriptedPlatform(8);
  expect(configureWorkersOn(platform, { budget: 2 })).toEqual({ budget: 2 });
  const solve = begin(platform, { threads: 4 });
  await until(() => [...lanes].map(({ worker }) => worker).sort()).toEqual([0, 0, 1, 1]);
  await solve.stop();
  expect(configureWorkersOn(platform)).toEqual({ budget: 2 });
  expect(configureWorkersOn(platform, {})).toEqual({ budget: 8 });
});

test.each([0, 1.5, "2", Infinity])("a budget of %j is refused", (budget) => {
  expect(() => configureWorkersOn(timedPlatform(), { budget })).toThrow(/^budget must be a whole number from 1/);
});

test("when a shared worker dies, its solves go on in another", async () => {
  const { platform, lanes } = scriptedPlatform(1);
  const solves = [0, 1].map((randomSeed) => begin(platform, { randomSeed }));
  await until(() => lanes.size).toBe(2);
  [...lanes][0].die("out of memory");
  await until(() => [...lanes].map(({ worker }) => worker)).toEqual([1, 1]);
  for (const { stopReason, warnings } of await stopAll(solves)) {
    expect(stopReason).toBe("aborted");
    expect(warnings).toEqual([expect.stringContaining("a shared worker was lost (out of memory)")]);
  }
});

test("solves that take turns in one worker all find a solution, and report their wait", async () => {
  const platform = timedPlatform({}, { coreCount: 1 });
  const searched = new Set();
  const onProgress = (seed) => (progress) => progress.steps > 0 && progress.objective < Infinity && searched.add(seed);
  const solves = [0, 1, 2, 3].map((randomSeed) =>
    begin(platform, { randomSeed }, { onProgress: onProgress(randomSeed) }),
  );
  await until(() => searched.size).toBe(4);
  for (const { values, statistics } of await stopAll(solves)) {
    expect(isFeasible(problem, values, 1e-6)).toBe(true);
    expect(statistics.waitSeconds).toBeGreaterThan(0);
    expect(statistics.waitSeconds).toBeLessThan(statistics.seconds);
  }
  expect(platform.spawned.length).toBe(1);
});

test("under a step limit, a solve among others takes the path that it takes alone, and only then waits", async () => {
  const platform = timedPlatform({}, { coreCount: 1 });
  const run = (randomSeed) =>
    runInWorkers(platform, requestFor(problem, { engine: "local", stepLimit: 1500, randomSeed }));
  const alone = await run(1);
  const [, among] = await Promise.all([run(2), run(1), run(3)]);
  const path = ({ trace, values, statistics }) => [trace.map(({ objective }) => objective), values, statistics.steps];
  expect(path(among)).toEqual(path(alone));
  expect(alone.statistics.waitSeconds).toBe(0);
});

test("a solve that waits for the calling thread can be aborted before those ahead of it end", async () => {
  const { platform, lanes } = scriptedPlatform(1);
  const solves = [0, 1, 2, 3, 4, 5].map((randomSeed) =>
    begin(platform, { engine: "local", stepLimit: 1e9, randomSeed }),
  );
  expect((await solves[5].stop()).stopReason).toBe("aborted");
  expect(lanes.size).toBeLessThan(5);
  await stopAll(solves);
});

test.each([
  ["die as they start", (platform) => platform],
  [
    "cannot be made",
    (platform) => ({
      ...platform,
      spawn() {
        throw new Error("no threads");
      },
    }),
  ],
])("where workers %s, the solve runs on the calling thread with one warning", async (_, spoil) => {
  const fallback = { load: async () => serveSearch, advice: () => "allow them" };
  const platform = spoil(timedPlatform({ search: (_port, die) => die("no threads") }, { fallback }));
  const outcome = await runInWorkers(platform, requestFor(problem, { threads: 2, stepLimit: 2000 }));
  expect(outcome).toMatchObject({ status: "feasible", statistics: { engine: "local", threads: 1, steps: 2000 } });
  expect(outcome.warnings).toEqual([expect.stringMatching(/^workers cannot start \(no threads\).*allow them$/)]);
});
