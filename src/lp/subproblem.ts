// Solves a problem within narrower bounds. What the bounds fix is taken out before HiGHS sees it.
import { clamp, type Problem, sizeOf } from "../model/problem.js";
import { restrict } from "../presolve/presolve.js";
import { postsolve } from "../presolve/undo.js";
import type { LpContext } from "./context.js";
import { ask, type LpAnswer, type LpJob, type Task } from "./job.js";

/** On anything larger, branch and bound does not get through its presolve and first LP in the time. */
const MIP_SIZE_PER_SECOND = 80_000;

export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Subproblem extends Bounds, Pick<LpJob, "method" | "seconds" | "gap" | "start"> {
  readonly problem: Problem;
  /** Given each solution of a `mip`, in the variables of `problem`. */
  readonly onSolution?: (values: Float64Array) => void;
}

/** The answer's values are in the variables of `problem`. */
export function* solveSubproblem(
  context: LpContext,
  subproblem: Subproblem,
): Task<Pick<LpAnswer, "status" | "values" | "seconds" | "bound">> {
  const { problem, lower, upper, method, gap, onSolution } = subproblem;
  const restricted = restrict(problem, lower, upper, context.tolerance);
  context.count(restricted?.work ?? 4 * sizeOf(problem), 1);
  if (!restricted || restricted.hasRay)
    return { status: restricted ? "noOptimum" : "infeasible", seconds: 0, bound: -Infinity };
  const { problem: small, undo } = restricted;
  if (small.variableCount === 0) {
    const values = postsolve(undo, new Float64Array(0));
    onSolution?.(values);
    return { status: "optimal", values, seconds: 0, bound: small.offset };
  }
  if (method === "mip" && sizeOf(small) > MIP_SIZE_PER_SECOND * subproblem.seconds)
    return { status: "limit", seconds: subproblem.seconds, bound: -Infinity };
  const given = subproblem.start;
  const start = given && small.lower.map((least, j) => clamp(given[undo.kept[j]], least, small.upper[j]));
  const seconds = Math.min(subproblem.seconds, Math.max(0.02, context.secondsLeft - 0.05));
  const job = { problem: small, method, isHasty: true, seconds, gap, start, seed: context.random.below(1e6) };
  const answer = yield* ask(job, (values) => onSolution?.(postsolve(undo, values)));
  const values = answer.values && postsolve(undo, answer.values);
  if (values && method === "mip") onSolution?.(values);
  return { ...answer, values };
}

/** The problem's bounds with each variable that `isFixed` picks held at its value. */
export function fixing(problem: Problem, values: Float64Array, isFixed: (variable: number) => boolean): Bounds {
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  for (let j = 0; j < problem.variableCount; j++) {
    if (!isFixed(j)) continue;
    const value = clamp(problem.isInteger[j] ? Math.round(values[j]) : values[j], lower[j], upper[j]);
    lower[j] = value;
    upper[j] = value;
  }
  return { lower, upper };
}

/** How long one call should take: short at first, and longer as the solve goes on. */
export function usualSeconds(context: LpContext): number {
  return 0.35 + context.seconds / 20 + sizeOf(context.problem) * 1e-6;
}

/** HiGHS's tolerances are not ours, so what the gate refuses goes to the local searches to be mended. */
export function submitOrMend(context: LpContext, values: Float64Array, technique: string): boolean {
  const { isInteger } = context.problem;
  const whole = values.map((value, j) => (isInteger[j] ? Math.round(value) : value));
  const isFeasible = context.submit(whole, technique);
  if (!isFeasible) context.suggestStart(whole, technique);
  return isFeasible;
}
