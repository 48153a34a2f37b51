import { expect, test } from "vitest";
import { CliqueTable } from "../../src/presolve/cliques.js";
import { EXACTLY_ONE, literalOf, valueFor, variableOf } from "../../src/presolve/row-cliques.js";
import { Random } from "../../src/search/random.js";
import { atMost, binary, problemOf } from "../classic/helpers.js";
import { drawModel, feasiblePoints, runs, TOLERANCE, toProblem } from "./exact.js";

const tableOf = (count, rows) =>
  new CliqueTable(problemOf({ variables: Array(count).fill(binary()), rows }), TOLERANCE);
const on = (j) => literalOf(j, 1);
const neighborsOf = (table, literal) => Array.from(table.found.slice(0, table.findNeighbors(literal)).sort());

test("every clique, stated or grown, holds at every feasible point", () => {
  let grown = 0;
  for (let seed = 0; seed < runs(600); seed++) {
    const model = drawModel(new Random(seed), { mostVariables: 8, binaryShare: 0.9 });
    const points = feasiblePoints(model);
    const table = new CliqueTable(toProblem(model), TOLERANCE);
    const { count, start, literals, kind } = table.cliques;
    for (let clique = 0; clique < count; clique++) {
      const stated = literals.slice(start[clique], start[clique + 1]);
      table.found.set(stated);
      const maximal = table.found.slice(0, table.extend(stated.length, new Float64Array(table.found.length)));
      grown += maximal.length - stated.length;
      for (const point of points) {
        const trueCount = (list) => list.filter((literal) => point[variableOf(literal)] === valueFor(literal)).length;
        if (trueCount(maximal) > 1 || (kind[clique] === EXACTLY_ONE && trueCount(stated) !== 1))
          expect.fail(`seed ${seed}`);
      }
    }
  }
  expect(grown).toBeGreaterThan(100);
});

test("a knapsack row gives the pairs that do not fit, and no others", () => {
  const table = tableOf(5, [atMost([7, 6, -5, 4, 1], 5)]);
  expect(neighborsOf(table, on(0))).toEqual([on(1), literalOf(2, 0), on(3)]);
  expect(neighborsOf(table, on(3))).toEqual([on(0)]);
  expect([table.areNeighbors(on(1), literalOf(2, 0)), table.areNeighbors(on(1), on(3))]).toEqual([true, false]);
});

test("a triangle of edges at one half gives a clique cut, lifted by a literal at zero", () => {
  const edges = [0, 1, 2, 3].flatMap((a) =>
    [0, 1, 2, 3].slice(0, a).map((b) =>
      atMost(
        [0, 1, 2, 3].map((j) => +(j === a || j === b)),
        1,
      ),
    ),
  );
  const table = tableOf(4, edges);
  const cutsAt = (...values) =>
    table.findViolated(Float64Array.from(values), 0.01, 1e4).map((cut) => Array.from(cut.sort()));
  expect(cutsAt(0.5, 0.5, 0.5, 0)).toEqual([[0, 1, 2, 3].map(on)]);
  expect(cutsAt(0.5, 0.25, 0.25, 0)).toEqual([]);
});
