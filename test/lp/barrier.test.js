import { describe, expect, test } from "vitest";
import { NewtonSystem } from "../../src/lp/barrier/newton-system.js";
import { Ordering } from "../../src/lp/barrier/ordering.js";
import { Simplex } from "../../src/lp/simplex/simplex.js";
import { isFeasible } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { DualCertificate } from "../../src/proof/certificates.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, equal, problemOf, real } from "../classic/helpers.js";
import { drawProblem, seeds, solveByBarrier } from "./support.js";

function orderingOf(problem) {
  const ordering = new Ordering(problem);
  ordering.run(Infinity);
  return ordering;
}

/** The entries below the diagonal of the factor, by eliminating the nodes from the graph one by one. */
function fillOf({ nodeCount, start, neighbors }, order) {
  const adjacent = Array.from(
    { length: nodeCount },
    (_, node) => new Set(neighbors.subarray(start[node], start[node + 1])),
  );
  let entries = 0;
  for (const node of order) {
    entries += adjacent[node].size;
    for (const other of adjacent[node]) {
      adjacent[other].delete(node);
      for (const third of adjacent[node]) if (third !== other) adjacent[other].add(third);
    }
  }
  return entries;
}

describe("the ordering", () => {
  test.each(seeds(5))("holds each node once, halves the fill and foresees it (seed %i)", (seed) => {
    const { graph, order, entries } = orderingOf(drawProblem(seed, 120, 90));
    const natural = order.toSorted();
    expect([...natural]).toEqual(Array.from({ length: 210 }, (_, node) => node));
    const fill = fillOf(graph, order);
    expect(fill).toBeLessThan(fillOf(graph, natural.toReversed()) / 2);
    expect(entries / fill).toBeGreaterThan(0.9);
    expect(entries / fill).toBeLessThan(1.3);
  });

  test("leaves a column that is in every row no room to fill the factor", () => {
    const variables = Array(201).fill(real(0, 1, 1));
    const rows = variables.slice(1).map((_, row) =>
      atMost(
        variables.map((_, j) => +(j === 0 || j === row + 1)),
        1,
      ),
    );
    const { graph, order } = orderingOf(problemOf({ variables, rows }));
    expect(fillOf(graph, order)).toBe(400);
  });
});

test.each([
  [5, 3],
  [60, 45],
  [500, 400],
])(
  "the Newton system of %i columns and %i rows is solved, in slices and again with another diagonal",
  (width, height) => {
    const problem = drawProblem(width, width, height);
    const random = new Random(1);
    const { start, index, value } = problem.columns;
    const system = new NewtonSystem(problem.columns, orderingOf(problem));
    for (const slice of [Infinity, 100]) {
      const diagonal = system.diagonal.map((_, node) => (node < width ? -1 : 1) * (0.1 + random.float()));
      const unknowns = diagonal.map(() => random.float() - 0.5);
      const product = unknowns.map((unknown, node) => unknown * diagonal[node]);
      for (let j = 0; j < width; j++) {
        for (let k = start[j]; k < start[j + 1]; k++) {
          product[j] += value[k] * unknowns[width + index[k]];
          product[width + index[k]] += value[k] * unknowns[j];
        }
      }
      system.diagonal.set(diagonal);
      system.begin();
      while (!system.isFactored) system.factor(slice);
      system.solve(product);
      expect([...product]).toEqual(Array.from(unknowns, (unknown) => expect.closeTo(unknown, 8)));
    }
  },
);

describe("the barrier", () => {
  test("comes near the simplex's optimum, with duals that bound it from below", () => {
    for (const problem of seeds(40).map((seed) => drawProblem(seed, 20 + 3 * seed, 10 + 2 * seed))) {
      const simplex = new Simplex(problem);
      expect(simplex.solve(Infinity)).toBe("optimal");
      const { status, values, duals } = solveByBarrier(problem);
      const margin = 2e-3 * (1 + Math.abs(simplex.objective));
      expect(status).toBe("solved");
      expect(isFeasible(problem, values, 0.1)).toBe(true);
      expect(Math.abs(objectiveOf(problem, values) - simplex.objective)).toBeLessThan(margin);
      const bound = new DualCertificate(problem).bound(duals, problem, values);
      expect(bound).toBeLessThan(simplex.objective + 1e-9);
      expect(bound).toBeGreaterThan(simplex.objective - margin);
    }
  });

  test("ends in the middle of an optimal face, and exactly on the bounds that bind", () => {
    const variables = [real(0, 1, 1), real(0, 1, 1), real(0, 1, 2)];
    const { values } = solveByBarrier(problemOf({ variables, rows: [atLeast([1, 1, 1], 1)] }));
    expect([...values]).toEqual([expect.closeTo(0.5, 3), expect.closeTo(0.5, 3), 0]);
  });

  test("takes free and fixed variables, and rows that repeat", () => {
    const variables = [real(-Infinity, Infinity, 1), real(2, 2, 1), real(0, Infinity, 3)];
    const rows = [equal([1, 1, 1], 1), equal([2, 2, 2], 2), atLeast([-1, 0, 1], 3)];
    expect([...solveByBarrier(problemOf({ variables, rows })).values]).toEqual(
      [-2, 2, 1].map((x) => expect.closeTo(x, 3)),
    );
  });

  test.each([
    ["infeasible", [real(0, 9, 1), real(0, 9)], [atMost([1, 1], 1), atLeast([1, 1], 2)]],
    ["unbounded", [real(0, Infinity, -1), real(0, Infinity)], [atMost([1, -1], 1)]],
  ])("gives up on an LP that is %s", (_, variables, rows) => {
    expect(solveByBarrier(problemOf({ variables, rows })).status).toBe("failed");
  });
});
