// A variable with no cost that appears in one row only widens that row, and goes.
import type { Int } from "../model/int.js";
import { EPSILON, isCleanProduct } from "./round-off.js";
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
export function othersMoveInWholeSteps(space: Workspace, row: Int, variable: Int, step: number): boolean {
  const { rows, lower, upper, rowLower, rowUpper } = space;
  if (space.sideError[row] > 1e-9 * Math.abs(step)) return false;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.index[k];
    if (j === variable) continue;
    if (!space.isInteger[j] || Math.abs(rows.value[k] / step) < 0.5) return false;
    if (!isMultiple(space, rows.value[k], step, Math.max(-lower[j], upper[j]))) return false;
  }
  return isMultiple(space, rowLower[row], step, 1) && isMultiple(space, rowUpper[row], step, 1);
}

/** Where it is a multiple only up to round-off, that must stay unnoticed when scaled by `weight`. */
function isMultiple(space: Workspace, value: number, step: number, weight: number): boolean {
  if (!Number.isFinite(value)) return true;
  const count = Math.round(value / step);
  if (count * step === value && isCleanProduct(count, step)) return true;
  return isWholeOrInfinite(value / step) && 8 * EPSILON * Math.abs(value) * weight <= space.allowedError;
}
