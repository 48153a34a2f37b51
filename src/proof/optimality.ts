// What "no better solution" means in floating point: the margin of `optimal`, and the use of an objective that moves
// in whole steps.
import { perProblem } from "../model/per-problem.js";
import type { Problem } from "../model/problem.js";

const ABSOLUTE_GAP = 1e-6;
const RELATIVE_GAP = 4 * Number.EPSILON;

const absoluteGap = perProblem(({ cost }): number => {
  let largest = 0;
  for (let j = 0; j < cost.length; j++) largest = Math.max(largest, Math.abs(cost[j]));
  return ABSOLUTE_GAP * Math.min(1, largest);
});

/** A bound this close to `objective` makes it optimal. */
export function optimalityMargin(problem: Problem, objective: number): number {
  return absoluteGap(problem) + RELATIVE_GAP * Math.abs(objective);
}

/** Whether a checked bound falls short of the objective at `values` only by the round-off of an LP's solution. */
export function confirmsOptimum(problem: Problem, values: Float64Array, objective: number, bound: number): boolean {
  let magnitude = 0;
  for (let j = 0; j < values.length; j++) magnitude += Math.abs(problem.cost[j] * values[j]);
  return objective - bound <= optimalityMargin(problem, objective) / 2 + 1e-13 * magnitude;
}

/** The step that the objective moves in when only integers have costs and those share a measure; else 0. */
export const objectiveStep = perProblem(({ cost, isInteger, variableCount }: Problem): number => {
  let step = 0.0;
  let largest = 0.0;
  for (let j = 0; j < variableCount; j++) {
    if (cost[j] === 0) continue;
    if (!isInteger[j]) return 0;
    largest = Math.max(largest, Math.abs(cost[j]));
    let remainder = Math.abs(cost[j]);
    if (step > 0 && isMultiple(remainder, step, 1e-9)) continue;
    while (remainder > 1e-11 * largest) {
      const divisor = remainder;
      remainder = step % divisor;
      step = divisor;
    }
    if (step < 1e-7 * largest) return 0;
  }
  // The remainders have gathered round-off, which the largest cost divides away.
  if (step > 0) step = largest / Math.round(largest / step);
  for (let j = 0; j < variableCount; j++) if (cost[j] !== 0 && !isMultiple(cost[j], step, 1e-15)) return 0;
  return step;
});

function isMultiple(value: number, step: number, precision: number): boolean {
  const steps = Math.abs(value / step);
  return steps > 0.5 && Math.abs(steps - Math.round(steps)) <= precision * steps;
}

function stepMargin(step: number, objective: number, offset: number): number {
  return 1e-5 * step + 1e-13 * (Math.abs(objective) + Math.abs(offset));
}

/** The next value at or above `bound` that the objective can take. */
export function roundBoundUp(problem: Problem, bound: number): number {
  const step = objectiveStep(problem);
  if (step === 0 || !Number.isFinite(bound)) return bound;
  const { offset } = problem;
  return Math.max(bound, offset + step * Math.ceil((bound - offset - stepMargin(step, bound, offset)) / step));
}

/** Where no point is cheaper than the result, none is cheaper than `target` either. */
export function pruningLevel(problem: Problem, target: number): number {
  const step = objectiveStep(problem);
  if (step === 0 || !Number.isFinite(target)) return target;
  const { offset } = problem;
  const stepBelow = offset + step * (Math.ceil((target - offset) / step) - 1);
  return Math.min(target, stepBelow + 2 * stepMargin(step, target, offset));
}

/** What a solution must be below to be worth finding, beside one with this objective. */
export function targetBelow(problem: Problem, objective: number): number {
  return Number.isFinite(objective) ? objective - optimalityMargin(problem, objective) / 2 : objective;
}
