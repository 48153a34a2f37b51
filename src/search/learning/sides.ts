// The rows and the objective as sides: sums of mirrored variables (see trail.ts) with positive coefficients, each
// with a limit. Raising a bound can then only use up a side's slack.

import { sortedIndices } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import { emptyMatrix, type Problem, type SparseMatrix, transpose } from "../../model/problem.js";

export const OBJECTIVE_SIDE = 0;

/** Any two terms exclude each other, so one that is raised explains the rest. */
export const CLIQUE = 0;
/** All whole numbers, whose sums are exact. */
export const WHOLE = 1;
export const FRACTIONAL = 2;

export interface Sides {
  readonly count: Int;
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
  let count = 1;
  let size = 0;
  for (let j = 0; j < variableCount; j++) if (cost[j] !== 0) size++;
  for (let row = 0; row < rowCount; row++) {
    const sideCount = (rowUpper[row] < Infinity ? 1 : 0) + (rowLower[row] > -Infinity ? 1 : 0);
    count += sideCount;
    size += sideCount * (rows.start[row + 1] - rows.start[row]);
  }
  const terms = emptyMatrix(count, size);
  const { start, index, value } = terms;
  const limits = new Float64Array(count).fill(Infinity);
  let filled = 0;
  for (let j = 0; j < variableCount; j++) if (cost[j] !== 0) setTerm(terms, filled++, j, cost[j]);
  start[1] = filled;
  // Each row's upper side, and then its lower.
  for (let half = 0, side = 1; half < 2 * rowCount; half++) {
    const row = half >> 1;
    const sign = 1 - 2 * (half & 1);
    const limit = sign < 0 ? -rowLower[row] : rowUpper[row];
    if (limit === Infinity) continue;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      setTerm(terms, filled++, rows.index[k], sign * rows.value[k]);
    limits[side++] = limit;
    start[side] = filled;
  }
  const reaches = new Float64Array(size);
  for (let k = 0; k < size; k++) reaches[k] = value[k] * (-bounds[index[k]] - bounds[index[k] ^ 1]);
  const kinds = new Uint8Array(count);
  for (let side = 0; side < count; side++) {
    sortByReach(terms, reaches, side);
    kinds[side] = kindOf(problem, terms, side, bounds, limits[side] + tolerance);
  }
  const occurrences = transpose(terms, 2 * variableCount);
  return { count, terms, reaches, occurrences, limits, kinds };
}

function setTerm({ index, value }: SparseMatrix, at: Int, j: Int, coefficient: number): void {
  index[at] = 2 * j + (coefficient < 0 ? 1 : 0);
  value[at] = Math.abs(coefficient);
}

const LONGEST_INSERTION_SORT = 40;

function sortByReach({ start, index, value }: SparseMatrix, reaches: Float64Array, side: Int): void {
  const first = start[side];
  const end = start[side + 1];
  let isSorted = true;
  for (let k = first + 1; k < end && isSorted; k++) isSorted = reaches[k] <= reaches[k - 1];
  if (isSorted) return;
  if (end - first > LONGEST_INSERTION_SORT) {
    const keys = reaches.slice(first, end);
    const bounds = index.slice(first, end);
    const coefficients = value.slice(first, end);
    for (let k = 0; k < keys.length; k++) keys[k] = -keys[k];
    const order = sortedIndices(keys);
    for (let k = 0; k < order.length; k++) {
      index[first + k] = bounds[order[k]];
      value[first + k] = coefficients[order[k]];
      reaches[first + k] = -keys[order[k]];
    }
  }
  // This also finishes what single precision left out of order.
  for (let k = first + 1; k < end; k++) {
    const bound = index[k];
    const coefficient = value[k];
    const reach = reaches[k];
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

function kindOf({ isInteger }: Problem, terms: SparseMatrix, side: Int, bounds: Float64Array, limit: number): Int {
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
