import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { meanGapAt, primalGap, scoreRuns } from "../../bench/compare/metrics.mjs";
import { comparePaired } from "../../bench/compare/paired.mjs";
import { mergeRuns } from "../../bench/compare/results.mjs";
import { BAKERY, BAKERY_OPTIMUM, inProject, runNode, scratch } from "./run.js";

const bench = (...args) => runNode([inProject("bench/run.mjs"), ...args]);

test("the primal gap", () => {
  expect([primalGap(125, 100), primalGap(-75, -100), primalGap(99, 100)]).toEqual([0.2, 0.25, 0]);
  expect([primalGap(5, -5), primalGap(Infinity, 0), primalGap(Infinity, Infinity)]).toEqual([1, 1, 1]);
});

test("a worked comparison", () => {
  const models = [
    { name: "a", sense: "min", bestKnown: 100 },
    { name: "b", sense: "max" },
  ];
  const found = (steps, ...trace) => ({ status: "feasible", objective: trace.at(-1)[1], trace, steps, seconds: 10.5 });
  const first = { a: found(8000, [2, 200], [6, 125]), b: found(2000, [1, 40]) };
  const second = { a: { ...found(1000, [1, 100]), status: "invalid" }, b: found(1000, [12, 50]) };
  const runs = [first, second].map((results) => ({ timeLimit: 10, results }));
  const [ours, peer] = scoreRuns(runs, models);

  expect(ours).toMatchObject({ feasible: 2, invalid: 0, meanGap: 0.2, firstSeconds: 1.5, overrun: 0.5 });
  expect(ours.integral).toBeCloseTo((2 + 4 * 0.5 + 4 * 0.2 + (1 + 9 * 0.2)) / 2);
  expect(ours.stepRate).toBeCloseTo(400);
  expect(meanGapAt(ours, 3)).toBeCloseTo(0.35);
  expect(peer).toMatchObject({ feasible: 1, invalid: 1, meanGap: 0.5, integral: 10, firstWins: 1, firstLosses: 1 });
  expect(peer.firstStepRatio).toBeCloseTo(4);
});

test("pairing shows a small steady gain among large differences between models, and not a mixed result", () => {
  const run = (gapOf) => ({ rows: Array.from({ length: 40 }, (_, k) => ({ gap: gapOf(k) })) });
  const first = run((k) => 0.1 + k / 50);
  const steady = comparePaired(
    first,
    run((k) => 0.98 * first.rows[k].gap),
    "gap",
  );
  expect(steady.difference.interval[1]).toBeLessThan(0);
  for (const ratio of [steady.ratio.value, ...steady.ratio.interval]) expect(ratio).toBeCloseTo(0.98, 9);

  const mixed = comparePaired(
    first,
    run((k) => first.rows[k].gap + (k % 2 ? 0.1 : -0.1)),
    "gap",
  );
  const normalHalfWidth = (1.96 * 0.1) / Math.sqrt(40);
  expect(mixed.difference.interval).toEqual([expect.closeTo(-normalHalfWidth, 2), expect.closeTo(normalHalfWidth, 2)]);
  expect(comparePaired(first, first, "integral")).toBeUndefined();
});

test("parts of one run are joined, and runs with other limits are kept apart", () => {
  const run = (timeLimit, results) => ({ label: "x", timeLimit, seed: 0, results });
  expect(mergeRuns([run(10, { a: 1, b: 1 }), run(1, { a: 3 }), run(10, { b: 2 })])).toMatchObject([
    { label: "x, 10 s", results: { a: 1, b: 2 } },
    { label: "x, 1 s", results: { a: 3 } },
  ]);
});

test("the benchmark checks each solver's answer, and a saved run gives the same report", async () => {
  const path = scratch();
  mkdirSync(path("models"));
  path("models/bakery.lp.gz", gzipSync(readFileSync(BAKERY)));
  const liar = path("liar.cjs", 'require("fs").writeFileSync(process.argv.at(-1), "bread 999")');
  const solvers = ["ours=classic --step_limit 3000", "highs", "glpk.js", "yalps", `"${liar}"`];
  const outputs = ["--save", path("run.json"), "--tsv", path("tsv"), "--keep", path("kept"), "--plot", path("gap.svg")];
  const live = await bench(path("models"), ...solvers.flatMap((solver) => ["--solver", solver]), ...outputs);
  expect(live.code, live.stderr).toBe(0);

  const [ours, ...others] = JSON.parse(readFileSync(path("run.json"), "utf8")).runs.map((run) => run.results.bakery);
  expect(ours).toMatchObject({ status: "feasible", steps: 3000 });
  expect(ours.trace.at(-1)[1]).toBeCloseTo(ours.objective);
  expect(others.pop()).toMatchObject({ status: "invalid", note: expect.stringMatching(/^row \w+ is violated/) });
  for (const peer of others) expect(peer.objective).toBeCloseTo(BAKERY_OPTIMUM);
  expect(readdirSync(path("kept/highs"))).toEqual(["bakery.sol"]);
  expect(readFileSync(path("gap.svg"), "utf8")).toContain("0.000 highs</text>");

  expect((await bench("--load", path("run.json"))).stdout).toBe(live.stdout);
  const recorded = await bench(path("models"), "--load", path("tsv/highs.tsv"), "--load", path("tsv/liar.cjs.tsv"));
  expect(recorded.stdout).toMatch(/\| liar\.cjs +\| +0 \| +1 \| +1\.000 \| +- \| +1-0 \|/);
});

test("halves are reported apart, a technique can be left out, and two saved files can be compared", async () => {
  const path = scratch();
  mkdirSync(path("models"));
  const halves = { a: "tune", b: "tune", c: "check" };
  for (const name of Object.keys(halves)) path(`models/${name}.lp`, "Maximize\n x\nSubject To\n x <= 4\nEnd\n");
  const rows = Object.entries(halves).map(([name, half]) => `${name}\tmax\t4\t${half}\n`);
  path("models/index.tsv", `name\tsense\tbest_known\thalf\n${rows.join("")}`);
  const value = 'process.env.LOCAL_MIP_WITHOUT === "jump" ? "x 3" : "x 4"';
  const solver = `s="${path("s.cjs", `require("fs").writeFileSync(process.argv.at(-1), ${value})`)}"`;
  const { stdout } = await bench(path("models"), "--solver", solver, "--without", "jump", "--save", path("run.json"));
  expect(stdout).toMatch(/^The tune half\n\n\| 2 models.*\nThe check half\n\n\| 1 models/s);
  expect(stdout).toMatch(/\| s without jump +\| +gap \| +0\.250 \[0\.250, 0\.250\] \|.* worse \|/);

  const loaded = await bench(
    "--load",
    `old=${path("run.json")}`,
    "--load",
    `new=${path("run.json")}`,
    "--half",
    "tune",
  );
  expect(loaded.stdout).toMatch(/against old s.*\| new s +\| +gap \| +0\.000 \[0\.000, 0\.000\]/s);
  expect(loaded.stdout).not.toContain("check");
});

test("a commit that does not exist is named", async () => {
  const { code, stderr } = await bench(inProject("examples/models"), "--solver", "auto@no-such-commit");
  expect([code, stderr]).toEqual([1, expect.stringContaining('cannot build commit "no-such-commit"')]);
});

test("LPs are compared with HiGHS, without their integrality", async () => {
  const path = scratch();
  path("half.lp", "Maximize\n x\nSubject To\n 2 x <= 3\nGenerals\n x\nEnd\n");
  path("none.lp", "Minimize\n x\nSubject To\n x <= -1\nEnd\n");
  const { code, stdout } = await runNode([inProject("bench/lp.mjs"), path("")]);
  expect(stdout).toMatch(/\| half\.lp +\| +1 \| 1\.50+ \| 1\.50+ \| +agree \|.*\n2 LPs: 2 agree/s);
  expect(code).toBe(0);
});

test("a solver that never ends is killed", async () => {
  const path = scratch();
  path("bakery.lp", readFileSync(BAKERY));
  const stuck = `"${path("stuck.cjs", "setInterval(() => {}, 1000)")}"`;
  const { stderr } = await bench(path(""), "--solver", stuck, "--time", "0.1", "--grace", "0.1");
  expect(stderr).toContain("bakery, stuck.cjs: none (killed for time)");
});

test("the seed decides the generated models", async () => {
  const path = scratch();
  const generate = async (folder, seed) => {
    await runNode([inProject("bench/generate.mjs"), path(folder), "--seed", seed, "--only", "-60|10x10|20x28|unicost"]);
    return readdirSync(path(folder)).map((file) => readFileSync(path(`${folder}/${file}`), "latin1"));
  };
  const [first, again, other] = await Promise.all([generate("a", "1"), generate("b", "1"), generate("c", "2")]);
  expect(first.map((text, k) => [text === again[k], text === other[k]])).toEqual(Array(5).fill([true, false]));
});
