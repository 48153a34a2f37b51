// In a one-sided row, an integer's coefficient need be no larger than the most that the row can be violated by:
// one step of the integer already makes the row redundant. The integer solutions stay the same.
import { sizeOf } from "../model/problem.js";
import type { Workspace } from "./workspace.js";

export function tightenBigM(space: Workspace): void {
  const { rowLower, rowUpper, lower, upper } = space;
  const rows = { start: space.rows.start, index: space.rows.index, value: space.rows.value.slice() };
  const changes = space.changes;
  const { range } = space;
  space.work += 2 * sizeOf(space);
  for (let row = 0; row < space.rowCount; row++) {
    const hasUpper = rowUpper[row] < Infinity;
    if (hasUpper === rowLower[row] > -Infinity) continue;
    range.measure(space, row);
    const excess = hasUpper ? range.most - rowUpper[row] : rowLower[row] - range.least;
    if (!(excess > 1e-3 && excess > 1e6 * (hasUpper ? range.mostError : range.leastError))) continue;
    const side = hasUpper ? rowUpper : rowLower;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      const coefficient = rows.value[k];
      if (!space.isInteger[j] || Math.abs(coefficient) <= excess * 1.001) continue;
      const worstValue = coefficient > 0 === hasUpper ? upper[j] : lower[j];
      rows.value[k] = Math.sign(coefficient) * excess;
      side[row] -= (coefficient - rows.value[k]) * worstValue;
      space.changes++;
    }
  }
  if (space.changes > changes) space.sweep(rows);
}
