// Bound strengthening: a row with one unfixed variable becomes a bound on it. That may fix the variable, which then
// leaves its other rows, and so on to a fixed point.
import { clamp, type Problem } from "../../model/problem.js";
import { AccurateSum, EPSILON } from "../../presolve/round-off.js";

export interface Domains {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Rows that the bounds now imply. */
  readonly isRetired: Uint8Array;
  readonly infeasible: boolean;
}

/** Level 0 only looks for crossed bounds and violated empty rows; level 1 is level 0 when a variable is continuous. */
export function strengthenBounds(problem: Problem, level: number, tolerance: number): Domains {
  const { rowCount, rows, columns } = problem;
  const domains = {
    lower: problem.lower.slice(),
    upper: problem.upper.slice(),
    isRetired: new Uint8Array(rowCount),
    infeasible: true,
  };
  if (hasEmptyRange(problem.lower, problem.upper, 0)) return domains;
  if (hasEmptyRange(problem.rowLower, problem.rowUpper, 2 * tolerance)) return domains;

  const { lower, upper } = domains;
  const enabled = level === 2 || (level === 1 && problem.isInteger.every((flag, j) => flag || lower[j] === upper[j]));
  const unfixedCount = new Int32Array(rowCount);
  const boundError = new Float64Array(problem.variableCount);
  const queue: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (!enabled || lower[rows.index[k]] < upper[rows.index[k]]) unfixedCount[row]++;
    }
    if (unfixedCount[row] <= (enabled ? 1 : 0)) queue.push(row);
  }
  for (const row of queue) {
    const outcome = retireRow(problem, domains, boundError, row, tolerance);
    if (outcome === "infeasible") return domains;
    if (outcome === undefined) continue;
    for (let k = columns.start[outcome]; k < columns.start[outcome + 1]; k++) {
      if (--unfixedCount[columns.index[k]] === 1) queue.push(columns.index[k]);
    }
  }
  return { ...domains, infeasible: false };
}

function hasEmptyRange(lower: Float64Array, upper: Float64Array, slack: number): boolean {
  return lower.some((bound, k) => bound > upper[k] + slack || bound === Infinity || upper[k] === -Infinity);
}

/**
 * Folds a row with at most one unfixed variable into the bounds. Returns the variable, if this fixes it.
 * `boundError` holds the round-off in each variable's bounds, which a proof of infeasibility must exceed.
 */
function retireRow(
  problem: Problem,
  domains: Domains,
  boundError: Float64Array,
  row: number,
  tolerance: number,
): number | "infeasible" | undefined {
  const { start, index, value } = problem.rows;
  const { lower, upper } = domains;
  const fixed = new AccurateSum().start(0);
  let inheritedError = 0;
  let unfixedEntry = -1;
  for (let k = start[row]; k < start[row + 1]; k++) {
    inheritedError += Math.abs(value[k]) * boundError[index[k]];
    if (lower[index[k]] < upper[index[k]]) unfixedEntry = k;
    else fixed.add(value[k], lower[index[k]]);
  }
  const fixedActivity = fixed.value;
  if (!Number.isFinite(fixedActivity)) return undefined;
  domains.isRetired[row] = 1;
  const least = problem.rowLower[row] - fixedActivity;
  const most = problem.rowUpper[row] - fixedActivity;
  const errorOf = (rest: number): number =>
    Number.isFinite(rest) ? fixed.error + inheritedError + 6 * EPSILON * (Math.abs(fixedActivity) + Math.abs(rest)) : 0;
  const loosestLeast = least - tolerance - errorOf(least);
  const loosestMost = most + tolerance + errorOf(most);
  if (unfixedEntry < 0) return loosestLeast > 0 || loosestMost < 0 ? "infeasible" : undefined;

  const j = index[unfixedEntry];
  const coefficient = value[unfixedEntry];
  const [loosestLower, loosestUpper] = dividedRange(loosestLeast, loosestMost, coefficient);
  const [newLower, newUpper] = problem.isInteger[j]
    ? [Math.ceil(loosestLower) + 0, Math.floor(loosestUpper)]
    : dividedRange(least, most, coefficient);
  if (loosestLower > upper[j] || loosestUpper < lower[j]) return "infeasible";
  if (problem.isInteger[j] && newLower > newUpper) return "infeasible";
  if (!problem.isInteger[j]) boundError[j] = Math.max(errorOf(least), errorOf(most)) / Math.abs(coefficient);
  if (newLower < Infinity) lower[j] = clamp(newLower, lower[j], upper[j]);
  if (newUpper > -Infinity) upper[j] = clamp(newUpper, lower[j], upper[j]);
  return lower[j] === upper[j] ? j : undefined;
}

function dividedRange(least: number, most: number, divisor: number): [number, number] {
  return divisor > 0 ? [least / divisor + 0, most / divisor + 0] : [most / divisor + 0, least / divisor + 0];
}
