import type { Problem } from "./problem.js";

/** For each variable, the rows that resist its going down, and then up. */
export function countLocks({ variableCount, rowCount, rows, rowLower, rowUpper }: Problem): Int32Array {
  const locks = new Int32Array(2 * variableCount);
  for (let row = 0; row < rowCount; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const isPositive = rows.value[k] > 0 ? 1 : 0;
      if (rowUpper[row] < Infinity) locks[2 * rows.index[k] + isPositive]++;
      if (rowLower[row] > -Infinity) locks[2 * rows.index[k] + 1 - isPositive]++;
    }
  }
  return locks;
}
