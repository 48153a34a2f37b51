// The one definition of "feasible". It reads only the problem and the values, never a search's own state.
import { isRowActive, setExcess } from "./logic.js";
import type { Problem } from "./problem.js";

/** A bound this large cannot be met more closely than a few units in its last place. */
const BOUND_ROUNDING = 4 * Number.EPSILON;

/** Terms beyond this excuse no more round-off, or values of 1e20 would meet any row. */
const LARGEST_EXCUSED_TERMS = 1e13;

export interface Violation {
  readonly kind: "row" | "bound" | "integrality" | "set";
  /** Of the row, the variable or the ordered set. */
  readonly index: number;
  /** The row's activity, the variable's value, or the largest magnitude in the set that should be zero. */
  readonly value: number;
  readonly amount: number;
}

/** Sums with compensation, so that a small term between two big-M terms is not lost. */
export function rowActivity(problem: Problem, row: number, values: Float64Array): number {
  const { start, index, value } = problem.rows;
  let sum = 0;
  let lost = 0;
  for (let k = start[row], end = start[row + 1]; k < end; k++) {
    const term = value[k] * values[index[k]];
    const next = sum + term;
    const termPart = next - sum;
    lost += sum - (next - termPart) + (term - termPart);
    sum = next;
  }
  return sum + lost;
}

export function rowActivities(problem: Problem, values: Float64Array): Float64Array {
  const activities = new Float64Array(problem.rowCount);
  for (let row = 0; row < problem.rowCount; row++) activities[row] = rowActivity(problem, row, values);
  return activities;
}

/** What rounding the row's decimals and products can amount to. It matters only once the terms reach billions. */
export function rowRounding(problem: Problem, row: number, values: Float64Array): number {
  const { start, index, value } = problem.rows;
  let magnitude = 0;
  for (let k = start[row]; k < start[row + 1]; k++) magnitude += Math.abs(value[k] * values[index[k]]);
  return Number.EPSILON * Math.min(magnitude, LARGEST_EXCUSED_TERMS);
}

/** How far `value` lies outside its bounds; 0 when it is within the tolerance. */
function excess(value: number, lower: number, upper: number, tolerance: number): number {
  if (!Number.isFinite(value)) return Infinity;
  if (value < lower - tolerance - BOUND_ROUNDING * Math.abs(lower) || lower === Infinity) return lower - value;
  if (value > upper + tolerance + BOUND_ROUNDING * Math.abs(upper) || upper === -Infinity) return value - upper;
  return 0;
}

/** The violations in the model's order, variables first and ordered sets last, up to `limit` of them. */
export function findViolations(
  problem: Problem,
  values: Float64Array,
  tolerance: number,
  limit = Infinity,
): Violation[] {
  const { logic } = problem;
  const violations: Violation[] = [];
  for (let index = 0; index < problem.variableCount && violations.length < limit; index++) {
    const value = values[index];
    let amount = excess(value, problem.lower[index], problem.upper[index], tolerance);
    if (amount > 0 && logic?.isSemi[index]) amount = Math.min(amount, excess(value, 0, 0, tolerance));
    const fraction = problem.isInteger[index] ? Math.abs(value - Math.round(value)) : 0;
    if (amount > 0) violations.push({ kind: "bound", index, value, amount });
    else if (fraction > tolerance) violations.push({ kind: "integrality", index, value, amount: fraction });
  }
  for (let index = 0; index < problem.rowCount && violations.length < limit; index++) {
    if (!isRowActive(logic, index, values)) continue;
    const value = rowActivity(problem, index, values);
    const amount = excess(value, problem.rowLower[index], problem.rowUpper[index], tolerance);
    if (amount === 0) continue;
    const isRounding = amount < Infinity && amount <= tolerance + rowRounding(problem, index, values);
    if (!isRounding) violations.push({ kind: "row", index, value, amount });
  }
  for (let index = 0; logic && index < logic.sets.type.length && violations.length < limit; index++) {
    const amount = setExcess(logic.sets, index, values);
    if (amount > tolerance) violations.push({ kind: "set", index, value: amount, amount });
  }
  return violations;
}

export function isFeasible(problem: Problem, values: Float64Array, tolerance: number): boolean {
  return findViolations(problem, values, tolerance, 1).length === 0;
}

/** Whether the point has no use for the tolerance: what it violates a row by is round-off. */
export function meetsRowsExactly(problem: Problem, values: Float64Array): boolean {
  for (let row = 0; row < problem.rowCount; row++) {
    if (!isRowActive(problem.logic, row, values)) continue;
    const amount = excess(rowActivity(problem, row, values), problem.rowLower[row], problem.rowUpper[row], 1e-11);
    if (amount > 0 && !(amount <= 1e-11 + 16 * rowRounding(problem, row, values))) return false;
  }
  return true;
}
