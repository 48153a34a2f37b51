import { perProblem } from "../model/per-problem.js";
import type { Problem } from "../model/problem.js";
import { typicalSize } from "../model/typical-size.js";
import { objectiveStep } from "../proof/optimality.js";

export const typicalCost = perProblem(({ cost }: Problem): number => typicalSize(cost));

/** The least gain on `objective` that is more than rounding. */
export function leastGain(objective: number): number {
  return Number.isFinite(objective) ? 1e-9 * Math.abs(objective) + 1e-12 : 0;
}

/** The objective that a search should ask for next: one step better, or better by enough not to creep. */
export function cutoffBelow(problem: Problem, objective: number): number {
  const step = objectiveStep(problem);
  return objective - Math.max(0.99 * step, 1e-5 * Math.abs(objective), step > 0 ? 0 : 1e-3 * typicalCost(problem));
}
