// A row that holds all the variables of an equality, most of them in the equality's proportions, loses those entries
// when a multiple of the equality is subtracted. No entry is added, and only arithmetic without round-off is done.
import type { Int } from "../model/int.js";
import { sizeOf } from "../model/problem.js";
import { isCleanProduct, isExact, quotientError } from "./round-off.js";
import type { Workspace } from "./workspace.js";

const PASSES = 1;
const FIRST_WORK = 100_000;
const WORK_PER_ENTRY = 20;

export function sparsifyRows(space: Workspace): void {
  const { columns, rowLower, rowUpper } = space;
  const { start, index } = space.rows;
  const value = space.rows.value.slice();
  const dense = new Float64Array(space.variableCount);
  const isRewritten = new Uint8Array(space.rowCount);
  const changes = space.changes;
  let allowed = space.work + FIRST_WORK + PASSES * sizeOf(space);
  for (let source = 0; source < space.rowCount && space.work < allowed; source++) {
    const length = space.rowLength(source);
    if (rowLower[source] !== rowUpper[source] || length < 2 || isRewritten[source] || space.sideError[source] > 0)
      continue;
    let rarest = index[start[source]];
    for (let k = start[source]; k < start[source + 1]; k++) {
      dense[index[k]] = value[k];
      if (space.columnLength(index[k]) < space.columnLength(rarest)) rarest = index[k];
    }
    space.work += 2 * length + space.columnLength(rarest);
    for (let entry = columns.start[rarest]; entry < columns.start[rarest + 1] && space.work < allowed; entry++) {
      const row = columns.index[entry];
      if (row === source || space.rowLength(row) < length || space.isDropped(row)) continue;
      const multiple = cancellingMultiple(space, value, row, dense, length);
      if (multiple === 0 || !(Math.abs(multiple * rowUpper[source]) <= 1e9)) continue;
      for (let k = start[row]; k < start[row + 1]; k++) value[k] -= multiple * dense[index[k]];
      space.shiftSide(row, 1, multiple, rowUpper[source]);
      space.shiftSide(row, -1, multiple, rowUpper[source]);
      space.addError(row, 0);
      isRewritten[row] = 1;
      space.changes++;
      allowed += WORK_PER_ENTRY * length;
    }
    for (let k = start[source]; k < start[source + 1]; k++) dense[index[k]] = 0;
  }
  if (space.changes > changes) space.sweep({ start, index, value });
}

/** The multiple of the equality in `dense` that cancels most of its entries in the row, or 0. */
function cancellingMultiple(space: Workspace, value: Float64Array, row: Int, dense: Float64Array, length: Int): number {
  const { start, index } = space.rows;
  let shared = 0;
  let multiple = 0.0;
  // Boyer and Moore's majority vote.
  let lead = 0;
  space.work += space.rowLength(row);
  for (let k = start[row]; k < start[row + 1]; k++) {
    if (dense[index[k]] === 0 || value[k] === 0) continue;
    shared++;
    if (lead === 0) multiple = value[k] / dense[index[k]];
    lead += value[k] === multiple * dense[index[k]] ? 1 : -1;
  }
  if (shared < length || Math.abs(multiple) > 1e3) return 0;
  let cancelled = 0;
  for (let k = start[row]; k < start[row + 1]; k++) {
    const term = dense[index[k]];
    if (term === 0) continue;
    if (!isCleanProduct(multiple, term)) return 0;
    if (value[k] === multiple * term) {
      if (Math.abs(term) !== 1 && Math.abs(multiple) !== 1 && quotientError(value[k], 0, term) > 0) return 0;
      cancelled++;
    } else if (!isExact(value[k]) || !isExact(multiple * term)) return 0;
  }
  return 2 * cancelled > length ? multiple : 0;
}
