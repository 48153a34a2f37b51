// Soft rows, priorities, several solutions and explanations, as a result shows them. The differential test checks them
// against enumeration.

import theirs from "javascript-lp-solver";
import { describe, expect, test } from "vitest";
import { Model, solve, solveSync, sum } from "../../dist/index.js";
import lpSolver from "../../dist/javascript-lp-solver.js";
import { knapsack } from "./helpers.js";

const SHORT = "min\n x\nst\n demand: x + y >= 12\n balance: x - y <= 3\nbounds\n x <= 4\n y <= 5\nend";

describe.each([solve, solveSync])("%o", (run) => {
  test("settles priorities from the highest down", async () => {
    const model = new Model();
    const [ada, bo] = [model.integer("ada", { upper: 5 }), model.integer("bo", { upper: 5 })];
    model.constrain(ada.plus(bo), "=", 8);
    model.constrain(ada, "<=", 2, { name: "wish", priority: 1 });
    model.minimize(ada.times(100).plus(bo.times(120)));
    const result = await run(model);
    expect(result).toMatchObject({ status: "optimal", objective: 900, bound: 900, violatedRows: [] });
    expect(result.softRows).toMatchObject([{ name: "wish", amount: 1, activity: 3, priority: 1 }]);
    expect(result.toJSON().levels).toEqual([
      { priority: 1, objective: 1, bound: 1, isOptimal: true },
      { priority: 0, objective: 900, bound: 900, isOptimal: true },
    ]);
  });

  test("keeps several solutions apart", async () => {
    const { model, take } = knapsack();
    const result = await run(model, { solutionCount: 3, minDifference: 3 });
    const found = result.solutions.map((solution) => [solution.objective, solution.value(take).join("")]);
    expect([found, result.solutionsStatus]).toEqual([
      [
        [23, "0101"],
        [15, "0010"],
      ],
      "all",
    ]);
  });

  test("explains why there is no solution", async () => {
    const { status, conflict, repair } = await run(Model.parse(SHORT), { explain: true });
    const names = [conflict.rows, conflict.bounds].map((parts) => parts.map(({ name, side }) => `${name} ${side}`));
    expect([status, conflict.isIrreducible]).toEqual(["infeasible", true]);
    expect(names).toEqual([["demand lower"], ["x upper", "y upper"]]);
    expect(repair).toMatchObject({ changes: [{ name: "demand", from: 12, to: 9 }], total: 3, isLeast: true });
  });

  test("gives the least violated point unasked", async () => {
    const result = await run(Model.parse(SHORT));
    expect([[...result.values], result.conflict, result.violation("demand")]).toEqual([[4, 5], undefined, 3]);
  });
});

test("a conflict that was cut short is true, and not called irreducible", () => {
  const model = new Model();
  const sits = model.binaries("sits", [9, 8]);
  for (const pigeon of sits) model.constrain(sum(pigeon), "=", 1);
  for (let hole = 0; hole < 8; hole++)
    model.constrain(
      sum(sits, (pigeon) => pigeon[hole]),
      "<=",
      1,
    );
  const whole = solveSync(model, { explain: true, stepLimit: 1e6 });
  expect([whole.conflict.rows.length, whole.conflict.isIrreducible]).toEqual([17, true]);
  const { conflict } = solveSync(model, { explain: true, stepLimit: 3 });
  expect([conflict.rows.length, conflict.isIrreducible]).toEqual([17, false]);
});

describe("the javascript-lp-solver drop-in agrees with the real one on", () => {
  const variables = { table: { wood: 30, labor: 5, profit: 1200 }, dresser: { wood: 20, labor: 10, profit: 1600 } };
  const plan = {
    optimize: "profit",
    opType: "max",
    variables,
    constraints: { wood: { max: 300 }, labor: { max: 110 } },
  };

  test("soft constraints", () => {
    const soft = {
      optimize: "cost",
      constraints: {
        size: { equal: 10 },
        few: { max: 2, priority: "strong" },
        many: { min: 7, weight: 2, priority: 2 },
      },
      variables: { a: { size: 1, cost: 1, few: 1, many: 1 }, b: { size: 1, cost: 1 } },
    };
    expect(lpSolver.Solve(soft)).toEqual(theirs.Solve(structuredClone(soft)));
  });

  test("several objectives", () => {
    const counted = { table: { ...variables.table, table: 1 }, dresser: { ...variables.dresser, dresser: 1 } };
    const both = { ...plan, variables: counted, optimize: { profit: "max", table: "max" }, opType: undefined };
    const [ours, real] = [lpSolver, theirs].map((solver) => solver.MultiObjective(structuredClone(both)));
    expect(ours.ranges).toEqual(real.ranges);
    expect(ours.midpoint).toEqual(real.midpoint);
  });

  test("ReformatLP, both ways", () => {
    const lines = [
      "max: 1200 table 1600 dresser",
      "30 table 20 dresser <= 300",
      "5 table 10 dresser <= 110",
      "int table",
    ];
    expect(lpSolver.ReformatLP(lines)).toEqual(theirs.ReformatLP(lines));
    expect(lpSolver.Solve(lpSolver.ReformatLP(lpSolver.ReformatLP(plan)))).toEqual(theirs.Solve(plan));
    expect(() => lpSolver.ReformatLP(["max: x", "x <="])).toThrow(/ReformatLP:2: nothing follows "<="/);
  });
});
