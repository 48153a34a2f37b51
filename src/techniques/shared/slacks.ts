// The elastic form of a problem: the rows that a point violates get slack variables, whose sum is to be minimised.
import { findViolations } from "../../model/check.js";
import { inUsualShape, type Problem, sizeOf, transpose } from "../../model/problem.js";
import { typicalCost } from "../../search/objective.js";
import type { Context } from "../context.js";

/** The problem with slacks, to be minimised, on the rows that `values` violates, and a solution of it. */
export function withSlacks(
  context: Context,
  values: Float64Array,
  weights: Float64Array,
): { elastic: Problem; start: Float64Array } {
  const { problem } = context;
  const { variableCount, columns, rows } = problem;
  const violations = findViolations(problem, values, context.tolerance).filter(({ kind }) => kind === "row");
  const count = variableCount + violations.length;
  const entryCount = columns.start[variableCount];
  const extend = <Values extends Float64Array | Int32Array | Uint8Array>(
    source: ArrayLike<number>,
    target: Values,
  ): Values => {
    target.set(source);
    return target;
  };
  const wider = {
    start: extend(columns.start, new Int32Array(count + 1)),
    index: extend(columns.index, new Int32Array(entryCount + violations.length)),
    value: extend(columns.value, new Float64Array(entryCount + violations.length)),
  };
  // The binaries keep a trace of their cost, or they would be set at random: doubling the objective counts as one row.
  const cost = new Float64Array(count);
  const objectiveSize = problem.cost.reduce((sum, price, j) => sum + Math.abs(price * values[j]), typicalCost(problem));
  for (let j = 0; j < variableCount; j++) {
    if (problem.isInteger[j] && problem.upper[j] - problem.lower[j] === 1) cost[j] = problem.cost[j] / objectiveSize;
  }
  const start = extend(values, new Float64Array(count));
  violations.forEach(({ index: row, value, amount }, k) => {
    const coefficients = rows.value.subarray(rows.start[row], rows.start[row + 1]);
    const scale = coefficients.reduce((sum, entry) => sum + Math.abs(entry), 0) / coefficients.length || 1;
    wider.start[variableCount + k + 1] = entryCount + k + 1;
    wider.index[entryCount + k] = row;
    wider.value[entryCount + k] = value > problem.rowUpper[row] ? -1 : 1;
    cost[variableCount + k] = weights[row]++ / Math.max(1, Math.min(scale, amount));
    start[variableCount + k] = amount;
  });
  context.count(5 * sizeOf(problem), 0);
  const elastic = inUsualShape({
    variableCount: count,
    rowCount: problem.rowCount,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    cost,
    offset: 0,
    lower: extend(problem.lower, new Float64Array(count)),
    upper: extend(problem.upper, new Float64Array(count).fill(Infinity)),
    isInteger: extend(problem.isInteger, new Uint8Array(count)),
    columns: wider,
    rows: transpose(wider, problem.rowCount),
  });
  return { elastic, start };
}
