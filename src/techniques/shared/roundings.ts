// From a fractional point to whole integers, by propagation or by the search by conflicts.
import type { Task } from "../../lp/highs/job.js";
import { sortedIndices } from "../../model/indices.js";
import { countLocks } from "../../model/locks.js";
import type { Propagator } from "../../presolve/propagator.js";
import { LearningSearch } from "../../search/learning/learning-search.js";
import { type FixingStyle, fixAndPropagate } from "../../search/propagate/fix-and-propagate.js";
import type { Context } from "../context.js";
import { counting, usualSeconds } from "./effort.js";
import { repairRounding } from "./elastic-repair.js";
import { complete, fractionOf, hasContinuous, isPromising } from "./points.js";

/** Rounds each integer the way that no row resists, as with a switch for a flow. Undefined if one has no such way. */
export function roundUnresisted(context: Context, guide: Float64Array): Float64Array | undefined {
  const { isInteger } = context.problem;
  const locks = countLocks(context.problem);
  context.count(2 * context.size, 0);
  const values = guide.slice();
  for (let j = 0; j < values.length; j++) {
    if (!isInteger[j]) continue;
    if (fractionOf(guide[j]) < 1e-9) values[j] = Math.round(guide[j]);
    else if (locks[2 * j] > 0 && locks[2 * j + 1] > 0) return undefined;
    else values[j] = locks[2 * j] === 0 ? Math.floor(guide[j]) : Math.ceil(guide[j]);
  }
  return values;
}

/** Continuous variables stay at the guide's values, for an LP or a local search to adjust. */
export function* roundByPropagation(
  context: Context,
  domains: Propagator,
  guide: Float64Array,
  isRandom: boolean,
): Task<Float64Array> {
  const { random } = context;
  const style: FixingStyle = {
    order: isRandom && random.float() < 0.3 ? "model" : "guide",
    value: isRandom ? "guideAtRandom" : "guide",
    onConflict: isRandom && random.float() < 0.5 ? "backtrack" : "repair",
    guide,
  };
  return yield* counting(context, domains, fixAndPropagate(domains, style, random));
}

/**
 * Sets the binaries that the guide puts above `threshold`, highest first, and leaves the rest of the point to an LP.
 * Returns whether that gave a solution.
 */
export function* roundByLearning(
  context: Context,
  guide: Float64Array,
  threshold: number,
  technique: string,
): Task<boolean> {
  const { problem } = context;
  const { lower, upper, isInteger } = problem;
  const isWholeAlready = guide.every((value, j) => !isInteger[j] || fractionOf(value) < 1e-9);
  if (isWholeAlready && context.submit(guide, technique)) return true;
  const search = new LearningSearch(problem, context.tolerance / 2, "integers");
  const isBinary = (j: number): boolean => upper[j] - lower[j] === 1;
  search.branching.reorder(sortedIndices(guide.map((value, j) => (isBinary(j) ? lower[j] - value : 1))));
  search.branching.phases.set(
    guide.map((value, j) => (isInteger[j] ? Math.floor(value + (isBinary(j) ? 1 - threshold : 0.5)) : value)),
  );
  const patience = (3e6 + 50 * context.size) * (context.hasSolution ? 1 : 5);
  context.count(5 * context.size, 1);
  yield* counting(context, search, search.settle(patience));
  const values = search.values();
  const isWhole = search.outcome !== "searching" && search.outcome !== "exhausted";
  const outcome = isWhole ? yield* complete(context, values, technique, 2 * usualSeconds(context)) : "unknown";
  if (outcome === "solution") return true;
  context.suggestStart(values, technique);
  const isWorthRepair = outcome === "infeasible" && hasContinuous(problem) && isPromising(context, values);
  return isWorthRepair && (yield* repairRounding(context, values, technique));
}
