// On a large mixed problem, the continuous variables alone make an LP that is too slow for a neighbourhood.
import { clamp, type Problem } from "../../model/problem.js";
import type { Box } from "../../proof/certificates.js";
import type { Context } from "../context.js";

/** Fixes, in place, all continuous variables but the `most` that are the fewest rows away from a free integer. */
export function confineContinuous(
  context: Context,
  problem: Problem,
  { lower, upper }: Box,
  values: Float64Array,
  most: number,
): void {
  const { variableCount, rowCount, rows, columns, isInteger } = problem;
  const isReached = new Uint8Array(variableCount);
  const isRowSeen = new Uint8Array(rowCount);
  const queue = new Int32Array(variableCount);
  let size = 0;
  for (let j = 0; j < variableCount; j++) if (isInteger[j] && lower[j] < upper[j]) queue[size++] = j;
  const full = size + most;
  let work = 2 * variableCount;
  for (let next = 0; next < size && size < full; next++) {
    for (let entry = columns.start[queue[next]]; entry < columns.start[queue[next] + 1]; entry++) {
      const row = columns.index[entry];
      if (isRowSeen[row]) continue;
      isRowSeen[row] = 1;
      work += rows.start[row + 1] - rows.start[row];
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const j = rows.index[k];
        if (isInteger[j] || isReached[j]) continue;
        isReached[j] = 1;
        queue[size++] = j;
      }
    }
  }
  for (let j = 0; j < variableCount; j++) {
    if (!isInteger[j] && !isReached[j]) lower[j] = upper[j] = clamp(values[j], lower[j], upper[j]);
  }
  context.count(work, 0);
}
