// Benders's decomposition, for a first solution where continuous variables decide which integers will do. The search by
// conflicts proposes integers, and where an LP cannot complete them, its proof of that becomes a row for the next proposal.
import { scoped } from "../kernels/scope.js";
import { fixing } from "../lp/completion.js";
import { ConfirmedLp } from "../lp/confirmed-lp.js";
import { type Cut, withCuts } from "../lp/cuts/cut.js";
import type { Task } from "../lp/highs/job.js";
import type { Box } from "../proof/certificates.js";
import type { Context } from "./context.js";
import { integersOf } from "./neighborhoods/freeing.js";
import { countingLp } from "./shared/effort.js";
import { luby } from "./shared/luby.js";
import { firstPoint, isWhole, submitOrRepair, suitsManyLps } from "./shared/points.js";
import { settleByConflicts } from "./shared/roundings.js";
import type { Technique } from "./technique.js";

const NAME = "benders";
/** Times Luby's factor. Then the cuts go, as they slow each proposal, and another start is tried. */
const PROPOSALS_PER_EPISODE = 25;
/** A coefficient of a cut that is this share of its violation is noise. */
const NOISE = 1e-9;

export const benders: Technique = {
  name: NAME,
  family: "lp",
  problem: "presolved",
  passes: 10,
  start: (context) => (suitsManyLps(context) ? { task: episodes(context) } : undefined),
};

function* episodes(context: Context): Task {
  if (context.hasSolution) return;
  const lp = new ConfirmedLp(context.problem);
  for (let episode = 0; !context.hasSolution; episode++) {
    const cuts: Cut[] = [];
    let guide = (episode % 2 === 1 && context.relaxation?.values) || firstPoint(context, episode);
    for (let left = PROPOSALS_PER_EPISODE * luby(episode); left > 0 && !context.hasSolution; left--, yield) {
      const { values } = yield* scoped(settleByConflicts(context, withCuts(context.problem, cuts), guide, 0.5));
      if (!(yield* completeLoosely(context, lp, values, cuts))) break;
      guide = lp.values.slice();
      if (isWhole(context.problem, guide)) submitOrRepair(context, guide, NAME);
    }
  }
}

/**
 * Holds the integers at `values`. While that leaves the LP infeasible, adds a cut and lets go of the integers that are to
 * blame, so that one proposal shows all its faults. Returns whether the LP ends solved.
 */
function* completeLoosely(context: Context, lp: ConfirmedLp, values: Float64Array, cuts: Cut[]): Task<boolean> {
  const { problem } = context;
  const box = fixing(problem, values, (j) => problem.isInteger[j] === 1);
  for (; ; yield) {
    const verdict = yield* countingLp(context, lp, lp.solve(box, Infinity), () => !context.hasSolution);
    if (verdict !== "infeasible") return verdict === "solved";
    const cut = feasibilityCut(lp, box);
    const blamed = cut.index.filter((j, k) =>
      cut.value[k] > 0 ? box.lower[j] > problem.lower[j] : box.upper[j] < problem.upper[j],
    );
    if (blamed.length === 0) return false;
    cuts.push(cut);
    for (const j of blamed) [box.lower[j], box.upper[j]] = [problem.lower[j], problem.upper[j]];
  }
}

/** From the certificate of an LP that is infeasible within `box`. Every point of the box violates it by 1 or more. */
export function feasibilityCut({ problem, certificate, excess }: ConfirmedLp, { lower, upper }: Box): Cut {
  const { reducedCosts } = certificate;
  const index = integersOf(problem).filter((j) => Math.abs(reducedCosts[j]) > NOISE * excess);
  const value = Float64Array.from(index, (j) => reducedCosts[j] / excess);
  const least = index.reduce((sum, j, k) => sum + value[k] * (value[k] > 0 ? lower[j] : upper[j]), 0);
  return { index, value, side: least - 1, isLocal: false };
}
