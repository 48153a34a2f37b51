// Each reduction on its own: in a full presolve of a tiny model, earlier ones would leave it nothing to do.
import loadHighs from "highs";
import { expect, test } from "vitest";
import { isFeasible } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";

import { tightenBigM } from "../../src/presolve/big-m.js";
import { closeBindingRows } from "../../src/presolve/binding-rows.js";
import { mergeCliques } from "../../src/presolve/clique-merging.js";
import { fixDominatedColumns } from "../../src/presolve/dominated-columns.js";
import { strengthenDualBounds } from "../../src/presolve/dual-bounds.js";
import { reduceParallelColumns } from "../../src/presolve/parallel-columns.js";
import { presolve } from "../../src/presolve/presolve.js";
import { probeBinaries } from "../../src/presolve/probing.js";
import { renumber } from "../../src/presolve/renumber.js";
import { sparsifyRows } from "../../src/presolve/sparsify.js";
import { stuffSingletonColumns } from "../../src/presolve/stuffing.js";
import { keptValues, postsolve } from "../../src/presolve/undo.js";
import { Workspace } from "../../src/presolve/workspace.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, binary, equal, integer, problemOf, real } from "../classic/helpers.js";
import { runs, TOLERANCE } from "./exact.js";
import { optimumByHighs } from "./highs.js";

const highs = await loadHighs();

/** A feasible model whose columns often repeat, and whose rows often hold an earlier one. */
function draw(random, { kinds, coefficients, rowCount }) {
  const pick = (items) => items[random.below(items.length)];
  const variables = Array.from({ length: 8 }, () => ({ ...pick(kinds), cost: pick([-3, -1, -1, 0, 1, 1, 2]) }));
  const point = variables.map(({ lower, upper }) => Math.min(upper, lower + pick([0, 0, 1, 2])));
  const twins = variables.map((_, j) => (random.below(4) ? j : random.below(j + 1)));
  const drafts = [];
  const rows = Array.from({ length: rowCount }, () => {
    const base = drafts.length > 0 && random.below(4) === 0 ? pick(drafts) : [];
    const own = variables.map((_, j) => base[j] || pick(coefficients));
    drafts.push(own);
    const terms = twins.map((twin) => own[twin]);
    const at = terms.reduce((sum, a, j) => sum + a * point[j], 0);
    const slack = pick([0, 1, 1]);
    return pick([equal(terms, at), atMost(terms, at + slack), atMost(terms, at + slack), atLeast(terms, at - slack)]);
  });
  return problemOf({ variables, rows });
}

const MIXED = {
  kinds: [binary(), binary(), integer(-1, 4), integer(0, Infinity), real(0, 2.5), real(-1, 6), real(0, Infinity)],
  coefficients: [0, 0, 0, 0, 1, 1, -1, 2, 0.5, 8],
  rowCount: 3,
};
const BINARY = { kinds: [binary()], coefficients: [0, 0, 0, 0, 0, 0, 1, 1, 1, -1], rowCount: 7 };

test.each([
  ["dominated columns", fixDominatedColumns, MIXED],
  ["dominated binaries", fixDominatedColumns, { ...BINARY, rowCount: 4 }],
  ["parallel columns", reduceParallelColumns, MIXED],
  ["dual bounds", (space) => strengthenDualBounds(space, true), MIXED],
  ["stuffing", stuffSingletonColumns, { ...MIXED, rowCount: 2 }],
  ["binding rows", closeBindingRows, MIXED],
  ["binding pairs", closeBindingRows, { ...MIXED, coefficients: [0, 0, 0, 0, 0, 0, 0, 0, 0, 1, -1, -2], rowCount: 6 }],
  ["big Ms", tightenBigM, MIXED],
  ["sparsifying", sparsifyRows, MIXED],
  ["clique merging", mergeCliques, BINARY],
  ["probing", probeBinaries, BINARY],
])("%s keep the optimum, which maps both ways", (_, reduction, shape) => {
  let reduced = 0;
  for (let seed = 0; reduced < runs(20); seed++) {
    expect(seed).toBeLessThan(runs(1000));
    const problem = draw(new Random(seed), shape);
    const space = new Workspace(problem, TOLERANCE);
    reduction(space);
    expect(space.isInfeasible).toBe(false);
    const expected = space.changes > 0 && optimumByHighs(highs, problem);
    if (!expected?.values) continue;
    space.sweep();
    const result = renumber(space);
    const best = optimumByHighs(highs, result.problem);
    expect(best.objective, `seed ${seed}`).toBeCloseTo(expected.objective, 4);
    const values = postsolve(result.undo, best.values);
    expect(isFeasible(problem, values, 1e-5), `seed ${seed}`).toBe(true);
    expect(objectiveOf(problem, values)).toBeCloseTo(expected.objective, 4);
    const mappedBack = Array.from(best.values, (value) => expect.closeTo(value, 6));
    expect([...keptValues(result.undo, values)], `seed ${seed}`).toEqual(mappedBack);
    reduced++;
  }
});

const reduce = (variables, rows) => finish(presolve(problemOf({ variables, rows }), TOLERANCE));
const unitRow = (count, members) => Array.from({ length: count }, (_, j) => +members.includes(j));

test("the edges of a ring of five cliques become five rows", () => {
  const cliques = [0, 2, 4, 6, 8].map((first) => [0, 1, 2, 3].map((k) => (first + k) % 10));
  const edges = cliques.flatMap((members) =>
    members.flatMap((a, k) => members.slice(0, k).map((b) => atMost(unitRow(10, [a, b]), 1))),
  );
  const space = new Workspace(problemOf({ variables: Array(10).fill(binary(-1)), rows: edges }), TOLERANCE);
  mergeCliques(space);
  expect([...renumber(space).problem.rows.start]).toEqual([0, 4, 8, 12, 16, 20]);
});

test("a big M shrinks to the demand when only the costs bound the flows", () => {
  const variables = [real(0, Infinity, 2), real(0, Infinity, 1), binary(100), binary(120)];
  const { problem } = reduce(variables, [
    atLeast([1, 1, 0, 0], 0.25),
    atMost([1, 0, -1e10, 0], 0),
    atMost([0, 1, 0, -1e10], 0),
  ]);
  expect(Math.min(...problem.rows.value)).toBe(-0.25);
});

test("a switch that only its cost holds down equals the one that forces it up", () => {
  const rows = [atLeast([1, -1, 0], 0), atMost([1, 0, 1], 1), atLeast([0, 1, 1], 1)];
  const space = new Workspace(problemOf({ variables: [binary(3), binary(1), binary(5)], rows }), TOLERANCE);
  closeBindingRows(space);
  expect([space.rowLower[0], space.rowUpper[0]]).toEqual([0, 0]);
});

test("an even sum is never odd", () => {
  const free = integer(-Infinity, Infinity);
  expect(reduce([free, free, real(0, Infinity, -1)], [equal([4, 6, 0], 9), atLeast([-1, 0, 1], 0)])).toBeUndefined();
});

test("rows that only the tolerance reconciles are not called infeasible", () => {
  const variables = [real(0, Infinity), real(0, Infinity)];
  const withNeed = (need) => reduce(variables, [atMost([1, 0], 1), atMost([-100, 1], 0), atLeast([0, 1], need)]);
  expect(withNeed(100.00005)).toBeDefined();
  expect(withNeed(100.01)).toBeUndefined();
});
