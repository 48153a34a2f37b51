// An equality that defines a variable replaces it everywhere, and stays as a ranged row for its bounds.
// One-variable moves cannot keep an equality; after this, they keep it by construction.
import { indicesWhere, sortedIndices } from "../model/indices.js";
import { type SparseMatrix, sizeOf } from "../model/problem.js";
import { othersMoveInWholeSteps } from "./slack-columns.js";
import type { Workspace } from "./workspace.js";

/** A pivot this much smaller than the rest of its row would magnify rounding errors. */
const LEAST_PIVOT_SHARE = 1e-4;
/** A variable that stands for a sum may be expanded into this many other rows. */
const MOST_COPIES_OF_A_SUM = 5;

export interface FillLimits {
  /** The entries that one substitution may add, unless its variable stands for a sum. */
  readonly each: number;
  /** The entries that the matrix may reach. */
  readonly total: number;
}

interface Pivots {
  /** Per variable: the row that defines it, or -1, and its coefficient there. */
  readonly row: Int32Array;
  readonly coefficient: Float64Array;
  /** The most entries that the substitutions add. */
  growth: number;
}

/** One round: no chosen row holds another's pivot, so that all can be substituted at once. It ends with a sweep. */
export function substituteDefinedVariables(space: Workspace, limits: FillLimits): void {
  const pivots = choosePivots(space, limits.total - space.rows.index.length, limits.each);
  const defined = indicesWhere(space.variableCount, (j) => pivots.row[j] >= 0);
  if (defined.length === 0) return;
  const expanded = expandRows(space, pivots);
  const { rows, cost } = space;
  for (const j of defined) {
    const row = pivots.row[j];
    const multiple = cost[j] / pivots.coefficient[j];
    for (let k = rows.start[row]; k < rows.start[row + 1] && multiple !== 0; k++) {
      cost[rows.index[k]] = sumOrZero(cost[rows.index[k]], -multiple * rows.value[k]);
    }
    space.offset += multiple * space.rowUpper[row];
    space.define(j, row);
    space.widenRowByTerm(row, j, pivots.coefficient[j]);
  }
  space.sweep(expanded);
}

function choosePivots(space: Workspace, room: number, mostFill: number): Pivots {
  const { rows, rowLower, rowUpper, variableCount } = space;
  const pivots = {
    row: new Int32Array(variableCount).fill(-1),
    coefficient: new Float64Array(variableCount),
    growth: 0,
  };
  const isInChosenRow = new Uint8Array(variableCount);
  const equalities = indicesWhere(space.rowCount, (row) => rowLower[row] === rowUpper[row] && space.rowLength(row) > 1);
  const lengths = new Float64Array(equalities).map((row) => space.rowLength(row));
  space.work += sizeOf(space) + 20 * equalities.length;
  for (const position of sortedIndices(lengths)) {
    const row = equalities[position];
    const entry = bestPivot(space, row, pivots, mostFill);
    if (entry < 0 || isInChosenRow[rows.index[entry]]) continue;
    const j = rows.index[entry];
    const growth = (space.columnLength(j) - 1) * (space.rowLength(row) - 2);
    if (growth > 0 && pivots.growth + growth > room) continue;
    pivots.growth += growth;
    pivots.row[j] = row;
    pivots.coefficient[j] = rows.value[entry];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) isInChosenRow[rows.index[k]] = 1;
  }
  return pivots;
}

/** The entry of the row to pivot on, or -1. */
function bestPivot(space: Workspace, row: number, pivots: Pivots, mostFill: number): number {
  const { rows, isInteger, lower, upper } = space;
  const length = space.rowLength(row);
  let largest = 0;
  let smallest = Infinity;
  let continuousCount = 0;
  let wideCount = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.index[k];
    if (pivots.row[j] >= 0 || !space.isOpen(j)) return -1;
    largest = Math.max(largest, Math.abs(rows.value[k]));
    smallest = Math.min(smallest, Math.abs(rows.value[k]));
    continuousCount += 1 - isInteger[j];
    if (!isInteger[j] || upper[j] - lower[j] > 1) wideCount++;
  }
  let best = -1;
  let bestRank = Infinity;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.index[k];
    const size = Math.abs(rows.value[k]);
    const copies = space.columnLength(j) - 1;
    if (isInteger[j] && (continuousCount > 0 || size > smallest)) continue;
    if (size < LEAST_PIVOT_SHARE * largest && copies > 0) continue;
    const isBinary = isInteger[j] && upper[j] - lower[j] <= 1;
    // Expanding a binary would turn the rows that searches know best, such as exactly-one, into general ones.
    if (isBinary && copies > 0 && length > 2) continue;
    const isFree = lower[j] === -Infinity && upper[j] === Infinity;
    const fill = copies * (length - 2) - (isFree ? length : 1);
    const standsForSum = !isBinary && (wideCount === 1 || continuousCount === 1);
    if (fill > mostFill && !(standsForSum && copies <= MOST_COPIES_OF_A_SUM)) continue;
    const rank = fill - size / largest / 2;
    if (rank < bestRank) {
      bestRank = rank;
      best = k;
    }
  }
  if (best < 0 || !isInteger[rows.index[best]]) return best;
  return othersMoveInWholeSteps(space, row, rows.index[best], rows.value[best]) ? best : -1;
}

/** The rows with each pivot replaced by its definition. Their sides are updated in place. */
function expandRows(space: Workspace, pivots: Pivots): SparseMatrix {
  const { rows, rowLower, rowUpper } = space;
  const start = new Int32Array(space.rowCount + 1);
  const index = new Int32Array(rows.index.length + pivots.growth);
  const value = new Float64Array(index.length);
  const slotOf = new Int32Array(space.variableCount).fill(-1);
  let size = 0;
  const add = (j: number, coefficient: number): void => {
    if (slotOf[j] >= 0) value[slotOf[j]] = sumOrZero(value[slotOf[j]], coefficient);
    else {
      slotOf[j] = size;
      index[size] = j;
      value[size++] = coefficient;
    }
  };
  for (let row = 0; row < space.rowCount; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      const source = pivots.row[j];
      if (source < 0) add(j, rows.value[k]);
      if (source < 0 || source === row) continue;
      const multiple = rows.value[k] / pivots.coefficient[j];
      for (let term = rows.start[source]; term < rows.start[source + 1]; term++) {
        if (rows.index[term] !== j) add(rows.index[term], -multiple * rows.value[term]);
      }
      rowLower[row] -= multiple * rowUpper[source];
      rowUpper[row] -= multiple * rowUpper[source];
    }
    const end = size;
    size = start[row];
    for (let k = size; k < end; k++) {
      slotOf[index[k]] = -1;
      if (value[k] === 0) continue;
      index[size] = index[k];
      value[size++] = value[k];
    }
    start[row + 1] = size;
  }
  space.work += 4 * index.length;
  return { start, index, value };
}

/** What is left when two terms cancel is rounding, not a coefficient. */
function sumOrZero(a: number, b: number): number {
  const sum = a + b;
  return Math.abs(sum) <= 1e-13 * Math.abs(a) ? 0 : sum;
}
