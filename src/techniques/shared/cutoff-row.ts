import { withCuts } from "../../lp/cuts/cut.js";
import { indicesWhere } from "../../model/indices.js";
import type { Problem } from "../../model/problem.js";
import { objectiveStep } from "../../proof/optimality.js";

/** With a row that holds the objective to the cutoff. It is in the objective's steps, if that has any, and so is whole. */
export function withCutoff(problem: Problem, cutoff: number): Problem {
  const { cost, offset, variableCount } = problem;
  const step = objectiveStep(problem);
  const index = indicesWhere(variableCount, (j) => cost[j] !== 0);
  const value = Float64Array.from(index, (j) => (step > 0 ? Math.round(cost[j] / step) : cost[j]));
  return withCuts(problem, [{ index, value, side: (cutoff - offset) / (step || 1), isLocal: false }]);
}
