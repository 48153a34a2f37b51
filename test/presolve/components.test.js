import { expect, test } from "vitest";
import { withoutSmallComponents } from "../../src/lp/components.js";
import { isFeasible } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";
import { ProblemBuilder } from "../../src/model/problem-builder.js";
import { presolve } from "../../src/presolve/presolve.js";
import { postsolve } from "../../src/presolve/undo.js";
import { runHere } from "../../src/solver/run-here.js";
import { findComponents } from "../../src/structure/components.js";
import { atLeast, atMost, binary, equal, problemOf } from "../classic/helpers.js";
import { marketSplit, oracle, requestFor, transport } from "../engines/helpers.js";
import { drawProblem, seeds } from "../lp/support.js";

/** The problems side by side, with no row in common. */
function together(parts) {
  const builder = new ProblemBuilder();
  for (const { variableCount, rowCount, lower, upper, cost, isInteger, rowLower, rowUpper, rows } of parts) {
    const variables = Array.from({ length: variableCount }, (_, j) =>
      builder.addVariable(lower[j], upper[j], cost[j], isInteger[j] === 1),
    );
    for (let own = 0; own < rowCount; own++) {
      const row = builder.addRow(rowLower[own], rowUpper[own]);
      for (let k = rows.start[own]; k < rows.start[own + 1]; k++)
        builder.addEntry(row, variables[rows.index[k]], rows.value[k]);
    }
  }
  return builder.build();
}

const reduce = (problem) => finish(withoutSmallComponents(finish(presolve(problem, 1e-7))));
const sumOfOptima = (parts) => parts.reduce((sum, part) => sum + oracle(part).objective, 0);

test("variables are in one component if a chain of rows joins them", () => {
  const rows = [atMost([1, 0, 0, 1, 0, 0], 1), atLeast([0, 1, 1, 0, 0, 0], 1), equal([0, 0, 0, 1, 0, 1], 1)];
  expect(findComponents(problemOf({ variables: Array(6).fill(binary()), rows }))).toEqual([[0, 3, 5], [1, 2], [4]]);
});

test("small components are solved to their optima, and leave nothing", () => {
  for (const seed of seeds(10)) {
    const parts = [transport(3, 5, seed), drawProblem(seed, 25, 15, 0.7), drawProblem(seed + 50, 20, 12, 1)];
    const problem = together(parts);
    const reduced = reduce(problem);
    expect(reduced.problem.variableCount).toBe(0);
    const values = postsolve(reduced.undo, new Float64Array(0));
    expect(isFeasible(problem, values, 1e-6)).toBe(true);
    expect(objectiveOf(problem, values)).toBeCloseTo(sumOfOptima(parts), 5);
    expect(reduced.problem.offset).toBeCloseTo(objectiveOf(problem, values), 6);
  }
});

test("a component that is not proved stays, and the others become part of the offset", () => {
  const [hard, easy] = [marketSplit(), transport(3, 5)];
  const alone = finish(presolve(hard, 1e-7)).problem;
  const { problem } = reduce(together([easy, hard]));
  expect([problem.variableCount, problem.rowCount]).toEqual([alone.variableCount, alone.rowCount]);
  expect(problem.offset - alone.offset).toBeCloseTo(oracle(easy).objective, 6);
});

test("many components are proved together, where one tree would not end", () => {
  const parts = seeds(40).map((seed) => transport(4, 6, seed));
  const outcome = runHere(requestFor(together(parts), { engine: "local", stepLimit: 50_000 }));
  expect(outcome.status).toBe("optimal");
  expect(outcome.objective).toBeCloseTo(sumOfOptima(parts), 5);
});
