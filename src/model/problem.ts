import type { Int } from "./int.js";
import type { Logic } from "./logic.js";
import { sharedFloat64, sharedInt32 } from "./shared-arrays.js";

/** Sparse lines (columns or rows): line `k` holds the entries from `start[k]` up to `start[k + 1]`. */
export interface SparseMatrix {
  readonly start: Int32Array;
  /** No index appears twice in a line. */
  readonly index: Int32Array;
  /** Finite and never zero. */
  readonly value: Float64Array;
}

/**
 * Minimise `cost·x + offset` subject to `rowLower <= Ax <= rowUpper` and `lower <= x <= upper`.
 * Plain data that can be posted to a worker, and is never written to once built. A missing bound is ±Infinity.
 * The bounds of an integer variable are whole numbers. Bounds may cross: the problem is then infeasible.
 */
export interface Problem {
  readonly variableCount: Int;
  readonly rowCount: Int;
  readonly cost: Float64Array;
  readonly offset: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isInteger: Uint8Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly columns: SparseMatrix;
  /** The same matrix as `columns`, by row. */
  readonly rows: SparseMatrix;
  /**
   * Only a user's own problem has any. Its rows and bounds then do not all have to hold, so only code that reads this
   * may reason from them: presolve, the LPs and the searches get the logic lowered to rows.
   */
  readonly logic?: Logic;
}

/**
 * The same arrays in an object of the one shape that the searches are compiled for. Spreading or posting a problem
 * gives it another, and V8 then drops their code.
 */
export function inUsualShape(problem: Problem): Problem {
  const { variableCount, rowCount, cost, offset, lower, upper, isInteger, rowLower, rowUpper, logic } = problem;
  const [columns, rows] = [problem.columns, problem.rows].map(({ start, index, value }) => ({ start, index, value }));
  return { variableCount, rowCount, cost, offset, lower, upper, isInteger, rowLower, rowUpper, columns, rows, logic };
}

/** In arrays that workers read without copying. */
export function inSharedMemory(problem: Problem): Problem {
  const shared = ({ start, index, value }: SparseMatrix): SparseMatrix => ({
    start: copyInto(sharedInt32(start.length), start),
    index: copyInto(sharedInt32(index.length), index),
    value: copyInto(sharedFloat64(value.length), value),
  });
  return inUsualShape({ ...problem, columns: shared(problem.columns), rows: shared(problem.rows) });
}

function copyInto<Values extends Int32Array | Float64Array>(target: Values, source: Values): Values {
  target.set(source);
  return target;
}

/** With these in place of its own. The matrix by columns stays as it is. */
export function withParts(
  { variableCount, rowCount, cost, offset, isInteger, columns }: Problem,
  lower: Float64Array,
  upper: Float64Array,
  rowLower: Float64Array,
  rowUpper: Float64Array,
  rows: SparseMatrix,
): Problem {
  // biome-ignore format: the usual shape
  return { variableCount, rowCount, cost, offset, lower, upper, isInteger, rowLower, rowUpper, columns, rows, logic: undefined };
}

export function emptyMatrix(lineCount: Int, entryCount: Int): SparseMatrix {
  return {
    start: new Int32Array(lineCount + 1),
    index: new Int32Array(entryCount),
    value: new Float64Array(entryCount),
  };
}

/** Turns columns into rows or rows into columns. Each line of the result is sorted by index. */
export function transpose(matrix: SparseMatrix, crossLineCount: Int): SparseMatrix {
  return transposeInto(matrix, emptyMatrix(crossLineCount, matrix.start[matrix.start.length - 1]));
}

/** Only for a lasting matrix: V8 does not count shared memory towards its next collection, so it would pile up. */
export function sharedTranspose(matrix: SparseMatrix, crossLineCount: number): SparseMatrix {
  const entryCount = matrix.start[matrix.start.length - 1];
  const start = sharedInt32(crossLineCount + 1);
  return transposeInto(matrix, { start, index: sharedInt32(entryCount), value: sharedFloat64(entryCount) });
}

/** `result` must be all zeros, and have room. */
function transposeInto(matrix: SparseMatrix, result: SparseMatrix): SparseMatrix {
  const { start, index, value } = result;
  const lineCount = matrix.start.length - 1;
  const crossLineCount = start.length - 1;
  for (let k = 0, end = matrix.start[lineCount]; k < end; k++) start[matrix.index[k] + 1]++;
  for (let line = 0; line < crossLineCount; line++) start[line + 1] += start[line];
  const next = start.slice(0, crossLineCount);
  for (let line = 0; line < lineCount; line++) {
    for (let k = matrix.start[line]; k < matrix.start[line + 1]; k++) {
      const slot = next[matrix.index[k]]++;
      index[slot] = line;
      value[slot] = matrix.value[k];
    }
  }
  return result;
}

export function nonzeroCount(problem: Problem): Int {
  return problem.columns.start[problem.variableCount];
}

export function integerCount({ isInteger }: Problem): Int {
  let count = 0;
  for (let j = 0; j < isInteger.length; j++) count += isInteger[j];
  return count;
}

/** What one pass over the problem costs, in units of work. */
export function sizeOf(problem: Problem): number {
  return nonzeroCount(problem) + problem.variableCount + problem.rowCount;
}

/** Below this size, presolving a problem or handing all of it to HiGHS is quick. */
export const SMALL_SIZE = 20_000;
/** Above this size, presolving a problem or finding its structure takes a good part of a second. */
export const LARGE_SIZE = 100_000;

export function objectiveOf(problem: Problem, values: Float64Array): number {
  let sum = 0.0;
  for (let j = 0; j < problem.variableCount; j++) sum += problem.cost[j] * values[j];
  return sum + problem.offset;
}

export function clamp(value: number, lower: number, upper: number): number {
  if (value < lower) return lower;
  return Math.min(value, upper);
}

/** The value nearest to this one that the variable's integrality and bounds allow, or 0 where it is semi-continuous. */
export function nearestInDomain({ isInteger, lower, upper, logic }: Problem, j: number, value: number): number {
  const nearest = clamp(isInteger[j] ? Math.round(value) : value, lower[j], upper[j]) + 0;
  if (!logic?.isSemi[j]) return nearest;
  return lower[j] > upper[j] || Math.abs(value) < Math.abs(value - nearest) ? 0 : nearest;
}
