// Small things that many techniques do with a point.
import { scoped } from "../../kernels/scope.js";
import { Completion } from "../../lp/completion.js";
import type { Task } from "../../lp/highs/job.js";
import { isFeasible } from "../../model/check.js";
import { perProblem } from "../../model/per-problem.js";
import { clamp, LARGE_SIZE, objectiveOf, type Problem } from "../../model/problem.js";
import { liftIntegers } from "../../search/lift-integers.js";
import type { Context } from "../context.js";
import { countingLp, usualSeconds, within } from "./effort.js";

const FAR_BELOW = 0.3;

export const hasIntegers = perProblem(({ isInteger }: Problem): boolean => isInteger.includes(1));
export const hasContinuous = perProblem(({ isInteger }: Problem): boolean => isInteger.includes(0));

/** Whether the problem is mixed, and small enough for an LP to be tried on one guess of the integers after another. */
export function suitsManyLps({ problem, size }: Context): boolean {
  return hasContinuous(problem) && hasIntegers(problem) && size <= LARGE_SIZE;
}

export function fractionOf(value: number): number {
  return Math.abs(value - Math.round(value));
}

export function isWhole({ isInteger }: Problem, values: Float64Array): boolean {
  return values.every((value, j) => !isInteger[j] || fractionOf(value) < 1e-9);
}

export function holds(context: Context, values: Float64Array): boolean {
  context.count(2 * context.size, 0);
  return isFeasible(context.problem, values, context.tolerance);
}

/** Whether there is no incumbent, or the point's objective is far below it. */
export function isPromising({ problem, best }: Context, values: Float64Array): boolean {
  return !best || objectiveOf(problem, values) < best.objective - FAR_BELOW * Math.abs(best.objective);
}

/** How long to wait for the continuous values of a rounding. One far below the incumbent is worth a longer wait. */
export function secondsForRounding(context: Context, rounded: Float64Array): number {
  return (context.hasSolution && isPromising(context, rounded) ? 5 : 2) * usualSeconds(context);
}

/** An LP solver's tolerances are not ours, so what the gate refuses goes to the local searches to be repaired. */
export function submitOrRepair(context: Context, values: Float64Array, technique: string): boolean {
  const { isInteger } = context.problem;
  const whole = values.map((value, j) => (isInteger[j] ? Math.round(value) : value));
  const isAccepted = context.submit(whole, technique);
  if (!isAccepted) context.suggestStart(whole, technique);
  return isAccepted;
}

/**
 * Where the incumbent has moved on from `base`, makes the same change to it, so that both gains are kept.
 * Returns whether that gave a solution.
 */
export function submitOnTop(context: Context, base: Float64Array, changed: Float64Array, technique: string): boolean {
  const { best, problem } = context;
  if (!best || best.values === base) return false;
  const merged = best.values.slice();
  for (let j = 0; j < merged.length; j++) {
    if (Math.abs(changed[j] - base[j]) > 1e-9) merged[j] = changed[j];
  }
  const isBetter = objectiveOf(problem, merged) < Math.min(best.objective, objectiveOf(problem, changed));
  return isBetter && holds(context, merged) && context.submit(merged, technique);
}

/** Solves for the continuous variables, with the integers of `values` held, and submits the result. */
export function* complete(
  context: Context,
  values: Float64Array,
  technique: string,
  seconds: number,
  kept?: Completion,
): Task<"solution" | "infeasible" | "unknown"> {
  if (!hasContinuous(context.problem)) return context.submit(values, technique) ? "solution" : "infeasible";
  const completion = kept ?? new Completion(context.problem);
  const completing = countingLp(context, completion, completion.complete(values), within(seconds));
  const outcome = yield* kept ? completing : scoped(completing);
  if (outcome === undefined) context.heavyStart = { values, technique };
  if (typeof outcome !== "object") return outcome ?? "unknown";
  if (!context.submitVertex(outcome, technique)) return "unknown";
  const lifted = liftIntegers(context.problem, outcome);
  context.count(2 * context.size, 0);
  if (lifted) context.submit(lifted, technique);
  return "solution";
}

/** The warm start at first, and otherwise the point nearest zero, in later episodes partly the cheapest or random. */
export function firstPoint(context: Context, episode: number): Float64Array {
  const { problem, random } = context;
  const { lower, upper, cost } = problem;
  const given = episode < 2 ? context.warmStart : undefined;
  const kind = episode === 0 ? 0 : random.below(4);
  if (kind === 1 && context.nearMiss) return context.nearMiss.values;
  if (kind <= 1 && !given) return new Float64Array(problem.variableCount);
  return lower.map((_, j) => {
    if (given && !Number.isNaN(given[j])) return given[j];
    let value = 0;
    if (kind === 2 && cost[j] !== 0) value = cost[j] > 0 ? lower[j] : upper[j];
    if (kind === 3 && random.float() < 0.1) value = lower[j] + random.float() * (upper[j] - lower[j]);
    return clamp(Math.abs(value) < 1e9 ? value : 0, lower[j], upper[j]);
  });
}

/** A solution of the relaxation, or more often one of the tree's, which is tighter and seldom the same twice. */
export function drawFractional({ relaxation, treePoint, random }: Context): Float64Array | undefined {
  return treePoint && random.float() < 0.75 ? treePoint : relaxation?.values;
}
