import fc from "fast-check";
import theirLpSolver from "javascript-lp-solver";
import { describe, expect, test } from "vitest";
import * as theirYalps from "yalps";
import { Model, ModelError, OptionError, solve, solveSync } from "../../dist/index.js";
import lpSolver from "../../dist/javascript-lp-solver.js";
import * as yalps from "../../dist/yalps.js";
import { expectError, QUICK } from "./helpers.js";

const variables = { table: { wood: 30, labor: 5, profit: 1200 }, dresser: { wood: 20, labor: 10, profit: 1600 } };
const constraints = { wood: { max: 300 }, labor: { min: 20, max: 110 } };
const forYalps = { objective: "profit", constraints, variables, integers: true };
const forLpSolver = { optimize: "profit", opType: "max", constraints, variables, ints: { table: 1, dresser: true } };

const small = fc.integer({ min: -4, max: 6 });
const attributes = fc.record({ a: small, b: small, worth: small, unused: small }, { requiredKeys: ["worth"] });
const bounds = fc.oneof(
  fc.record({ max: small }),
  fc.record({ min: small }),
  fc.record({ equal: small, max: small }),
  fc.record({ min: small, max: small }),
);
const randomModels = fc
  .record({ x: attributes, y: attributes, z: attributes, a: bounds, b: bounds, maximize: fc.boolean() })
  .map(({ x, y, z, a, b, maximize }) => ({
    maximize,
    variables: { x: { ...x }, y: { ...y, size: 1 }, z: { ...z, size: 1 } },
    constraints: { a, b, size: { max: 3 } },
  }));

/** The optimum of our reading of a model, by trying each point as a warm start: no search has a say. */
function optimumOf(json, maximize) {
  const model = Model.fromJson(json);
  const objectives = [];
  for (let point = 0; point < 32; point++) {
    const warmStart = [point & 1, (point >> 1) & 3, point >> 3];
    const { objective } = solveSync(model, { timeLimit: 0, warmStart });
    if (objective !== undefined) objectives.push(objective);
  }
  return objectives.length === 0 ? undefined : (maximize ? Math.max : Math.min)(...objectives);
}

const settled = (result) => Math.round(result * 1e6) / 1e6 + 0;

describe("yalps", () => {
  test("and we find the same optimum in random models", () => {
    const property = fc.property(randomModels, ({ maximize, ...rest }) => {
      const direction = maximize ? undefined : "minimize";
      const json = { ...rest, direction, objective: "worth", binaries: ["x"], integers: new Set(["y", "z"]) };
      const { status, result } = theirYalps.solve(json);
      expect(optimumOf(json, maximize)).toBe(status === "optimal" ? settled(result) : undefined);
      expect(yalps.solve(json)).toMatchObject({ status, result: settled(result) });
    });
    fc.assert(property, { seed: 2, numRuns: 150 });
  });

  test("gets the same solution from the adapter", async () => {
    const { result, variables } = theirYalps.solve(forYalps);
    expect(yalps.solve(forYalps)).toEqual({ status: "optimal", result, variables });
    expect(yalps.solve(forYalps, {}, QUICK)).toEqual({ status: "timedout", result, variables });
    expect(await yalps.solveAsync(forYalps, { maxPivots: 5 }, { target: result })).toMatchObject({ result, variables });
    expect((await solve(forYalps, QUICK)).value("dresser")).toBe(new Map(variables).get("dresser"));
  });

  test("iterators, keys of any type and repeated keys mean the same", () => {
    const [item, room] = [{ id: 1 }, Symbol("room")];
    const json = () => ({
      objective: 7,
      constraints: [
        [room, yalps.lessEq(9)],
        [room, yalps.inRange(0, 5)],
        [7, yalps.greaterEq(1)],
      ].values(),
      variables: [
        [
          item,
          [
            [room, 1],
            [room, 2],
            [7, 5],
          ],
        ],
        [
          "b",
          new Map([
            [room, 1],
            [7, 1],
          ]),
        ],
        ["b", [[room, 4]]],
      ].values(),
      integers: true,
    });
    const options = { includeZeroVariables: true };
    const ours = yalps.solve(json(), options, QUICK);
    expect(ours).toEqual({ ...theirYalps.solve(json(), options), status: ours.status });
    expect(ours.variables[0][0]).toBe(item);
  });

  test.each([
    ["infeasible", { ...forYalps, constraints: { wood: { min: 2, max: 1 } } }],
    ["unbounded", { ...forYalps, constraints: {} }],
  ])("%s reads the same", (status, json) => {
    expect(yalps.solve(json, {}, QUICK)).toMatchObject({ status, result: theirYalps.solve(json).result });
  });

  test.each([true, false])("unbounded names its variable, with integers: %s", (integers) => {
    const json = { ...forYalps, variables: { ...variables, scrap: { profit: 1 } }, integers };
    expect(yalps.solve(json)).toEqual({ status: "unbounded", result: Infinity, variables: [["scrap", Infinity]] });
    expect(yalps.solve(json)).toEqual(theirYalps.solve(json));
  });

  test.each([
    ["optimal", { integers: false, constraints: { wood: { max: 310 } } }],
    ["optimal", { constraints: { wood: { max: 300 } } }],
    ["timedout", { constraints: { wood: { max: 310 } } }],
    ["infeasible", { constraints: { wood: { max: 30 }, labor: { min: 100 } } }],
  ])("a timeout of 0 limits only the branching: %s for %j", async (status, change) => {
    const json = { ...forYalps, constraints, ...change };
    const theirs = theirYalps.solve(json, { timeout: 0 });
    expect(theirs.status).toBe(status);
    for (const ours of [yalps.solve(json, { timeout: 0 }), await yalps.solveAsync(json, { timeout: 0 })]) {
      expect(ours).toEqual(theirs);
    }
  });

  test("the tolerance is relative to the bound, and does not apply to an LP", () => {
    const json = {
      direction: "minimize",
      objective: "cost",
      constraints: { need: { min: 10 } },
      variables: { cheap: { need: 1, cost: 10 }, dear: { need: 10, cost: 160 } },
    };
    // The start is 60% above the bound, though the bound is only 37.5% below it.
    const from = { warmStart: { cheap: 0, dear: 1 } };
    expect(yalps.solve({ ...json, integers: true }, { tolerance: 0.5 }, from).result).toBe(100);
    expect(yalps.solve(json, { tolerance: 0.9 }, from).result).toBe(100);
    expect(Model.fromJson({ ...forLpSolver, tolerance: 0.6 }).hints.options.mipGap).toBeCloseTo(0.375);
  });

  test("the adapter has every export and option, and warns of others", () => {
    expect(Object.keys(yalps)).toEqual(expect.arrayContaining(Object.keys(theirYalps)));
    expect(yalps.defaultOptions).toEqual(theirYalps.defaultOptions);
    const heard = [];
    yalps.solve(forYalps, { timout: 1 }, { ...QUICK, onWarning: (message) => heard.push(message) });
    expect(heard).toEqual([expect.stringMatching(/"timout" in the yalps options is ignored; did you mean timeout/)]);
    expectError(() => yalps.solve(forYalps, { timeout: -1 }), OptionError, /timeout must be/);
  });
});

describe("javascript-lp-solver", () => {
  test("and we find the same optimum in random models", () => {
    const property = fc.property(randomModels, ({ maximize, ...rest }) => {
      const kinds = { binaries: { x: 1, y: 0 }, ints: { y: 1, z: true }, options: { presolve: false } };
      const json = { ...rest, ...kinds, optimize: "worth", opType: maximize ? "max" : undefined };
      const { feasible, isIntegral, result } = theirLpSolver.Solve(json);
      expect(optimumOf(json, maximize)).toBe(feasible && isIntegral ? settled(result) : undefined);
      expect(lpSolver.Solve(json)).toMatchObject(
        feasible && isIntegral ? { result: settled(result) } : { feasible: false },
      );
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  test.each([
    ["an integer model", forLpSolver],
    [
      "an unrestricted variable",
      { optimize: "c", constraints: { a: { min: -4 } }, variables: { x: { a: 1, c: 2 } }, unrestricted: { x: 1 } },
    ],
    ["a variable as the objective", { ...forLpSolver, optimize: "table", constraints: { wood: { max: 300 } } }],
    ["numbers in strings", { ...forLpSolver, constraints: { wood: { max: "300" }, labor: { max: "110" } } }],
  ])("gets the same result from the adapter for %s", async (_, json) => {
    expect(await lpSolver.SolveAsync(json, QUICK)).toEqual(theirLpSolver.Solve(json));
  });

  test("Solve blocks, keeps the model's timeout, and reads the same when there is no optimum", () => {
    const unbounded = { ...forLpSolver, constraints: {}, ints: {} };
    expect(theirLpSolver.Solve(unbounded)).toMatchObject(lpSolver.Solve(unbounded));
    expect(lpSolver.Solve({ ...forLpSolver, constraints: { wood: { max: -1 } }, timeout: 20 }).feasible).toBe(false);
    expect(solveSync({ ...forLpSolver, timeout: 1e-9 }).statistics.steps).toBe(0);
    expect(solveSync({ ...forLpSolver, timeout: 1e-9 }, QUICK).statistics.steps).toBe(QUICK.stepLimit);
  });

  test("the adapter refuses what its result cannot hold", () => {
    expectError(() => lpSolver.Solve(forLpSolver, undefined, true), OptionError, /"full" is not supported/);
    expectError(() => lpSolver.Solve({ ...forLpSolver, variables: { result: {} } }), ModelError, /variable "result"/);
  });
});

test.each([
  [{ optimize: { profit: "max", wood: "min" } }, /"optimize" with several objectives is not supported/],
  [
    { constraints: { wood: { max: 1, weight: -2 } } },
    /"weight" in constraint "wood" must be a finite number from 0 up/,
  ],
  [{ constraints: { wood: { max: 1, priority: "feeble" } } }, /"priority" in constraint "wood"/],
  [{ constraints: { wood: 1 } }, /constraint "wood" must be an object/],
  [{ constraints: { wood: { max: NaN } } }, /"max" in constraint "wood" must be a finite number/],
  [{ variables: { table: { wood: "lots" } } }, /"wood" of variable "table" must be a finite number/],
  [{ variables: undefined }, /variables must be an object/],
  [{ external: { solver: "lpsolve" } }, /"external" is not supported/],
  [{ opType: "maximize" }, /opType must be "max" or "min"/],
  [{ direction: "maximize" }, /mixes "direction" of yalps with "optimize"/],
])("%j is refused by name", (change, message) => {
  expectError(() => Model.fromJson({ ...forLpSolver, ...change }), ModelError, message);
});

test("a name that both packages ignore in silence gets a warning", () => {
  const heard = [];
  const json = { ...forYalps, objective: "proft", integers: ["tabel"] };
  const { warnings } = solveSync(json, { ...QUICK, onWarning: (message) => heard.push(message) });
  expect(warnings).toEqual([expect.stringContaining('"tabel"'), expect.stringContaining('"proft"')]);
  expect(heard).toEqual(warnings);
});

test("each unknown key gets one warning, wherever it is", () => {
  const constraints = { wood: { max: 300, unit: "m" }, labor: { maximum: 110, unit: "h" } };
  const json = { ...forLpSolver, constraints, notes: { week: 14 }, options: { verbose: true } };
  expect(solveSync(json, QUICK).warnings).toEqual([
    expect.stringContaining('"notes" in the JSON model is ignored'),
    expect.stringContaining(`"verbose" in the JSON model's options is ignored`),
    expect.stringContaining('"unit" in constraint "wood" is ignored'),
    expect.stringContaining('"maximum" in constraint "labor" is ignored'),
  ]);
});

test("each adapter ignores the other package's keys, as its original does", () => {
  const soft = { ...constraints, wood: { max: 300, priority: 1 } };
  const ofYalps = { ...forYalps, constraints: soft, opType: "min", unrestricted: { table: 1 }, timeout: 1e-9 };
  expect(yalps.solve(ofYalps, {}, QUICK).result).toBe(theirYalps.solve(ofYalps).result);
  const ofLpSolver = { ...forLpSolver, direction: "minimize", objective: "most profit" };
  expect(lpSolver.Solve(ofLpSolver, undefined, false, false, QUICK)).toEqual(theirLpSolver.Solve(ofLpSolver));
});
