// An equality that defines a variable replaces it everywhere, and stays as a ranged row for its bounds.
// One-variable moves cannot keep an equality; after this, they keep it by construction.

import { sortedIndices } from "../model/indices.js";
import type { Int } from "../model/int.js";
import { sizeOf } from "../model/problem.js";
import { Expansion, type Pivots } from "./expansion.js";
import { othersMoveInWholeSteps } from "./slack-columns.js";
import type { Workspace } from "./workspace.js";

/** A pivot this much smaller than the rest of its row would magnify rounding errors. */
const LEAST_PIVOT_SHARE = 1e-4;
/** A variable that stands for a sum may be expanded into this many other rows. */
const MOST_COPIES_OF_A_SUM = 5;
const MOST_ATTEMPTS = 3;

export interface FillLimits {
  /** The entries that the matrix may reach. */
  readonly total: number;
  /** Marks the variables whose substitution would gather too much round-off. */
  readonly isUnsafe: Uint8Array;
}

/** One round: no chosen row holds another's pivot, so that all can be substituted at once. It ends with a sweep. */
export function substituteDefinedVariables(space: Workspace, limits: FillLimits): void {
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    // The last takes only pairs, so that sums which keep proving unsafe do not hold those up.
    const pivots = choosePivots(space, limits, attempt + 1 < MOST_ATTEMPTS ? space.variableCount : 2);
    const listed = new Int32Array(space.variableCount);
    let count = 0;
    for (let j = 0; j < listed.length; j++) if (pivots.row[j] >= 0) listed[count++] = j;
    if (count === 0) return;
    const defined = listed.slice(0, count);
    const expansion = new Expansion(space, pivots, limits.isUnsafe);
    if (!expansion.prepare(defined)) continue;
    expansion.commit(defined);
    return;
  }
}

function choosePivots(space: Workspace, limits: FillLimits, longestRow: Int): Pivots {
  const room = limits.total - space.rows.start[space.rowCount];
  const { rows, rowLower, rowUpper, variableCount } = space;
  const pivots: Pivots = {
    row: new Int32Array(variableCount).fill(-1),
    coefficient: new Float64Array(variableCount),
    growth: 0,
  };
  const isInChosenRow = new Uint8Array(variableCount);
  const equalities = new Int32Array(space.rowCount);
  const lengths = new Float64Array(space.rowCount);
  let count = 0;
  for (let row = 0; row < space.rowCount; row++) {
    if (rowLower[row] !== rowUpper[row] || space.rowLength(row) < 2 || space.rowLength(row) > longestRow) continue;
    equalities[count] = row;
    lengths[count++] = space.rowLength(row);
  }
  space.work += sizeOf(space) + 20 * count;
  const order = sortedIndices(lengths.slice(0, count));
  for (let rank = 0; rank < count; rank++) {
    const row = equalities[order[rank]];
    const entry = bestPivot(space, row, pivots, limits, isInChosenRow);
    if (entry < 0) continue;
    const j = rows.index[entry];
    const growth = (space.columnLength(j) - 1.0) * (space.rowLength(row) - 2);
    if (growth > 0 && pivots.growth + growth > room) continue;
    pivots.growth += growth | 0;
    pivots.row[j] = row;
    pivots.coefficient[j] = rows.value[entry];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) isInChosenRow[rows.index[k]] = 1;
  }
  return pivots;
}

/** The entry of the row to pivot on, or -1. */
function bestPivot(space: Workspace, row: Int, pivots: Pivots, limits: FillLimits, isInChosenRow: Uint8Array): Int {
  const { rows, isInteger, lower, upper } = space;
  const length = space.rowLength(row);
  let largest = 0.0;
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
    if (limits.isUnsafe[j] || (isInChosenRow[j] && length === 2)) continue;
    if (isInteger[j] && (continuousCount > 0 || size > smallest)) continue;
    if (size < LEAST_PIVOT_SHARE * largest && copies > 0) continue;
    const isBinary = isInteger[j] && upper[j] - lower[j] <= 1;
    // Expanding a binary would turn the rows that searches know best, such as exactly-one, into general ones.
    if (isBinary && copies > 0 && length > 2) continue;
    const isFree = lower[j] === -Infinity && upper[j] === Infinity;
    const fill = copies * (length - 2.0) - (isFree ? length : 1);
    const standsForSum = !isBinary && (wideCount === 1 || continuousCount === 1);
    if (fill > 0 && !(standsForSum && copies <= MOST_COPIES_OF_A_SUM)) continue;
    const rank = fill - size / largest / 2 - 0.01 / (1 + copies);
    if (rank < bestRank) {
      bestRank = rank;
      best = k;
    }
  }
  if (best < 0 || isInChosenRow[rows.index[best]]) return -1;
  if (!isInteger[rows.index[best]]) return best;
  return othersMoveInWholeSteps(space, row, rows.index[best], rows.value[best]) ? best : -1;
}
