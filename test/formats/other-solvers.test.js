import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import loadHighs from "highs";
import { afterAll, describe, expect, test } from "vitest";
import { parseModel } from "../../src/formats/read-model.ts";
import { parseSolution } from "../../src/formats/solution.ts";
import { writeLp } from "../../src/formats/write-lp.ts";
import { writeMps } from "../../src/formats/write-mps.ts";
import { AWKWARD_NAMES, anyModel, frozen, optimum, plain, solved } from "./support.js";

const highs = await loadHighs();
const folder = mkdtempSync(join(tmpdir(), "local-mip-formats-"));
afterAll(() => rmSync(folder, { recursive: true }));

const WRITERS = { mps: writeMps, lp: writeLp };
const isMissing = (tool) => spawnSync(tool, ["--version"], { input: "" }).error !== undefined;

/** Runs a tool on our file `in.mps` or `in.lp`, and returns the file `out` that it writes. */
function through(tool, model, format, args) {
  rmSync(join(folder, "out"), { force: true });
  writeFileSync(join(folder, `in.${format}`), WRITERS[format](model));
  execFileSync(tool, args, { cwd: folder, input: "" });
  return readFileSync(join(folder, "out"), "utf8");
}

/** Every kind of bound and row, each of which binds at the optimum. */
const MIXED = {
  variables: [
    ["general", 0, Infinity, -3, true],
    ["b", 0, 1, -2, true],
    ["fr", -Infinity, Infinity, 1, false],
    ["below", -Infinity, -2, -1, false],
    ["boxed", -4, 7, 1.5, true],
    ["fixed", 2.5, 2.5, 1, false],
    ["unused", 0, Infinity, 0, false],
    ["up", -Infinity, Infinity, -1, true],
    ["pinned", 1, Infinity, 1, false],
  ],
  rows: [
    [
      "most",
      -Infinity,
      9,
      [
        [0, 2],
        [1, 1],
      ],
    ],
    [
      "low",
      -6,
      3,
      [
        [2, 1],
        [5, 1],
      ],
    ],
    ["high", 1, 5.5, [[7, 1]]],
    ["equal", 3, 3, [[8, 0.5]]],
    ["open", -Infinity, Infinity, [[0, 1]]],
    ["empty", -1, Infinity, []],
  ],
};
const AWKWARD = {
  variables: AWKWARD_NAMES.map((name, j) => [name, -1, j + 2, -1 - j, j % 2 === 0]),
  rows: AWKWARD_NAMES.map((name, j) => [name, -Infinity, j + 1.5, [[j, 1]]]),
};
const MAXIMISED = {
  ...MIXED,
  maximize: true,
  variables: MIXED.variables.map((variable) => variable.with(3, -variable[3])),
};
const SAMPLES = Object.entries({
  mixed: MIXED,
  "awkward names": AWKWARD,
  constant: { ...MIXED, constant: 7 },
  maximised: MAXIMISED,
  "maximised with a constant": { ...MAXIMISED, constant: 7 },
  "no rows": { variables: [["x", 1, 4, -1, true]] },
}).flatMap(([name, data]) => Object.keys(WRITERS).map((format) => ({ name, format, model: frozen(data) })));

const expectOptimum = (objective, model) => expect(objective).toBeCloseTo(optimum(highs, model).objective, 5);
const expectSameOptimum = (text, model) => expectOptimum(optimum(highs, parseModel(text)).objective, model);

describe("HiGHS", () => {
  const load = (model, format) => highs.createModel({ format, data: WRITERS[format](model) });

  test.each(SAMPLES)("solves our $format: $name", ({ model, format }) => {
    expectOptimum(solved(highs, load(model, format)).objective, model);
  });

  test.each(SAMPLES)("writes $format that we read: $name", ({ model, format }) => {
    const theirs = load(model, "lp");
    expectSameOptimum(theirs.exportModel(format), model);
    theirs.dispose();
  });

  test("reads random models of ours to the same arrays", () => {
    const property = fc.property(anyModel({ minSize: 1 }), (model) => {
      const theirs = load(model, "mps");
      const { sense, offset, colCost, colLower, colUpper, rowLower, rowUpper, integrality, matrix } =
        theirs.getModel("csc");
      theirs.dispose();
      const { constant, variables, rows } = plain(model);
      expect([sense === -1, offset + 0]).toEqual([model.maximize, constant]);
      expect(variables.map((_, j) => [colLower[j], colUpper[j], colCost[j], integrality[j] === 1])).toEqual(
        variables.map((variable) => variable.slice(1)),
      );
      expect(Array.from(rowLower, (lower, i) => [lower, rowUpper[i]])).toEqual(rows.map((row) => row.slice(1, 3)));
      const { start, index, value } = model.problem.columns;
      expect([matrix.starts, matrix.indices, matrix.values]).toEqual([start, index, value]);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe.skipIf(isMissing("cbc"))("cbc", () => {
  test.each(SAMPLES)("solves our $format, and we read its solution: $name", ({ model, format }) => {
    // CBC reads OBJSENSE and then ignores it.
    const sense = model.maximize && format === "mps" ? ["-max"] : [];
    const solution = through("cbc", model, format, [`in.${format}`, ...sense, "-solve", "-solu", "out"]);
    const values = parseSolution(solution, parseModel(WRITERS[format](model)));
    const { constant, variables } = plain(model);
    expect(solution).toMatch(/^Optimal/);
    expectOptimum(
      variables.reduce((sum, variable, j) => sum + variable[3] * (values[j] || 0), constant),
      model,
    );
  });

  test.each(SAMPLES.filter(({ model }) => !model.maximize))(
    "writes $format that we read: $name",
    ({ model, format }) => {
      writeFileSync(join(folder, "in.lp"), writeLp(model));
      execFileSync("cbc", ["in.lp", "-presolve", "off", "-export", `cbc.${format}`], { cwd: folder, input: "" });
      expectSameOptimum(readCbcExport(join(folder, `cbc.${format}`)), model);
    },
  );
});

describe.skipIf(isMissing("cbc"))("cbc, with logic", () => {
  const modelOf = (file) => parseModel(readFileSync(new URL(`../logic/cases/${file}`, import.meta.url)));
  const inBothFormats = (cases) => cases.flatMap((one) => Object.keys(WRITERS).map((format) => [format, ...one]));

  test.each(
    inBothFormats([
      ["kiln-semi.lp", 3],
      ["semi-1234567-10.mps", 135.166666667],
      ["sos1-1234567-8.mps", 279],
      ["sos2-1234567-9.lp", 306.4],
    ]),
  )("solves our %s of %s", (format, file, objective) => {
    const model = modelOf(file);
    const sense = model.maximize && format === "mps" ? ["-max"] : [];
    const solution = through("cbc", model, format, [`in.${format}`, ...sense, "-solve", "-solu", "out"]);
    expect(Number(/^Optimal - objective value (\S+)/.exec(solution)[1])).toBeCloseTo(objective, 5);
  });

  // CBC renames the sets, and leaves semi-continuous variables out of what it writes.
  test.each(inBothFormats([["sos1-1234567-8.mps"], ["sos2-1234567-9.lp"]]))(
    "writes %s with the sets of %s",
    (format, file) => {
      const setsOf = (model) =>
        plain(model).sets.map(({ type, variables }) => [type, variables.map((j) => model.variableNames.nameAt(j))]);
      writeFileSync(join(folder, "in.lp"), writeLp(modelOf(file)));
      execFileSync("cbc", ["in.lp", "-presolve", "off", "-export", `cbc.${format}`], { cwd: folder, input: "" });
      expect(setsOf(parseModel(readCbcExport(join(folder, `cbc.${format}`))))).toEqual(setsOf(modelOf(file)));
    },
  );
});

/** Some builds of CBC compress the MPS that they export. */
function readCbcExport(path) {
  if (!existsSync(`${path}.gz`)) return readFileSync(path);
  return gunzipSync(readFileSync(`${path}.gz`));
}

describe.skipIf(isMissing("glpsol"))("glpsol", () => {
  // GLPK's MPS has no OBJSENSE, and the opposite sign for the constant.
  const fitsMps = ({ model }) => !model.maximize && model.problem.offset === 0;
  const samples = SAMPLES.filter((sample) => sample.format === "lp" || fitsMps(sample));
  const input = (format) => [format === "lp" ? "--lp" : "--freemps", `in.${format}`];

  test.each(samples)("solves our $format: $name", ({ model, format }) => {
    const report = through("glpsol", model, format, [...input(format), "-o", "out"]);
    expectOptimum(Number(/^Objective:.*= (\S+)/m.exec(report)[1]), model);
  });

  // GLPK writes an empty LP file for a model with no rows.
  test.each(samples.filter(({ model }) => model.problem.rowCount > 0))(
    "turns our $format into files that we read: $name",
    ({ model, format }) => {
      for (const output of model.maximize ? ["--wlp"] : ["--wlp", "--wmps", "--wfreemps"]) {
        expectSameOptimum(through("glpsol", model, format, [...input(format), "--check", output, "out"]), model);
      }
    },
  );
});
