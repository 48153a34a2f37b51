import { expect, test } from "vitest";
import { isFeasible } from "../../src/model/check.js";
import { ChainSearch } from "../../src/search/chain/chain-search.js";
import { FIELDS, Point, WEIGHT } from "../../src/search/point.js";
import { Random } from "../../src/search/random.js";
import { WeightTransfer } from "../../src/search/weight-transfer.js";
import { withOneSidedRows } from "../../src/techniques/shared/one-sided.js";
import { forAll, whole } from "../classic/arbitraries.js";
import { atLeast, atMost, binary, problemOf } from "../classic/helpers.js";
import { mixedProblems } from "./helpers.js";

function pointAt(problem, values) {
  const point = new Point(problem, 1e-6);
  point.load(Float64Array.from(values));
  return point;
}

test("a violated row takes from the heaviest row that its mending would also relieve", () => {
  const [violated, ally, heavierAlly, opponent, stranger] = [0, 1, 2, 3, 4];
  const rows = [
    atLeast([1, 0, 0], 1),
    atLeast([1, 1, 0], 1),
    atLeast([1, 0, 1], 1),
    atMost([1, 1, 0], 1),
    atLeast([0, 1, 1], 1),
  ];
  const point = pointAt(problemOf({ variables: Array(3).fill(binary()), rows }), [0, 1, 1]);
  for (const row of [violated, ally, heavierAlly, opponent, stranger]) point.records[FIELDS * row + WEIGHT] = 1 + row;
  const transfer = new WeightTransfer(point, new Random(1), 0.25, false);
  const gifts = Array.from({ length: 200 }, () => [transfer.donorFor(violated), transfer.amount]);
  expect(gifts.filter(([donor, amount]) => donor === heavierAlly && amount === 1).length).toBeGreaterThan(180);
  expect(gifts.some(([donor]) => donor === violated)).toBe(false);
});

test("on rows that cannot all hold, the weights move, stay positive and keep their sum", () => {
  const pairs = [
    [1, 1, 0],
    [0, 1, 1],
    [1, 0, 1],
  ];
  const rows = pairs.flatMap((terms) => [atLeast(terms, 1), atMost(terms, 1)]);
  const point = pointAt(problemOf({ variables: Array(3).fill(binary()), rows }), [0, 0, 0]);
  const style = { horizon: Infinity, firstAcceptance: 0, weightStep: 1, sidewaysShare: 0, transferShare: 0.2 };
  new ChainSearch(point, new Random(1), style).run(Infinity, 500);
  const weights = rows.map((_, row) => point.records[FIELDS * row + WEIGHT]);
  expect(new Set(weights).size).toBeGreaterThan(1);
  expect(Math.min(...weights)).toBeGreaterThan(0);
  expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(rows.length, 9);
});

test("with one side to each row, a problem has the same solutions", () => {
  forAll([mixedProblems, whole(0, 1000)], (problem, seed) => {
    const split = withOneSidedRows(problem);
    const random = new Random(seed);
    expect(split.rowLower.some((side, row) => Number.isFinite(side - split.rowUpper[row]))).toBe(false);
    for (let draws = 0; draws < 30; draws++) {
      const values = problem.lower.map((lower, j) => Math.max(lower, Math.min(problem.upper[j], random.below(5) - 1)));
      expect(isFeasible(split, values, 1e-6)).toBe(isFeasible(problem, values, 1e-6));
    }
  });
});
