import type { Task } from "../../lp/highs/job.js";
import type { LearningSearch } from "../../search/learning/learning-search.js";
import type { Context } from "../context.js";

/** Runs the search by conflicts until it has an outcome, or has met so many more conflicts. */
export function* runUntilRestart(context: Context, search: LearningSearch, conflicts: number): Task {
  for (const last = search.conflicts + conflicts; ; yield) {
    const [workBefore, stepsBefore] = [search.work, search.steps];
    search.run(context.slice, context.stepsLeft, last);
    context.count(search.work - workBefore, search.steps - stepsBefore);
    if (search.outcome !== "searching" || search.conflicts >= last) return;
  }
}
