// The last step of a presolve: what is left of a workspace, numbered afresh.
import type { Int } from "../model/int.js";
import { emptyMatrix, type Problem, transpose } from "../model/problem.js";
import type { Undo } from "./undo.js";
import type { Workspace } from "./workspace.js";

export interface Renumbered {
  readonly problem: Problem;
  readonly undo: Undo;
}

/** Call it after a sweep. */
export function renumber(space: Workspace): Renumbered {
  const listed = new Int32Array(space.variableCount);
  const newIndex = new Int32Array(space.variableCount);
  let variableCount = 0;
  for (let j = 0; j < space.variableCount; j++) {
    newIndex[j] = variableCount;
    if (!space.isRemoved[j]) listed[variableCount++] = j;
  }
  const keptRows = new Int32Array(space.rowCount);
  let rowCount = 0;
  for (let row = 0; row < space.rowCount; row++) if (!space.isDropped(row)) keptRows[rowCount++] = row;
  const { start, index, value } = space.rows;
  const rows = emptyMatrix(rowCount, start[space.rowCount]);
  for (let row = 0; row < rowCount; row++) rows.start[row + 1] = start[keptRows[row] + 1];
  for (let k = 0; k < rows.index.length; k++) {
    rows.index[k] = newIndex[index[k]];
    rows.value[k] = value[k];
  }
  const kept = listed.slice(0, variableCount);
  const problem: Problem = {
    variableCount,
    rowCount,
    cost: pick(space.cost, kept, variableCount),
    offset: space.offset,
    lower: pick(space.lower, kept, variableCount),
    upper: pick(space.upper, kept, variableCount),
    isInteger: pickFlags(space.isInteger, kept),
    rowLower: pick(space.rowLower, keptRows, rowCount),
    rowUpper: pick(space.rowUpper, keptRows, rowCount),
    columns: transpose(rows, variableCount),
    rows,
    logic: undefined,
  };
  return { problem, undo: space.log.finish(kept) };
}

/** At the first `count` of the indices. */
export function pick(source: Float64Array, indices: Int32Array, count: Int): Float64Array {
  const picked = new Float64Array(count);
  for (let k = 0; k < count; k++) picked[k] = source[indices[k]];
  return picked;
}

export function pickFlags(source: Uint8Array, indices: Int32Array): Uint8Array {
  const picked = new Uint8Array(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = source[indices[k]];
  return picked;
}
