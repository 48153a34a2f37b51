// From a fractional point to solutions: rounding with propagation, and RENS, which lets HiGHS choose the rounding.
import { clamp, integerCount, SMALL_SIZE, sizeOf } from "../model/problem.js";
import type { Propagator } from "../presolve/propagator.js";
import { type FixingStyle, fixAndPropagate } from "../search/propagate/fix-and-propagate.js";
import type { LpContext } from "./context.js";
import { counting } from "./counting.js";
import type { Task } from "./job.js";
import { complete } from "./polish.js";
import { solveSubproblem, submitOrMend, usualSeconds } from "./subproblem.js";

export const WHOLE_TOLERANCE = 1e-6;

/** With more left free, RENS on all but a small problem is as hard as the problem itself. */
const MOST_FREE_SHARE = 0.6;

export function fractionOf(value: number): number {
  return Math.abs(value - Math.round(value));
}

/** Continuous variables stay at the guide's values, for an LP or a local search to adjust. */
export function* roundIntegers(
  context: LpContext,
  domains: Propagator,
  guide: Float64Array,
  isRandom: boolean,
): Task<Float64Array> {
  const { random } = context;
  const style: FixingStyle = {
    order: isRandom && random.float() < 0.3 ? "model" : "guide",
    value: isRandom ? "guideAtRandom" : "guide",
    onConflict: isRandom && random.float() < 0.5 ? "backtrack" : "repair",
    guide,
  };
  return yield* counting(context, domains, fixAndPropagate(domains, style, random));
}

export function* roundAndComplete(
  context: LpContext,
  domains: Propagator,
  guide: Float64Array,
  isRandom: boolean,
  technique: string,
): Task<boolean> {
  const rounded = yield* roundIntegers(context, domains, guide, isRandom);
  if (yield* complete(context, rounded, technique, 2 * usualSeconds(context))) return true;
  if (context.problem.isInteger.includes(0)) context.suggestStart(rounded, technique);
  return false;
}

/**
 * Fixes the integers that are whole in `guide` and bounds the others to their two neighbours. A share of
 * `looseness` stays free instead, for when that leaves no solution.
 */
export function* rens(
  context: LpContext,
  guide: Float64Array,
  looseness: number,
  seconds: number,
): Task<"infeasible" | "other"> {
  const { problem, random } = context;
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  for (let j = 0; j < problem.variableCount; j++) {
    if (!problem.isInteger[j] || random.float() < looseness) continue;
    const isWhole = fractionOf(guide[j]) < 0.01;
    lower[j] = clamp(isWhole ? Math.round(guide[j]) : Math.floor(guide[j]), problem.lower[j], problem.upper[j]);
    upper[j] = clamp(isWhole ? Math.round(guide[j]) : Math.ceil(guide[j]), problem.lower[j], problem.upper[j]);
  }
  const freeCount = problem.isInteger.reduce((count, isInteger, j) => count + +(isInteger && lower[j] < upper[j]), 0);
  if (freeCount > MOST_FREE_SHARE * integerCount(problem) && sizeOf(problem) > SMALL_SIZE) return "other";
  const onSolution = (values: Float64Array): void => void submitOrMend(context, values, "rens");
  const answer = yield* solveSubproblem(context, {
    problem,
    lower,
    upper,
    method: "mip",
    seconds,
    gap: 1e-4,
    onSolution,
  });
  return answer.status === "infeasible" ? "infeasible" : "other";
}
