import { describe, expect, test } from "vitest";
import { ConfirmedLp } from "../../src/lp/confirmed-lp.js";
import { Factor } from "../../src/lp/simplex/factor.js";
import { Simplex } from "../../src/lp/simplex/simplex.js";
import { SparseVector } from "../../src/lp/simplex/sparse-vector.js";
import { FREE } from "../../src/lp/simplex/tableau.js";
import { isFeasible } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, equal, problemOf, real } from "../classic/helpers.js";
import { oracle } from "../engines/helpers.js";
import { drawProblem, seeds } from "./support.js";

function columnOf({ columns, variableCount, rowCount }, j) {
  const vector = new SparseVector(rowCount);
  if (j >= variableCount) vector.add(j - variableCount, 1);
  else for (let k = columns.start[j]; k < columns.start[j + 1]; k++) vector.add(columns.index[k], columns.value[k]);
  return vector;
}

function expectInverse(problem, factor, basic) {
  for (const [position, j] of basic.entries()) {
    const unit = columnOf(problem, j);
    factor.solve(unit, false);
    expect(Math.max(...unit.value.map((value, at) => Math.abs(value - +(at === position))))).toBeLessThan(1e-7);
  }
  const row = columnOf(problem, problem.variableCount);
  factor.solveTransposed(row, false);
  const products = Array.from(basic, (j) =>
    columnOf(problem, j).value.reduce((sum, a, i) => sum + a * row.value[i], 0),
  );
  expect(Math.max(...products.map((value, at) => Math.abs(value - +(at === 0))))).toBeLessThan(1e-7);
}

test.each(seeds(8))("the factors invert a basis, singular or not, and stay right through updates (%i)", (seed) => {
  const problem = drawProblem(seed, 60, 40);
  const random = new Random(seed);
  const factor = new Factor(problem.columns, 40);
  const basic = Int32Array.from({ length: 40 }, (_, position) => (position === 1 ? 0 : position));
  expect(factor.factor(basic, 40)).toBe(true);
  expect(new Set(basic).size).toBe(40);
  expectInverse(problem, factor, basic);
  while (factor.updateCount < 30) {
    const entering = random.below(100);
    const column = columnOf(problem, entering);
    factor.solve(column, true);
    const position = column.value.findIndex((value) => Math.abs(value) > 0.5);
    if (position < 0 || basic.includes(entering)) continue;
    factor.solveTransposed(columnOf(problem, 60 + position), true);
    factor.update(position, column.value[position]);
    basic[position] = entering;
  }
  expectInverse(problem, factor, basic);
});

test.each(seeds(10))("it agrees with HiGHS, and again from its basis after bounds and costs change (%i)", (seed) => {
  let problem = drawProblem(seed, 120, 80);
  const random = new Random(seed);
  const simplex = new Simplex(problem);
  for (let round = 0; round < 5; round++) {
    const before = simplex.iterations;
    const { objective } = oracle(problem);
    expect(simplex.solve(Infinity)).toBe(objective === Infinity ? "infeasible" : "optimal");
    if (objective === Infinity) return;
    expect(simplex.objective).toBeCloseTo(objective, 6);
    expect(isFeasible(problem, simplex.readValues(new Float64Array(120)), 1e-6)).toBe(true);
    if (round > 0) expect(simplex.iterations - before).toBeLessThan(40);
    const j = random.below(120);
    problem = { ...problem, cost: problem.cost.slice(), upper: problem.upper.slice() };
    if (round % 2) simplex.setCosts(problem.cost.fill(-20, j, j + 1));
    else simplex.setBounds(j, problem.lower[j], --problem.upper[j]);
  }
});

test("pausing does not change its path", () => {
  const problem = drawProblem(3, 120, 80);
  const [whole, sliced] = [new Simplex(problem), new Simplex(problem)];
  whole.solve(Infinity);
  let pauses = 0;
  while (sliced.solve(3000) === "paused") pauses++;
  expect(pauses).toBeGreaterThan(10);
  expect([sliced.iterations, sliced.objective]).toEqual([whole.iterations, whole.objective]);
});

const nonNegative = (cost) => real(0, Infinity, cost);

test.each([
  ["infeasible", [nonNegative(1), nonNegative(1)], [atLeast([1, 1], 3), atMost([1, 2], 2)]],
  ["unbounded", [nonNegative(-1), nonNegative(0)], [atMost([1, -1], 3)]],
  ["solved", [real(-Infinity, Infinity, 1), real(-1e20, 1e20, 0)], [equal([1, 1], 2), atMost([0, 1], 5)]],
  // Beale's example, on which the textbook rule cycles.
  [
    "solved",
    [-0.75, 150, -0.02, 6].map(nonNegative),
    [atMost([0.25, -60, -0.04, 9], 0), atMost([0.5, -90, -0.02, 3], 0), atMost([0, 0, 1, 0], 1)],
  ],
])("an LP is confirmed %s", (verdict, variables, rows) => {
  const problem = problemOf({ variables, rows });
  const lp = new ConfirmedLp(problem);
  expect(finish(lp.solve(problem, Infinity, true))).toBe(verdict);
  if (verdict === "solved") expect(lp.bound).toBeCloseTo(oracle(problem).objective, 12);
});

test("a basis made from the optimal point saves most of the work", () => {
  const work = { cold: 0, warm: 0 };
  for (const seed of seeds(10)) {
    const problem = drawProblem(seed, 200, 150);
    const [cold, warm] = [new Simplex(problem), new Simplex(problem)];
    warm.startAt(oracle(problem).values);
    expect([cold.solve(Infinity), warm.solve(Infinity)]).toEqual(["optimal", "optimal"]);
    expect(warm.objective).toBeCloseTo(cold.objective, 5);
    work.cold += cold.work;
    work.warm += warm.work;
  }
  expect(work.warm).toBeLessThan(work.cold / 2);
});

describe.each(seeds(6))("started at a point (%i)", (seed) => {
  const problem = drawProblem(seed, 120, 80);
  const best = oracle(problem);
  const worst = oracle({ ...problem, cost: problem.cost.map((cost) => -cost) });
  const between = best.values.map((value, j) => (value + worst.values[j]) / 2);
  const noise = new Random(seed);

  test("that is no vertex, the simplex is at that very point", () => {
    const simplex = new Simplex(problem);
    simplex.startAt(between);
    const values = simplex.readValues(new Float64Array(120));
    expect(Math.max(...values.map((value, j) => Math.abs(value - between[j])))).toBeLessThan(1e-7);
  });

  test.each([
    ["inside the rows", between, false],
    ["far outside them", problem.upper, false],
    ["roughly at the optimum", best.values.map((value) => value + 0.01 * noise.float()), true],
  ])("%s, it ends at an optimal vertex", (_, start, isRoughOptimum) => {
    const simplex = new Simplex(problem);
    simplex.startAt(start, isRoughOptimum);
    expect(simplex.solve(Infinity)).toBe("optimal");
    expect(simplex.objective).toBeCloseTo(best.objective, 5);
    expect(isFeasible(problem, simplex.readValues(new Float64Array(120)), 1e-6)).toBe(true);
    expect(simplex.basis()).not.toContain(FREE);
  });
});

test("a variable between its bounds is moved to one, though that gains nothing", () => {
  const simplex = new Simplex(problemOf({ variables: [real(0, 9), real(0, 9)], rows: [atMost([1, 1], 20)] }));
  simplex.startAt(Float64Array.of(2, 8));
  expect(simplex.solve(Infinity)).toBe("optimal");
  expect([...simplex.readValues(new Float64Array(2))]).toEqual([0, 9]);
});
