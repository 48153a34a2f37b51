import { perProblem } from "../model/per-problem.js";
import type { Problem } from "../model/problem.js";

/** The step that the objective moves in when only integers have costs and those share a measure; else 0. */
export const objectiveStep = perProblem(({ cost, isInteger, variableCount }): number => {
  let step = 0;
  let largest = 0;
  for (let j = 0; j < variableCount; j++) {
    if (cost[j] === 0) continue;
    if (!isInteger[j]) return 0;
    largest = Math.max(largest, Math.abs(cost[j]));
    let remainder = Math.abs(cost[j]);
    if (step > 0 && isMultiple(remainder, step)) continue;
    while (remainder > 1e-11 * largest) [step, remainder] = [remainder, step % remainder];
    if (step < 1e-7 * largest) return 0;
  }
  for (let j = 0; j < variableCount; j++) if (cost[j] !== 0 && !isMultiple(cost[j], step)) return 0;
  return step;
});

function isMultiple(value: number, step: number): boolean {
  return Math.abs(value) > step / 2 && Math.abs(value / step - Math.round(value / step)) < 1e-9;
}

/** The geometric mean of the nonzero costs, which outliers such as penalties hardly move; 1 with none. */
export const typicalCost = perProblem(({ cost }): number => {
  let logSum = 0;
  let count = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0) continue;
    logSum += Math.log(Math.abs(cost[j]));
    count++;
  }
  return Math.exp(logSum / Math.max(1, count));
});

/** The objective with every variable at its cheaper bound, whatever the rows say. */
export function trivialBound({ cost, lower, upper, offset, variableCount }: Problem): number {
  let bound = offset;
  for (let j = 0; j < variableCount; j++) if (cost[j] !== 0) bound += cost[j] * (cost[j] > 0 ? lower[j] : upper[j]);
  return bound;
}

/** The least gain on `objective` that is more than rounding. */
export function leastGain(objective: number): number {
  return Number.isFinite(objective) ? 1e-9 * Math.abs(objective) + 1e-12 : 0;
}

/** Whether some cost is so small beside the others that an LP solver may take it for zero, and misjudge the optimum. */
export const hasNegligibleCosts = perProblem(({ cost }): boolean => {
  const largest = cost.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return cost.some((value) => value !== 0 && Math.abs(value) < 1e-6 * Math.min(1, largest));
});

/** The objective that a search should ask for next: one step better, or better by enough not to creep. */
export function cutoffBelow(problem: Problem, objective: number): number {
  const step = objectiveStep(problem);
  return objective - Math.max(0.99 * step, 1e-5 * Math.abs(objective), step > 0 ? 0 : 1e-3 * typicalCost(problem));
}
