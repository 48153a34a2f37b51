// The rows and the objective as sides: sums of mirrored variables (see trail.ts) with positive coefficients, each
// with a limit. Raising a bound can then only use up a side's slack.
import { sortedIndices } from "../../model/indices.js";
import { type Problem, type SparseMatrix, transpose } from "../../model/problem.js";
import { PRIVATE } from "../../model/shared-arrays.js";

export const OBJECTIVE_SIDE = 0;

/** Any two terms exclude each other, so one that is raised explains the rest. */
export const CLIQUE = 0;
/** All whole numbers, whose sums are exact. */
export const WHOLE = 1;
export const FRACTIONAL = 2;

export interface Sides {
  readonly count: number;
  /** By side, indexed by bound; the terms that can use up most slack come first. */
  readonly terms: SparseMatrix;
  /** The most slack that each term can use up. */
  readonly reaches: Float64Array;
  /** The same matrix by bound. */
  readonly occurrences: SparseMatrix;
  readonly limits: Float64Array;
  readonly kinds: Uint8Array;
}

export function sidesOf(problem: Problem, bounds: Float64Array, tolerance: number): Sides {
  const { rows, rowCount, rowLower, rowUpper, variableCount, cost } = problem;
  const limitList = [Infinity];
  /** By row, upper side first; -1 for a side that it does not have. */
  const sideOf = new Int32Array(2 * rowCount).fill(-1);
  const lengths = [cost.reduce((count, value) => count + +(value !== 0), 0)];
  for (let half = 0; half < 2 * rowCount; half++) {
    const row = half >> 1;
    const limit = half & 1 ? -rowLower[row] : rowUpper[row];
    if (limit === Infinity) continue;
    sideOf[half] = limitList.push(limit) - 1;
    lengths.push(rows.start[row + 1] - rows.start[row]);
  }
  const count = limitList.length;
  const start = new Int32Array(count + 1);
  for (let side = 0; side < count; side++) start[side + 1] = start[side] + lengths[side];
  const terms = { start, index: new Int32Array(start[count]), value: new Float64Array(start[count]) };
  const reaches = new Float64Array(start[count]);
  let filled = 0;
  const add = (j: number, coefficient: number): void => {
    terms.index[filled] = 2 * j + +(coefficient < 0);
    terms.value[filled] = Math.abs(coefficient);
    reaches[filled++] = Math.abs(coefficient) * (-bounds[2 * j] - bounds[2 * j + 1]);
  };
  for (let j = 0; j < variableCount; j++) if (cost[j] !== 0) add(j, cost[j]);
  for (let half = 0; half < 2 * rowCount; half++) {
    if (sideOf[half] < 0) continue;
    const sign = 1 - 2 * (half & 1);
    for (let k = rows.start[half >> 1]; k < rows.start[(half >> 1) + 1]; k++) add(rows.index[k], sign * rows.value[k]);
  }
  const limits = Float64Array.from(limitList);
  const kinds = new Uint8Array(count);
  for (let side = 0; side < count; side++) {
    sortByReach(terms, reaches, side);
    kinds[side] = kindOf(problem, terms, side, bounds, limits[side] + tolerance);
  }
  return { count, terms, reaches, occurrences: transpose(terms, 2 * variableCount, PRIVATE), limits, kinds };
}

const LONGEST_INSERTION_SORT = 40;

function sortByReach({ start, index, value }: SparseMatrix, reaches: Float64Array, side: number): void {
  const [first, end] = [start[side], start[side + 1]];
  let isSorted = true;
  for (let k = first + 1; k < end && isSorted; k++) isSorted = reaches[k] <= reaches[k - 1];
  if (isSorted) return;
  if (end - first > LONGEST_INSERTION_SORT) {
    const order = sortedIndices(reaches.slice(first, end).map((reach) => -reach));
    for (const field of [index, value, reaches]) {
      const unsorted = field.slice(first, end);
      for (let k = 0; k < order.length; k++) field[first + k] = unsorted[order[k]];
    }
  }
  // This also finishes what single precision left out of order.
  for (let k = first + 1; k < end; k++) {
    const [bound, coefficient, reach] = [index[k], value[k], reaches[k]];
    let hole = k;
    for (; hole > first && reaches[hole - 1] < reach; hole--) {
      index[hole] = index[hole - 1];
      value[hole] = value[hole - 1];
      reaches[hole] = reaches[hole - 1];
    }
    index[hole] = bound;
    value[hole] = coefficient;
    reaches[hole] = reach;
  }
}

function kindOf(
  { isInteger }: Problem,
  terms: SparseMatrix,
  side: number,
  bounds: Float64Array,
  limit: number,
): number {
  let slack = limit;
  let smallest = Infinity;
  let second = Infinity;
  let isWhole = true;
  let isBinary = true;
  for (let k = terms.start[side]; k < terms.start[side + 1]; k++) {
    const bound = terms.index[k];
    const coefficient = terms.value[k];
    if (!isInteger[bound >> 1]) return FRACTIONAL;
    isWhole &&= Number.isInteger(coefficient);
    isBinary &&= bounds[bound] + bounds[bound ^ 1] === -1;
    slack -= coefficient * bounds[bound];
    second = Math.min(second, Math.max(smallest, coefficient));
    smallest = Math.min(smallest, coefficient);
  }
  if (!isWhole) return FRACTIONAL;
  return isBinary && smallest + second > slack ? CLIQUE : WHOLE;
}
