// Rows that are multiples of one another become one, which also turns a `<=` and `>=` pair into an equality.
import { sizeOf } from "../model/problem.js";
import type { Workspace } from "./workspace.js";

export function mergeDuplicateRows(space: Workspace): void {
  const mask = 2 ** Math.ceil(Math.log2(2 * space.rowCount + 2)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(space.rowCount);
  space.work += 2 * sizeOf(space);
  for (let row = 0; row < space.rowCount; row++) {
    if (space.rowLength(row) < 2 || space.isDropped(row)) continue;
    hashes[row] = hashOf(space, row);
    let slot = hashes[row] & mask;
    while (slots[slot] >= 0 && hashes[slots[slot]] !== hashes[row]) slot = (slot + 1) & mask;
    // Unlike rows with one hash are rare, and leaving them unmerged keeps the pass linear.
    if (slots[slot] < 0) slots[slot] = row;
    else if (areParallel(space, slots[slot], row)) merge(space, slots[slot], row);
  }
}

function hashOf({ rows }: Workspace, row: number): number {
  const first = rows.value[rows.start[row]];
  let hash = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    hash = Math.imul(hash ^ rows.index[k], 0x2c1b3c6d);
    hash = Math.imul(hash ^ (hash >>> 15) ^ Math.round((rows.value[k] / first) * 65521), 0x297a2d39);
  }
  return hash ^ (hash >>> 15);
}

function areParallel(space: Workspace, first: number, second: number): boolean {
  const { start, index, value } = space.rows;
  if (space.rowLength(first) !== space.rowLength(second)) return false;
  const ratio = value[start[first]] / value[start[second]];
  for (let a = start[first], b = start[second]; a < start[first + 1]; a++, b++) {
    if (index[a] !== index[b] || Math.abs(value[a] - ratio * value[b]) > 1e-15 * Math.abs(value[a])) return false;
  }
  return true;
}

function merge(space: Workspace, first: number, second: number): void {
  const { rows, rowLower, rowUpper } = space;
  const ratio = rows.value[rows.start[first]] / rows.value[rows.start[second]];
  // The row that stays must hold the other to about the same tolerance.
  if (Math.abs(ratio) < 0.1 || Math.abs(ratio) > 10) return;
  const lower = Math.max(rowLower[first], ratio * (ratio > 0 ? rowLower[second] : rowUpper[second]));
  const upper = Math.min(rowUpper[first], ratio * (ratio > 0 ? rowUpper[second] : rowLower[second]));
  if (lower - upper > 20 * space.tolerance + 1e-14 * Math.abs(upper)) space.isInfeasible = true;
  if (lower > upper) return;
  rowLower[first] = lower;
  rowUpper[first] = upper;
  space.dropRow(second);
}
