import type { Task } from "../../lp/highs/job.js";
import { integerCount } from "../../model/problem.js";
import type { PivotSearch } from "../../search/pivots/pivot-search.js";
import type { Context } from "../context.js";
import { countingLp } from "./effort.js";

/** Moves from `start` for some thirty passes over the problem, or until it stalls. False if it cannot start there. */
export function* descendByPivots(context: Context, search: PivotSearch, start: Float64Array): Task<boolean> {
  if (!(yield* countingLp(context, search, search.load(start)))) return false;
  const end = search.work + 1e6 + 30 * context.size;
  const patience = 3 + integerCount(search.problem) / 2;
  for (let stalls = 0; search.work < end && stalls < patience; ) {
    stalls = (yield* countingLp(context, search, search.move())) ? 0 : stalls + 1;
  }
  return true;
}
