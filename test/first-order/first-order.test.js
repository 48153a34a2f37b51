import loadHighs from "highs";
import { expect, test } from "vitest";
import { FirstOrderLp } from "../../src/lp/first-order/first-order-lp.js";
import { isFeasible } from "../../src/model/check.js";
import { objectiveOf, sizeOf } from "../../src/model/problem.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, between, binary, equal, problemOf, real } from "../classic/helpers.js";
import { optimumByHighs } from "../presolve/highs.js";

const highs = await loadHighs();
const relaxed = (problem) => ({ ...problem, isInteger: new Uint8Array(problem.variableCount) });

/** Feasible by construction, with rows in different units and every kind of bound and side. */
function drawLp(random) {
  const point = Array.from({ length: 3 + random.below(25) }, () => random.below(5));
  const variables = point.map((x) =>
    real([0, x, -3, -Infinity][random.below(4)], [x, 9, 9, Infinity][random.below(4)], random.below(11) - 5),
  );
  const rows = Array.from({ length: 2 + random.below(25) }, () => {
    const unit = 10 ** (random.below(5) - 2);
    const terms = point.map(() => (random.below(3) ? 0 : unit * (random.below(19) - 9)));
    const at = terms.reduce((sum, a, j) => sum + a * point[j], 0);
    return [atMost(terms, at + unit), atLeast(terms, at), equal(terms, at), between(at - unit, terms, at + unit)][
      random.below(4)
    ];
  });
  return problemOf({ variables, rows, offset: 7 });
}

function covering(rowCount, columnCount) {
  const random = new Random(3);
  const variables = Array.from({ length: columnCount }, () => binary(1 + random.below(100)));
  const terms = () => variables.map(() => (random.below(20) ? 0 : 1));
  return problemOf({ variables, rows: Array.from({ length: rowCount }, () => atLeast(terms(), 1)) });
}

test("small LPs reach the optimum that HiGHS finds, with duals that certify it", () => {
  let solved = 0;
  for (let seed = 0; seed < 80; seed++) {
    const problem = drawLp(new Random(seed));
    const optimum = optimumByHighs(highs, problem)?.objective;
    if (!Number.isFinite(optimum)) continue;
    const lp = new FirstOrderLp(problem);
    lp.run(1e8);
    expect(lp.error, `seed ${seed}`).toBeLessThan(1e-8);
    expect(isFeasible(problem, lp.values(), 1e-3)).toBe(true);
    expect(objectiveOf(problem, lp.values())).toBeCloseTo(optimum, 3);
    const paid = (lower, upper) => (sum, price, k) =>
      Math.abs(price) < 1e-6 ? sum : sum + price * (price > 0 ? lower : upper)[k];
    const byRows = lp.duals().reduce(paid(problem.rowLower, problem.rowUpper), problem.offset);
    expect(lp.reducedCosts().reduce(paid(problem.lower, problem.upper), byRows)).toBeCloseTo(optimum, 2);
    solved++;
  }
  expect(solved).toBeGreaterThan(50);
});

test("a run keeps to its budget, and slices change nothing", () => {
  const problem = covering(60, 2000);
  const [whole, sliced] = [new FirstOrderLp(problem), new FirstOrderLp(problem)];
  const before = whole.work;
  whole.run(300_000);
  expect(whole.work - before).toBeGreaterThanOrEqual(300_000);
  expect(whole.work - before).toBeLessThan(300_000 + 12 * sizeOf(problem));
  while (sliced.iterations < whole.iterations) sliced.run(1);
  expect(sliced.values()).toEqual(whole.values());
});

test.each([
  ["infeasible", [real(0, 9, 1), real(0, 9)], [atMost([1, 1], 1), atLeast([1, 1], 2)]],
  ["unbounded", [real(0, Infinity, -1), real(0, Infinity)], [atMost([1, -1], 1)]],
])("an %s relaxation stalls, with finite values", (_, variables, rows) => {
  const lp = new FirstOrderLp(problemOf({ variables, rows }));
  lp.run(1e6);
  expect(lp.isStalled).toBe(true);
  expect(lp.error).toBeGreaterThan(0.01);
  expect(lp.values().every(Number.isFinite)).toBe(true);
});

test("it comes near the optimum of a wide covering model", () => {
  const problem = covering(60, 2000);
  const lp = new FirstOrderLp(problem);
  lp.run(3e6);
  expect(lp.objective).toBeCloseTo(optimumByHighs(highs, relaxed(problem)).objective, 2);
});
