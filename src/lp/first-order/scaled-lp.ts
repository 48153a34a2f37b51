// A relaxation with its rows and columns equilibrated (Ruiz), so that the largest entry of each is near 1.
import type { Int } from "../../model/int.js";
import type { Problem, SparseMatrix } from "../../model/problem.js";

const MOST_PASSES = 8;
/** Lines whose largest entries are within this factor of 1 are good enough. */
const CLOSE_ENOUGH = 1.5;

export interface ScaledLp {
  readonly variableCount: Int;
  readonly rowCount: Int;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly columns: SparseMatrix;
  /** An original value is the scaled one times its column's scale, and an original dual the same by its row's. */
  readonly columnScale: Float64Array;
  readonly rowScale: Float64Array;
  readonly work: number;
}

export function scaleLp(problem: Problem): ScaledLp {
  const { variableCount, rowCount } = problem;
  const { start, index } = problem.columns;
  const columns: SparseMatrix = { start, index, value: problem.columns.value.slice() };
  const columnScale = new Float64Array(variableCount).fill(1);
  const rowScale = new Float64Array(rowCount).fill(1);
  let passes = 1;
  while (passes <= MOST_PASSES && equilibrate(columns, columnScale, rowScale)) passes++;
  return {
    variableCount,
    rowCount,
    cost: times(problem.cost, columnScale),
    lower: over(problem.lower, columnScale),
    upper: over(problem.upper, columnScale),
    rowLower: times(problem.rowLower, rowScale),
    rowUpper: times(problem.rowUpper, rowScale),
    columns,
    columnScale,
    rowScale,
    work: 2 * passes * (index.length + variableCount + rowCount),
  };
}

export function times(values: Float64Array, factors: Float64Array): Float64Array {
  const products = values.slice();
  for (let k = 0; k < products.length; k++) products[k] *= factors[k];
  return products;
}

function over(values: Float64Array, divisors: Float64Array): Float64Array {
  const quotients = values.slice();
  for (let k = 0; k < quotients.length; k++) quotients[k] /= divisors[k];
  return quotients;
}

/** Divides each line by the root of its largest entry. Returns false, doing nothing, if that would gain little. */
function equilibrate(
  { start, index, value }: SparseMatrix,
  columnScale: Float64Array,
  rowScale: Float64Array,
): boolean {
  const columnFactor = new Float64Array(columnScale.length);
  const rowFactor = new Float64Array(rowScale.length);
  for (let j = 0; j < columnScale.length; j++) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      const size = Math.abs(value[k]);
      if (size > columnFactor[j]) columnFactor[j] = size;
      if (size > rowFactor[index[k]]) rowFactor[index[k]] = size;
    }
  }
  if (Math.max(toFactors(columnFactor), toFactors(rowFactor)) <= CLOSE_ENOUGH) return false;
  for (let j = 0; j < columnScale.length; j++) {
    columnScale[j] *= columnFactor[j];
    for (let k = start[j]; k < start[j + 1]; k++) value[k] *= columnFactor[j] * rowFactor[index[k]];
  }
  for (let row = 0; row < rowScale.length; row++) rowScale[row] *= rowFactor[row];
  return true;
}

/** Turns each line's largest entry into its factor, and returns the furthest that one was from 1. */
function toFactors(largest: Float64Array): number {
  let furthest = 1.0;
  for (let line = 0; line < largest.length; line++) {
    const size = largest[line] || 1;
    furthest = Math.max(furthest, size, 1 / size);
    largest[line] = 1 / Math.sqrt(size);
  }
  return furthest;
}
