// A variable with no cost that appears in one row only widens that row, and goes.
import { isWholeOrInfinite, type Workspace } from "./workspace.js";

export function foldSlackColumns(space: Workspace): void {
  const { columns } = space;
  const isChanged = new Uint8Array(space.rowCount);
  space.work += space.variableCount;
  for (let j = 0; j < space.variableCount; j++) {
    if (space.columnLength(j) !== 1 || space.cost[j] !== 0 || !space.isOpen(j)) continue;
    const row = columns.index[columns.start[j]];
    const coefficient = columns.value[columns.start[j]];
    if (isChanged[row] || space.isDropped(row)) continue;
    isChanged[row] = 1;
    space.work += space.rowLength(row);
    if (space.isInteger[j] && !othersMoveInWholeSteps(space, row, j, coefficient)) continue;
    space.define(j, row);
    space.widenRowByTerm(row, j, coefficient);
  }
}

/** Whether the row's sides and its other terms are always whole multiples of `step`. */
export function othersMoveInWholeSteps(space: Workspace, row: number, variable: number, step: number): boolean {
  const { rows } = space;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    if (rows.index[k] === variable) continue;
    const multiple = rows.value[k] / step;
    if (!space.isInteger[rows.index[k]] || !isWholeOrInfinite(multiple) || Math.abs(multiple) < 0.5) return false;
  }
  return isWholeOrInfinite(space.rowLower[row] / step) && isWholeOrInfinite(space.rowUpper[row] / step);
}
