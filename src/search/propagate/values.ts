// Which value to try first for a variable, given the domains as they stand.
import type { Int } from "../../model/int.js";
import { clamp } from "../../model/problem.js";
import type { Propagator } from "../../presolve/propagator.js";
import type { Random } from "../random.js";

/** `guide` rounds a given point to the nearest, and `guideAtRandom` up with the chance of its fraction. */
export type ValueRule = "locks" | "cheap" | "dear" | "up" | "random" | "guide" | "guideAtRandom";

const FAR = 1e9;

function toward(direction: number, lower: number, upper: number): number {
  const end = direction > 0 ? upper : lower;
  return Math.abs(end) < FAR ? end : clamp(0, lower, upper);
}

export function preferredValue(
  domains: Propagator,
  variable: Int,
  rule: ValueRule,
  guide: Float64Array | undefined,
  random: Random,
): number {
  const { columns, cost, isInteger, rowLower, rowUpper } = domains.problem;
  const lower = domains.lower[variable];
  const upper = domains.upper[variable];
  // Only rows that can still be violated resist a direction.
  let upLocks = 0;
  let downLocks = 0;
  for (let k = columns.start[variable]; k < columns.start[variable + 1]; k++) {
    const row = columns.index[k];
    const mayOverflow = domains.most(row) > rowUpper[row] + 1e-9 ? 1 : 0;
    const mayFallShort = domains.least(row) < rowLower[row] - 1e-9 ? 1 : 0;
    upLocks += columns.value[k] > 0 ? mayOverflow : mayFallShort;
    downLocks += columns.value[k] > 0 ? mayFallShort : mayOverflow;
  }
  domains.work += 8 + 2 * (columns.start[variable + 1] - columns.start[variable]);

  const nearZero = clamp(0, lower, upper);

  if (downLocks === 0 && cost[variable] >= 0 && lower > -FAR) return lower;
  if (upLocks === 0 && cost[variable] <= 0 && upper < FAR) return upper;
  if (guide && !Number.isNaN(guide[variable])) {
    if (!isInteger[variable]) return clamp(guide[variable], lower, upper);
    return clamp(Math.floor(guide[variable] + (rule === "guideAtRandom" ? random.float() : 0.5)), lower, upper);
  }
  if (!isInteger[variable] || upper - lower > 1000)
    return cost[variable] === 0 ? nearZero : toward(-cost[variable], lower, upper);
  if (rule === "up") return upper - lower === 1 ? upper : toward(-cost[variable], lower, upper);
  if (rule === "random") return lower + random.below(upper - lower + 1);
  if (rule !== "locks" && cost[variable] !== 0)
    return toward(rule === "dear" ? cost[variable] : -cost[variable], lower, upper);
  if (downLocks !== upLocks) return toward(downLocks - upLocks, lower, upper);
  return toward(-cost[variable] || (rule === "locks" ? 1 : -1), lower, upper);
}
