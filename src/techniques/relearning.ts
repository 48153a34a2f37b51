// Large neighbourhoods of the incumbent, solved by the search by conflicts, which needs no LP.
import { kernel } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { objectiveOf } from "../model/problem.js";
import { restrict } from "../presolve/presolve.js";
import { keptValues, postsolve } from "../presolve/undo.js";
import type { Box } from "../proof/certificates.js";
import { LearningSearch } from "../search/learning/learning-search.js";
import { cutoffBelow } from "../search/objective.js";
import { orderVariables } from "../search/propagate/orders.js";
import type { Context } from "./context.js";
import { NEIGHBORHOODS } from "./neighborhoods/all.js";
import { AdaptiveShare } from "./shared/adaptive-share.js";
import { hasIntegers } from "./shared/points.js";
import { runUntilRestart } from "./shared/restarts.js";
import { inRounds } from "./shared/rounds.js";
import type { Technique } from "./technique.js";

const CONFLICTS_PER_RESTART = 40;

export const relearning: Technique = {
  name: "relearning",
  family: "walk",
  problem: "presolved",
  passes: 3,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    const kinds = NEIGHBORHOODS.map((neighborhood) => ({ neighborhood, share: new AdaptiveShare(context.problem) }));
    function* round(count: number): Task {
      const { neighborhood, share } = kinds[count % kinds.length];
      const { best } = context;
      if (!best || !neighborhood.isReady(context)) return;
      const allowed = 1e6 + 20 * context.size;
      const box = neighborhood.bounds(context, best.values, share.value);
      const used = yield* improveWithin(context, box, best.values, allowed);
      share.update({ isFinished: used < allowed, used: used / allowed });
    }
    return inRounds(round, () => context.hasSolution);
  },
};

/** Returns the work that the search took. */
function* improveWithin(
  context: Context,
  { lower, upper }: Box,
  start: Float64Array,
  allowedWork: number,
): Task<number> {
  const { random } = context;
  const restricted = restrict(context.problem, lower, upper, context.tolerance);
  context.count(restricted?.work ?? 4 * context.size, 1);
  if (!restricted || restricted.hasRay) return 0;
  const { problem, undo } = restricted;
  const search = kernel(LearningSearch, problem, context.tolerance / 2);
  let guide = keptValues(undo, start);
  search.branching.reorder(orderVariables(problem, random.below(2) ? "guide" : "random", guide, random));
  search.limitObjective(cutoffBelow(context.problem, context.objective));
  let isImproved = false;
  while (search.outcome !== "exhausted" && search.work < allowedWork) {
    search.branching.aimBelow(guide);
    yield* runUntilRestart(context, search, CONFLICTS_PER_RESTART);
    if (search.outcome === "solution") {
      guide = search.values();
      isImproved = true;
      search.limitObjective(cutoffBelow(context.problem, objectiveOf(problem, guide)));
    } else search.restart();
  }
  if (isImproved) context.submit(postsolve(undo, guide), "relearning");
  return search.work;
}
