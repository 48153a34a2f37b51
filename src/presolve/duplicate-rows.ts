// Rows that are multiples of one another become one, which also turns a `<=` and `>=` pair into an equality.
import type { Int } from "../model/int.js";
import { clamp, sizeOf } from "../model/problem.js";
import { EPSILON, isCleanProduct } from "./round-off.js";
import type { Workspace } from "./workspace.js";

export function mergeDuplicateRows(space: Workspace): void {
  const mask = -1 >>> Math.clz32(2 * space.rowCount + 1);
  const slots = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(space.rowCount);
  const dense = new Float64Array(space.variableCount);
  space.work += 2 * sizeOf(space);
  for (let row = 0; row < space.rowCount; row++) {
    if (space.rowLength(row) < 2 || space.isDropped(row)) continue;
    hashes[row] = hashOf(space, row);
    let slot = hashes[row] & mask;
    while (slots[slot] >= 0 && hashes[slots[slot]] !== hashes[row]) slot = (slot + 1) & mask;
    // Unlike rows with one hash are rare, and leaving them unmerged keeps the pass linear.
    if (slots[slot] < 0) slots[slot] = row;
    else merge(space, slots[slot], row, ratioOf(space, slots[slot], row, dense));
  }
}

/** The entry of the row's first variable: substitution leaves rows in no order. */
function leadOf({ rows }: Workspace, row: Int): Int {
  let lead = rows.start[row];
  for (let k = lead + 1; k < rows.start[row + 1]; k++) if (rows.index[k] < rows.index[lead]) lead = k;
  return lead;
}

function hashOf(space: Workspace, row: Int): Int {
  const { start, index, value } = space.rows;
  const scale = 65521 / value[leadOf(space, row)];
  let hash = 0;
  for (let k = start[row]; k < start[row + 1]; k++) {
    const mixed = Math.imul(
      Math.imul(index[k], 0x2c1b3c6d) ^ (clamp(Math.round(value[k] * scale), -2e9, 2e9) | 0),
      0x297a2d39,
    );
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d)) | 0;
  }
  return hash ^ (hash >>> 15);
}

/** What `second` must be multiplied by to give `first`, or 0. `dense` is all zeros before and after. */
function ratioOf(space: Workspace, first: Int, second: Int, dense: Float64Array): number {
  const { start, index, value } = space.rows;
  if (space.rowLength(first) !== space.rowLength(second)) return 0;
  let ratio = value[leadOf(space, first)] / value[leadOf(space, second)];
  for (let k = start[first]; k < start[first + 1]; k++) dense[index[k]] = value[k];
  for (let k = start[second]; k < start[second + 1]; k++) {
    const allowed = isCleanProduct(ratio, value[k]) ? 0 : 4 * EPSILON * Math.abs(dense[index[k]]);
    if (Math.abs(dense[index[k]] - ratio * value[k]) > allowed) ratio = 0;
  }
  for (let k = start[first]; k < start[first + 1]; k++) dense[index[k]] = 0;
  return ratio;
}

function merge(space: Workspace, first: Int, second: Int, ratio: number): void {
  const { rowLower, rowUpper } = space;
  // The row that stays must hold the other to about the same tolerance.
  if (Math.abs(ratio) < 0.1 || Math.abs(ratio) > 10) return;
  const error = Math.abs(ratio) * space.sideError[second] + scalingError(space, second, ratio);
  if (!(error <= space.allowedError)) return;
  const lower = Math.max(rowLower[first], ratio * (ratio > 0 ? rowLower[second] : rowUpper[second]));
  const upper = Math.min(rowUpper[first], ratio * (ratio > 0 ? rowUpper[second] : rowLower[second]));
  const margin = 20 * space.tolerance + 2 * space.allowedError + 8 * EPSILON * Math.abs(upper);
  if (lower - upper > margin) space.isInfeasible = true;
  if (lower > upper) return;
  rowLower[first] = lower;
  rowUpper[first] = upper;
  space.sideError[first] = Math.max(space.sideError[first], error);
  space.dropRow(second);
}

/** How far `ratio` times the second row may be from the first, within the variables' bounds. */
function scalingError(space: Workspace, second: Int, ratio: number): number {
  const { rows, lower, upper } = space;
  let magnitude = 0.0;
  let isClean = true;
  for (let end = 0; end < 2; end++) {
    const side = end === 0 ? space.rowLower[second] : space.rowUpper[second];
    if (!Number.isFinite(side)) continue;
    magnitude += Math.abs(side);
    isClean &&= isCleanProduct(ratio, side);
  }
  for (let k = rows.start[second]; k < rows.start[second + 1]; k++) {
    magnitude += Math.abs(rows.value[k]) * Math.max(-lower[rows.index[k]], upper[rows.index[k]]);
    isClean &&= isCleanProduct(ratio, rows.value[k]);
  }
  return isClean ? 0 : 8 * EPSILON * Math.abs(ratio) * magnitude;
}
