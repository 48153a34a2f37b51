// The last step of a presolve: what is left of a workspace, numbered afresh.
import { indicesWhere } from "../model/indices.js";
import { inUsualShape, type Problem, transpose } from "../model/problem.js";
import type { Allocator } from "../model/shared-arrays.js";
import type { Undo } from "./undo.js";
import type { Workspace } from "./workspace.js";

/** Call it after a sweep. */
export function renumber(space: Workspace, allocator: Allocator): { problem: Problem; undo: Undo } {
  const kept = indicesWhere(space.variableCount, (j) => !space.isRemoved[j]);
  const keptRows = indicesWhere(space.rowCount, (row) => !space.isDropped(row));
  const newIndex = new Int32Array(space.variableCount);
  const isInteger = new Uint8Array(kept.length);
  for (let j = 0; j < kept.length; j++) {
    newIndex[kept[j]] = j;
    isInteger[j] = space.isInteger[kept[j]];
  }
  const { start, index, value } = space.rows;
  const rows = {
    start: allocator.int32(keptRows.length + 1),
    index: allocator.int32(index.length),
    value: allocator.float64(index.length),
  };
  for (let row = 0; row < keptRows.length; row++) rows.start[row + 1] = start[keptRows[row] + 1];
  for (let k = 0; k < index.length; k++) rows.index[k] = newIndex[index[k]];
  rows.value.set(value);
  const problem = inUsualShape({
    variableCount: kept.length,
    rowCount: keptRows.length,
    cost: pick(space.cost, kept, allocator),
    offset: space.offset,
    lower: pick(space.lower, kept, allocator),
    upper: pick(space.upper, kept, allocator),
    isInteger,
    rowLower: pick(space.rowLower, keptRows, allocator),
    rowUpper: pick(space.rowUpper, keptRows, allocator),
    columns: transpose(rows, kept.length, allocator),
    rows,
  });
  return { problem, undo: space.log.finish(kept) };
}

export function pick(source: Float64Array, indices: Int32Array, allocator: Allocator): Float64Array {
  const picked = allocator.float64(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = source[indices[k]];
  return picked;
}
