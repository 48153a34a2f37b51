import type { Task } from "../../lp/highs/job.js";
import type { Search, Solution } from "../../search/search.js";
import type { Context } from "../context.js";
import { offerInterval, runFor } from "./effort.js";
import { holds } from "./points.js";

/** Runs a search that manages itself: passes on what it finds, and hands it the incumbent when it falls behind. */
export function* followSearch(context: Context, search: Search, technique: string): Task {
  let followed: Solution | undefined;
  let submitted = Infinity;
  const submit = (): void => {
    if (search.bestObjective >= Math.min(submitted, context.objective)) return;
    submitted = search.bestObjective;
    context.submit(search.bestValues(), technique);
  };
  context.onEnd(technique, submit);
  for (let hasProgressed = false; !search.proof; yield) {
    const { best } = context;
    if (best && best !== followed && best.objective < search.bestObjective && !hasProgressed) {
      followed = best;
      if (holds(context, best.values)) search.adopt(best.values, best.objective, true);
    }
    const before = search.bestObjective;
    yield* runFor(context, search, best ? offerInterval(context.size) : context.size);
    hasProgressed = search.bestObjective < before;
    submit();
    if (!context.hasSolution && search.bestObjective === Infinity) {
      const { violatedRows, values } = search.nearMiss();
      context.noteNearMiss(violatedRows, () => values);
    }
  }
}
