import type { Problem } from "../model/problem.js";

/** Whether floating-point reasoning about the problem, ours or an LP solver's, deserves to be called a proof. */
export function isWellScaled({ rows, rowCount }: Problem): boolean {
  for (let row = 0; row < rowCount; row++) {
    let smallest = Infinity;
    let largest = 0.0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      smallest = Math.min(smallest, Math.abs(rows.value[k]));
      largest = Math.max(largest, Math.abs(rows.value[k]));
    }
    if (smallest < 1e-7 || largest > 1e8 || largest > 1e7 * smallest) return false;
  }
  return true;
}
