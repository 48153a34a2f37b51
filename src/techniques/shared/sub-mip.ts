// Solves a problem within narrower bounds, by our own branch and bound or by HiGHS. What the bounds fix is taken out first.

import { scoped } from "../../kernels/scope.js";
import { ConfirmedLp } from "../../lp/confirmed-lp.js";
import { ask, type Task } from "../../lp/highs/job.js";
import { BranchAndBound, FOR_PROOF, HASTY } from "../../lp/tree/branch-and-bound.js";
import { objectiveOf, type Problem, sizeOf } from "../../model/problem.js";
import { pointWithin, restrict } from "../../presolve/presolve.js";
import { postsolve } from "../../presolve/undo.js";
import type { Box } from "../../proof/certificates.js";
import { cutoffBelow } from "../../search/objective.js";
import type { Context } from "../context.js";
import type { PartOutcome } from "./adaptive-share.js";
import { countingLp, LP_WORK_PER_SECOND, within } from "./effort.js";

/** On anything larger, HiGHS does not get through its presolve and first LP in the time. */
export const HIGHS_SIZE_PER_SECOND = 80_000;

/** Cuts come only after this share of the time has gone to a plain tree, or they would use up a short search. */
const PLAIN_TREE_SHARE = 0.15;

export interface SubMip extends Box {
  readonly problem: Problem;
  readonly solver: "own" | "highs";
  readonly seconds: number;
  /** Whether our own search is to dive for a quick gain, instead of cutting and branching towards the optimum. */
  readonly isHasty?: boolean;
  /** Only solutions below this are of interest. */
  readonly target: number;
  /** A solution within the bounds, if one is known. */
  readonly start?: Float64Array;
  /** Given each better solution, in the variables of `problem`. Returns whether it is feasible. */
  onSolution(values: Float64Array): boolean;
}

export function solveSubMip(context: Context, subMip: SubMip): Task<PartOutcome> {
  return scoped(restrictAndSolve(context, subMip));
}

function* restrictAndSolve(context: Context, subMip: SubMip): Task<PartOutcome> {
  const { problem, lower, upper, start, seconds } = subMip;
  const restricted = restrict(problem, lower, upper, context.tolerance, subMip.solver === "own");
  context.count(restricted?.work ?? 4 * sizeOf(problem), 1);
  if (!restricted || restricted.hasRay) return { isFinished: true, used: 0 };
  const { problem: small, undo } = restricted;
  let { target } = subMip;
  const smallStart = start && pointWithin(restricted, start);
  const offer = (values: Float64Array): boolean => {
    const objective = objectiveOf(small, values);
    const isFeasible = objective >= target || subMip.onSolution(postsolve(undo, values));
    if (isFeasible) target = Math.min(target, cutoffBelow(problem, objective));
    return isFeasible;
  };
  if (subMip.solver === "own" || small.variableCount === 0) {
    const solved = new ConfirmedLp(small);
    if (smallStart) solved.simplex.startAt(smallStart);
    const search = new BranchAndBound(
      small,
      { target: () => target, offer, guide: () => smallStart },
      solved,
      subMip.isHasty ? HASTY : { ...FOR_PROOF, plainTreeWork: PLAIN_TREE_SHARE * seconds * LP_WORK_PER_SECOND },
    );
    yield* countingLp(context, search, search.run(), within(seconds));
    const used = search.work / (seconds * LP_WORK_PER_SECOND);
    return { isFinished: used < 1, isStuckAtRoot: !search.isUnderWay, used };
  }
  if (sizeOf(small) > HIGHS_SIZE_PER_SECOND * seconds) return { isFinished: false, used: 1 };
  const job = {
    problem: small,
    method: "mip",
    isHasty: true,
    seconds: Math.min(seconds, Math.max(0.02, context.secondsLeft - 0.05)),
    gap: 1e-5,
    start: smallStart,
    seed: context.random.below(1e6),
  } as const;
  const answer = yield* ask(job, offer);
  if (answer.values) offer(answer.values);
  return { isFinished: answer.status !== "limit" && answer.status !== "failed", used: answer.seconds / seconds };
}
