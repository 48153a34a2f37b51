import { describe, expect, test } from "vitest";
import { isFeasible } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";
import { presolve, restrict } from "../../src/presolve/presolve.js";
import { postsolve } from "../../src/presolve/undo.js";
import { isWellScaled } from "../../src/presolve/well-scaled.js";
import { forAll, models } from "../classic/arbitraries.js";
import {
  atLeast,
  atMost,
  between,
  binary,
  equal,
  integer,
  optimumByEnumeration,
  problemOf,
  real,
} from "../classic/helpers.js";
import { mixedProblems, oracle } from "./helpers.js";

const presolved = (problem) => finish(presolve(problem, 1e-6));
const reduce = (model) => presolved(problemOf(model));

describe("presolve then postsolve", () => {
  const keepsOptimum = (reducing) => (problem) => {
    const expected = oracle(problem).objective;
    const result = reducing(problem);
    if (!result) return expect(expected).toBe(Infinity);
    const reduced = oracle(result.problem);
    if (result.hasRay) return expect(expected).toBe(reduced.objective === Infinity ? Infinity : -Infinity);
    if (!Number.isFinite(expected)) return expect(reduced.objective).toBe(expected);
    const values = postsolve(result.undo, reduced.values);
    expect(isFeasible(problem, values, 1e-5)).toBe(true);
    expect(objectiveOf(problem, values)).toBeCloseTo(expected, 2);
    expect(reduced.objective).toBeCloseTo(expected, 2);
  };
  const asProperty = (check) => (problem) => void check(problem);

  test("keeps the optimum of mixed models", () => {
    forAll([mixedProblems], asProperty(keepsOptimum(presolved)), 400);
  });

  test("keeps it in the quick form too", () => {
    const quickly = (problem) => restrict(problem, problem.lower, problem.upper, 1e-6);
    forAll([mixedProblems], asProperty(keepsOptimum(quickly)), 100);
  });

  test("keeps the optimum that enumeration finds", () => {
    forAll(
      [models()],
      (model) => {
        const result = reduce(model);
        const expected = optimumByEnumeration(problemOf(model));
        expect(result ? optimumByEnumeration(result.problem) : Infinity).toBeCloseTo(expected, 6);
      },
      1000,
    );
  });
});

describe("reductions", () => {
  const knapsack = [binary(-3), binary(-4), binary(-5)];

  test("a variable that an equality defines is substituted, and its bounds become a row", () => {
    const { problem, undo } = reduce({
      variables: [...knapsack, real(0, 7.5, 0.5)],
      rows: [equal([2.5, 3.5, 4.5, -1], 0)],
    });
    expect(Array.from(undo.kept)).toEqual([0, 1, 2]);
    expect(problem.rowCount).toBe(1);
    expect(Array.from(postsolve(undo, Float64Array.of(1, 0, 1)))).toEqual([1, 0, 1, 7]);
  });

  test.each([
    ["is spread over the row when the variable's bound cannot stop it", 0, [-0.5, -0.5, -0.5]],
    ["stays when it can", 3, [-3, -4, -5, 1]],
  ])("a cost that an inequality defines %s", (_, allowance, costs) => {
    const { problem } = reduce({
      variables: [...knapsack, real(0, Infinity, 1)],
      rows: [atMost([2.5, 3.5, 4.5, -1], allowance), atMost([1, 1, 1, 0], 2)],
    });
    expect(Array.from(problem.cost)).toEqual(costs);
  });

  test("a row and its mirror image become one", () => {
    const wide = [integer(0, 9, -1), integer(0, 9, 2), integer(0, 9, -1)];
    const { problem } = reduce({ variables: wide, rows: [atMost([2, 3, 5], 20), atMost([-4, -6, -10], -34)] });
    expect([...problem.rowLower, ...problem.rowUpper]).toEqual([17, 20]);
  });

  test("a big-M shrinks to what the flow can reach", () => {
    const { problem } = reduce({
      variables: [real(0, 7.5, -3), real(0, 6.5, -2), binary(9)],
      rows: [atMost([1, 1, -10000], 0), atMost([2, 1, 0], 18)],
    });
    expect(Math.min(...problem.rows.value)).toBe(-14);
  });

  test("probing proves that an odd cycle cannot be two-coloured", () => {
    const differ = (a, b) =>
      between(
        0.5,
        [0, 1, 2].map((j) => (j === a || j === b ? 1 : 0)),
        1.5,
      );
    expect(
      reduce({ variables: [binary(), binary(), binary()], rows: [differ(0, 1), differ(1, 2), differ(0, 2)] }),
    ).toBeUndefined();
  });

  test("a model can be solved outright", () => {
    const { problem, undo } = reduce({
      variables: [integer(0, 9, 1), real(0, Infinity, 2)],
      rows: [atLeast([2, 0], 5), atLeast([-1, 1], 1)],
    });
    expect(problem.variableCount).toBe(0);
    expect(Array.from(postsolve(undo, new Float64Array(0)))).toEqual([3, 4]);
  });

  test("a ray is found", () => {
    expect(reduce({ variables: [real(0, Infinity, -1), binary()], rows: [atLeast([1, 1], 2)] }).hasRay).toBe(true);
  });

  test("a row that spans too many magnitudes is not trusted for proofs", () => {
    const withBigM = (bigM) => problemOf({ variables: [real(0, Infinity), binary()], rows: [atMost([1, -bigM], 0)] });
    expect([1e6, 1e9].map((bigM) => isWellScaled(withBigM(bigM)))).toEqual([true, false]);
  });
});
