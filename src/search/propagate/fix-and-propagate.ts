// Builds a point by fixing one variable at a time and propagating. A conflict is met by the other value, then by
// backtracking or a repair walk, and is otherwise left in the point, for a local search to mend.
import type { Pausing } from "../../model/pausing.js";
import { sizeOf } from "../../model/problem.js";
import type { Propagator } from "../../presolve/propagator.js";
import type { Random } from "../random.js";
import { type OrderRule, orderVariables } from "./orders.js";
import { RepairWalk } from "./repair-walk.js";
import { preferredValue, type ValueRule } from "./values.js";

export interface FixingStyle {
  readonly order: OrderRule;
  readonly value: ValueRule;
  readonly onConflict: "repair" | "backtrack" | "ignore";
  /** The passes over the problem after which conflicts are ignored. Some time later, nothing propagates either. */
  readonly care?: number;
  /** The point for the `guide` rules; NaN where it has no opinion. */
  readonly guide?: Float64Array;
}

const USUAL_CARE = 15;
const MORE_PASSES_WITH_PROPAGATION = 30;
const LEAST_WORK = 100_000;
const WORK_BETWEEN_PAUSES = 100_000;

/** Excludes a value that failed. An integer keeps the larger side of it; a continuous variable tries the far end. */
export function decideOtherwise(domains: Propagator, variable: number, failed: number): boolean {
  const lower = domains.lower[variable];
  const upper = domains.upper[variable];
  const goesUp = upper - failed > failed - lower;
  if (domains.problem.isInteger[variable]) {
    return goesUp ? domains.decide(variable, failed + 1, upper) : domains.decide(variable, lower, failed - 1);
  }
  const end = goesUp ? upper : lower;
  return Math.abs(end) < 1e9 && domains.decide(variable, end, end);
}

export function* fixAndPropagate(domains: Propagator, style: FixingStyle, random: Random): Pausing<Float64Array> {
  const { problem, lower, upper } = domains;
  domains.reset(problem.lower, problem.upper);
  const order = orderVariables(problem, style.order, style.guide, random);
  domains.work += 15 * problem.variableCount;
  const pass = sizeOf(problem) + LEAST_WORK;
  const careLimit = domains.work + (style.care ?? USUAL_CARE) * pass;
  const propagationLimit = careLimit + MORE_PASSES_WITH_PROPAGATION * pass;
  const walk = new RepairWalk(domains, random);
  /** Position in the order, trail size and value of each decision that still has an alternative. */
  const decisions: number[] = [];
  let nextPause = domains.work + WORK_BETWEEN_PAUSES;
  let retries = 0;

  for (let position = 0; position < order.length; ) {
    if (domains.work >= nextPause) {
      nextPause = domains.work + WORK_BETWEEN_PAUSES;
      yield;
    }
    const j = order[position];
    if (lower[j] === upper[j]) {
      position++;
      retries = 0;
      continue;
    }
    const value = preferredValue(domains, j, style.value, style.guide, random);
    if (domains.work >= propagationLimit) {
      domains.setDomain(j, value, value, false);
      continue;
    }
    const mark = domains.trailSize;
    if (domains.decide(j, value, value)) {
      if (style.onConflict === "backtrack" && problem.isInteger[j]) decisions.push(position, mark, value);
      continue;
    }
    domains.undoTo(mark);
    if (retries++ < 8 && decideOtherwise(domains, j, value)) continue;
    domains.undoTo(mark);

    let resumesAt = -1;
    while (resumesAt < 0 && decisions.length > 0 && domains.work < careLimit && problem.isInteger[j]) {
      const [earlier, earlierMark, earlierValue] = decisions.splice(-3);
      domains.undoTo(earlierMark);
      const holds = decideOtherwise(domains, order[earlier], earlierValue);
      if (!holds) domains.undoTo(earlierMark);
      if (holds || decisions.length === 0 || domains.work >= careLimit) resumesAt = earlier;
    }
    if (resumesAt >= 0) {
      position = resumesAt;
      retries = 0;
      continue;
    }
    decisions.length = 0;
    domains.narrow(j, value, value);
    const repairs = style.onConflict === "repair" && domains.work < careLimit;
    if (repairs && !domains.propagate()) {
      walk.conflicts.add(domains.conflict);
      walk.run();
    }
    // One conflict can spread to everything, so propagation past it is cut short.
    for (let conflicts = 0; conflicts < 20 && !domains.propagate(); conflicts++) {
      if (repairs) walk.conflicts.add(domains.conflict);
    }
    walk.run();
    domains.undoTo(domains.trailSize);
  }
  return lower.slice();
}
