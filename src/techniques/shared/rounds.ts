import { scoped } from "../../kernels/scope.js";
import type { Task } from "../../lp/highs/job.js";
import type { Activity } from "../technique.js";

/** For a technique that works in short rounds, each on a sub-problem of its own, whose kernels go with it. */
export function inRounds(round: (count: number) => Task, isReady: () => boolean): Activity {
  let isAmidRound = false;
  function* rounds(): Task {
    for (let count = 0; ; count++, yield) {
      isAmidRound = true;
      yield* scoped(round(count));
      isAmidRound = false;
    }
  }
  return { task: rounds(), isReady, isAmidRound: () => isAmidRound };
}
