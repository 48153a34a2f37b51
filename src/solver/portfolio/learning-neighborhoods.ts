// Large neighbourhoods of the incumbent, solved by the search by conflicts. A round costs far less than one by HiGHS.
import type { Task } from "../../lp/job.js";
import { AdaptiveShare } from "../../lp/large-neighborhoods.js";
import { NEIGHBORHOODS } from "../../lp/neighborhoods.js";
import type { Bounds } from "../../lp/subproblem.js";
import { objectiveOf } from "../../model/problem.js";
import { restrict } from "../../presolve/presolve.js";
import { postsolve } from "../../presolve/undo.js";
import { LearningSearch } from "../../search/learning/learning-search.js";
import { cutoffBelow } from "../../search/objective.js";
import { orderVariables } from "../../search/propagate/orders.js";
import type { Arena } from "./arena.js";
import { runUntilRestart } from "./learning.js";

const CONFLICTS_PER_RESTART = 40;

export function* learnInNeighborhoods(arena: Arena): Task {
  if (!arena.problem.isInteger.includes(1)) return;
  const kinds = NEIGHBORHOODS.map((neighborhood) => ({ neighborhood, share: new AdaptiveShare(arena.problem) }));
  for (let round = 0; ; round++, yield) {
    const { neighborhood, share } = kinds[round % kinds.length];
    const { best } = arena;
    if (!best || !neighborhood.applies(arena)) continue;
    const allowed = 1e6 + 20 * arena.size;
    const used = yield* improveWithin(
      arena,
      neighborhood.bounds(arena, best.values, share.value),
      best.values,
      allowed,
    );
    share.update({ status: used < allowed ? "optimal" : "limit", seconds: used }, allowed);
  }
}

/** Returns the work that the search took. */
function* improveWithin(
  arena: Arena,
  { lower, upper }: Bounds,
  start: Float64Array,
  allowedWork: number,
): Task<number> {
  const { random } = arena;
  const restricted = restrict(arena.problem, lower, upper, arena.tolerance);
  arena.count(restricted?.work ?? 4 * arena.size, 1);
  if (!restricted || restricted.hasRay) return 0;
  const { problem, undo } = restricted;
  const search = new LearningSearch(problem, arena.tolerance / 2);
  let guide: Float64Array = Float64Array.from(undo.kept, (j) => start[j]);
  search.branching.reorder(orderVariables(problem, random.below(2) ? "guide" : "random", guide, random));
  search.limitObjective(cutoffBelow(arena.problem, arena.objective));
  let isImproved = false;
  while (search.outcome !== "exhausted" && search.work < allowedWork) {
    search.branching.phases.set(guide);
    yield* runUntilRestart(arena, search, CONFLICTS_PER_RESTART);
    if (search.outcome === "solution") {
      guide = search.values();
      isImproved = true;
      search.limitObjective(cutoffBelow(arena.problem, objectiveOf(problem, guide)));
    } else search.restart();
  }
  if (isImproved) arena.submit(postsolve(undo, guide), "relearning");
  return search.work;
}
