// Rounding by the search by conflicts, which gets through rows that are too tight for propagation and repair.
import { sortedIndices } from "../model/indices.js";
import { keepAlive } from "../model/keep-alive.js";
import { objectiveOf, sizeOf } from "../model/problem.js";
import { LearningSearch } from "../search/learning/learning-search.js";
import type { LpContext } from "./context.js";
import { counting } from "./counting.js";
import { repairRounding } from "./elastic.js";
import type { Task } from "./job.js";
import { complete } from "./polish.js";
import { usualSeconds } from "./subproblem.js";

const FAR_BELOW = 0.3;

/** Sets the binaries that the guide puts above `threshold`, highest first, and leaves the rest of the point to an LP. */
export function* roundByLearning(
  context: LpContext,
  guide: Float64Array,
  threshold: number,
  technique: string,
): Task<boolean> {
  const { problem } = context;
  const { lower, upper, isInteger } = problem;
  const search = keepAlive(problem, new LearningSearch(problem, context.tolerance / 2, "integers"));
  const isBinary = (j: number): boolean => upper[j] - lower[j] === 1;
  search.branching.reorder(sortedIndices(guide.map((value, j) => (isBinary(j) ? lower[j] - value : 1))));
  search.branching.phases.set(
    guide.map((value, j) => (isInteger[j] ? Math.floor(value + (isBinary(j) ? 1 - threshold : 0.5)) : value)),
  );
  const patience = (1e7 + 100 * sizeOf(problem)) * (isPromising(context, guide) ? 3 : 1);
  yield* counting(context, search, search.settle(patience));
  const values = search.values();
  const isWhole = search.outcome !== "searching" && search.outcome !== "exhausted";
  if (isWhole && (yield* complete(context, values, technique, 2 * usualSeconds(context)))) return true;
  context.suggestStart(values, technique);
  const isWorthMending = isWhole && isInteger.includes(0) && isPromising(context, guide);
  return isWorthMending && (yield* repairRounding(context, values, technique));
}

/** Whether there is no incumbent, or the guide's objective is far below it. */
export function isPromising({ problem, best }: LpContext, guide: Float64Array): boolean {
  return !best || objectiveOf(problem, guide) < best.objective - FAR_BELOW * Math.abs(best.objective);
}
