// The pattern of a problem's Newton system: a node for each column and then each row, and an edge for each entry.
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";

export interface Graph {
  readonly nodeCount: Int;
  readonly start: Int32Array;
  readonly neighbors: Int32Array;
}

export function graphOf({ variableCount, rowCount, columns, rows }: Problem): Graph {
  const entryCount = columns.start[variableCount];
  const start = new Int32Array(variableCount + rowCount + 1);
  const neighbors = new Int32Array(2 * entryCount);
  start.set(columns.start);
  for (let row = 0; row <= rowCount; row++) start[variableCount + row] = entryCount + rows.start[row];
  for (let k = 0; k < entryCount; k++) {
    neighbors[k] = variableCount + columns.index[k];
    neighbors[entryCount + k] = rows.index[k];
  }
  return { nodeCount: variableCount + rowCount, start, neighbors };
}
