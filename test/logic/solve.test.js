import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { Model, OptionError, solve, solveSync } from "../../dist/index.js";

const pathOf = (file) => fileURLToPath(new URL(`cases/${file}`, import.meta.url));
const modelOf = (file) => Model.parse(readFileSync(pathOf(file)));
const LIMITS = { stepLimit: 20_000, timeLimit: 50, threads: 1 };

describe.each([
  ["solve", solve],
  ["solveSync", solveSync],
])("%s, with no bound to make a big M from", (_, run) => {
  test.each([
    [
      "a solution far beyond any guess",
      "min\n x + 1e13 b\nst\n b = 0 -> x - 1e6 y >= 0\n y - 1e6 z >= 0\n z >= 1\nbin\n b\nend",
      "optimal",
      1e12,
    ],
    [
      "a better one beyond the first guess",
      "max\n x + 50 b\nst\n b = 1 -> x <= 5\n b = 0 -> 0.00001 x <= 1\nbin\n b\nend",
      "optimal",
      1e5,
    ],
    ["a ray only while a row is off", "max\n x + b\nst\n b = 1 -> x <= 5\nbin\n b\nend", "unbounded"],
    [
      "a ray only where there is no point",
      "max\n x\nst\n b = 1 -> x <= 5\n b = 0 -> y <= -1\nbin\n b\nend",
      "optimal",
      5,
    ],
    ["a ray that a set forbids", "max\n x\nst\n x - y <= 3\nsos\n S1:: x:1 y:2\nend", "optimal", 3],
    [
      "a gap that holds the only point",
      "min\n x\nst\n 1 <= x - y <= 2\nbounds\n x >= 4\n y <= 1\nsemi\n x\nend",
      "infeasible",
    ],
    [
      "rows that fail either way",
      "min\n x\nst\n b = 1 -> x - y >= 1\n b = 0 -> y - x >= 1\n x - y = 0\nbin\n b\nend",
      "infeasible",
    ],
  ])("proves %s", async (_, text, status, objective) => {
    const result = await run(Model.parse(text), LIMITS);
    expect(result.status).toBe(status);
    if (objective) expect(result.objective / objective).toBeCloseTo(1, 12);
  });
});

test.each([
  ["kiln-semi.lp", 3],
  ["bakery-sos.lp", 15],
  ["bakery-indicator.lp", 27],
])("classic finds the optimum of %s", (file, objective) => {
  expect(solveSync(modelOf(file), { ...LIMITS, engine: "classic" }).objective).toBeCloseTo(objective, 5);
});

test.each([solve, solveSync])("callbacks are refused, and the engines that do without them are named", async (run) => {
  const solving = (async () => run(modelOf("kiln-semi.lp"), { ...LIMITS, callbacks: { restart() {} } }))();
  await expect(solving).rejects.toThrow(OptionError);
  await expect(solving).rejects.toThrow(/indicators.*auto, local and classic/);
});

test("a warm start may leave a semi-continuous variable at zero", () => {
  const result = solveSync(modelOf("kiln-semi.lp"), { timeLimit: 0, warmStart: { gas: 0, wood: 2 } });
  expect([result.objective, ...result.values]).toEqual([6, 0, 2]);
});

test("a schedule written with indicators is searched as one", () => {
  const jobs = Array.from({ length: 40 }, (_, job) => ({ job, length: 1 + ((7 * job) % 11) }));
  const pairs = jobs.flatMap((a) => jobs.slice(a.job + 1).map((b) => [a, b, `before_${a.job}_${b.job}`]));
  const rows = pairs.flatMap(([a, b, before]) => [
    `${before} = 1 -> s${b.job} - s${a.job} >= ${a.length}`,
    `${before} = 0 -> s${a.job} - s${b.job} >= ${b.length}`,
  ]);
  const ends = jobs.map(({ job, length }) => `span - s${job} >= ${length}`);
  const text = ["min", " span", "st", ...rows, ...ends, "bin", ...pairs.map((pair) => pair[2]), "end"].join("\n");
  const target = jobs.reduce((total, { length }) => total + length, 0);
  const result = solveSync(Model.parse(text), { ...LIMITS, target });
  expect(result.objective).toBe(target);
  expect(result.statistics.structure).toMatch(/machine/);
});

describe("check tests the logic as it is stated", () => {
  const folder = mkdtempSync(join(tmpdir(), "local-mip-logic-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

  test.each([
    ["bakery-indicator.lp", "buns 3\npies 3", 0, "objective: 27"],
    ["bakery-indicator.lp", "buns 3\npies 3\nsmall 1", 1, /row oven .* while small is 1/],
    ["bakery-sos.mps", "buns 1\npies 1", 1, "set pick allows only one member to be nonzero"],
    ["kiln-semi.mps", "wood 1", 0, "objective: 3"],
    ["kiln-semi.mps", "gas 1", 1, "gas is 1, neither 0 nor in [6, 9]"],
  ])("%s with %j", async (file, solution, code, said) => {
    const path = join(folder, "point.sol");
    writeFileSync(path, solution);
    const outcome = await new Promise((resolve) => {
      execFile(process.execPath, [cli, "check", pathOf(file), path], (error, out, log) =>
        resolve([error?.code ?? 0, log + out]),
      );
    });
    expect(outcome[0]).toBe(code);
    expect(outcome[1]).toMatch(said);
  });
});
