// Our own branch and bound on the whole problem, from the relaxation's basis: a source of proofs, and of solutions.
import { ConfirmedLp } from "../lp/confirmed-lp.js";
import { Forecast } from "../lp/forecast.js";
import type { Task } from "../lp/highs/job.js";
import { SMALL_SIZE } from "../model/problem.js";
import { isWellScaled } from "../presolve/well-scaled.js";
import { pruningLevel, targetBelow } from "../proof/optimality.js";
import type { Context } from "./context.js";
import { lpWorkLeft } from "./shared/effort.js";
import { plantTree, searchTree, solveDirectly } from "./shared/exact.js";
import { hasIntegers } from "./shared/points.js";
import type { Technique } from "./technique.js";

/** A tree that is forecast to need this many times the time left earns nothing by its progress, or by waiting. */
const HOPELESS = 20;
/** Early forecasts are often far too long, so it is not given up before it has had this share of the time left. */
const TRIAL_SHARE = 0.5;
/** Within this share of the bound the other techniques have little left to gain, so even such a tree gets their time. */
const NEAR_BOUND = 0.02;

function isNearBound({ objective, bound }: Context): boolean {
  return objective - bound < NEAR_BOUND * Math.abs(objective);
}

export const branchAndBound: Technique = {
  name: "branch and bound",
  family: "lp",
  problem: "presolved",
  isSingle: true,
  passes: 5,
  start(context) {
    const { problem, given } = context;
    if (!hasIntegers(given.problem)) return undefined;
    let workDone = 0;
    let workToProof = Infinity;
    const isOnTrial = (): boolean => workDone < TRIAL_SHARE * lpWorkLeft(context);
    const isWithinReach = (): boolean => workToProof < HOPELESS * lpWorkLeft(context);
    function* search(): Task {
      const lp = new ConfirmedLp(problem);
      if (context.relaxation?.basis) lp.simplex.loadBasis(context.relaxation.basis);
      const tree = plantTree(context, problem, lp);
      const forecast = new Forecast();
      let last = { bound: Infinity, closedShare: 0 };
      yield* searchTree(context, tree, () => {
        const { bound, closedShare } = tree;
        workDone = tree.work;
        forecast.note(workDone, bound);
        const level = pruningLevel(problem, targetBelow(problem, context.objective));
        workToProof = Math.min(forecast.effortTo(level), workDone * (1 / closedShare - 1));
        const progress = context.hasSolution
          ? (bound - last.bound) / (level - last.bound)
          : closedShare - last.closedShare;
        if (progress > 0 && isWithinReach()) context.noteProofProgress(progress);
        last = { bound, closedShare };
      });
      // Postsolve's round-off can make the gate refuse an optimum that it accepts in the user's own variables.
      if (!tree.isProved && context !== given && !isWellScaled(given.problem)) yield* solveDirectly(given);
    }
    return {
      task: search(),
      // A small problem need not wait for a relaxation, and an unbounded one never gets one.
      isReady: () => context.relaxation?.basis !== undefined || context.size < SMALL_SIZE,
      isCumulative: () => !context.hasSolution || isOnTrial() || isWithinReach() || isNearBound(context),
      isUrgent: () => workToProof < lpWorkLeft(context),
    };
  },
};
