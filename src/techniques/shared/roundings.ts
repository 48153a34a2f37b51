// From a fractional point to whole integers, by propagation or by the search by conflicts.
import { kernel, scoped } from "../../kernels/scope.js";
import type { Task } from "../../lp/highs/job.js";
import { sortedIndices } from "../../model/indices.js";
import { countLocks } from "../../model/locks.js";
import type { Pausing } from "../../model/pausing.js";
import type { Problem } from "../../model/problem.js";
import { Propagator } from "../../presolve/propagator.js";
import { LearningSearch } from "../../search/learning/learning-search.js";
import { FixAndPropagate, type FixingStyle } from "../../search/propagate/fix-and-propagate.js";
import type { Context } from "../context.js";
import { counting, forkRandom } from "./effort.js";
import { repairRounding } from "./elastic-repair.js";
import { complete, fractionOf, hasContinuous, isPromising, isWhole, secondsForRounding } from "./points.js";

const USUAL_CARE = 15;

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
export function* roundByPropagation(context: Context, guide: Float64Array, isRandom: boolean): Task<Float64Array> {
  const { random } = context;
  const domains = kernel(Propagator, context.problem, context.tolerance);
  const style: FixingStyle = {
    order: isRandom && random.float() < 0.3 ? "model" : "guide",
    value: isRandom ? "guideAtRandom" : "guide",
    onConflict: isRandom && random.float() < 0.5 ? "backtrack" : "repair",
  };
  return yield* fixAndPropagate(context, domains, style, USUAL_CARE, guide);
}

export function fixAndPropagate(
  context: Context,
  domains: Propagator,
  style: FixingStyle,
  care: number,
  guide?: Float64Array,
): Task<Float64Array> {
  function* fixAll(): Pausing<Float64Array> {
    const fixing = kernel(FixAndPropagate, domains, style, forkRandom(context), care, guide);
    while (!fixing.run(context.slice)) yield;
    return domains.lower.slice();
  }
  return scoped(counting(context, domains, fixAll()));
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
  if (isWhole(problem, guide) && context.submit(guide, technique)) return true;
  const { values, isSettled } = yield* scoped(settleByConflicts(context, problem, guide, threshold));
  const outcome = isSettled
    ? yield* complete(context, values, technique, secondsForRounding(context, values))
    : "unknown";
  if (outcome === "solution") return true;
  context.suggestStart(values, technique);
  const isWorthRepair = outcome === "infeasible" && hasContinuous(problem) && isPromising(context, values);
  return isWorthRepair && (yield* repairRounding(context, values, technique));
}

/** `problem` is the context's own, or that with more rows. Unless it is settled, the point may violate any of them. */
export function* settleByConflicts(
  context: Context,
  problem: Problem,
  guide: Float64Array,
  threshold: number,
): Task<{ values: Float64Array; isSettled: boolean }> {
  const { lower, upper, isInteger } = problem;
  const search = kernel(LearningSearch, problem, context.tolerance / 2, "integers");
  const isBinary = (j: number): boolean => upper[j] - lower[j] === 1;
  search.branching.reorder(sortedIndices(guide.map((value, j) => (isBinary(j) ? lower[j] - value : 1))));
  search.branching.phases.set(
    guide.map((value, j) => (isInteger[j] ? Math.floor(value + (isBinary(j) ? 1 - threshold : 0.5)) : value)),
  );
  const patience = (3e6 + 50 * context.size) * (context.hasSolution ? 1 : 5);
  context.count(5 * context.size, 1);
  function* settle(): Pausing {
    for (; search.outcome === "searching" && search.work < patience; yield) search.run(2 * context.slice, Infinity);
  }
  yield* counting(context, search, settle());
  return { values: search.values(), isSettled: search.outcome !== "searching" && search.outcome !== "exhausted" };
}
