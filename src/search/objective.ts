import { perProblem } from "../model/per-problem.js";
import type { Problem } from "../model/problem.js";
import { objectiveStep } from "../proof/optimality.js";

/** The geometric mean of the nonzero costs, which outliers such as penalties hardly move; 1 with none. */
export const typicalCost = perProblem(({ cost }: Problem): number => {
  let logSum = 0.0;
  let count = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0) continue;
    logSum += Math.log(Math.abs(cost[j]));
    count++;
  }
  return Math.exp(logSum / Math.max(1, count));
});

/** The least gain on `objective` that is more than rounding. */
export function leastGain(objective: number): number {
  return Number.isFinite(objective) ? 1e-9 * Math.abs(objective) + 1e-12 : 0;
}

/** The objective that a search should ask for next: one step better, or better by enough not to creep. */
export function cutoffBelow(problem: Problem, objective: number): number {
  const step = objectiveStep(problem);
  return objective - Math.max(0.99 * step, 1e-5 * Math.abs(objective), step > 0 ? 0 : 1e-3 * typicalCost(problem));
}
