// A continuous variable that is whole in some best solution whatever the integers are may be called an integer.
// Propagation then rounds its bounds, and the objective may turn out to move in whole steps.
import { integerCount, sizeOf } from "../model/problem.js";
import { othersMoveInWholeSteps } from "./slack-columns.js";
import { isWholeOrInfinite, type Workspace } from "./workspace.js";

export function markImpliedIntegers(space: Workspace): void {
  const { columns, rows, lower, upper } = space;
  if (integerCount(space) === space.variableCount) return;
  const continuousCount = new Int32Array(space.rowCount);
  for (let row = 0; row < space.rowCount; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      continuousCount[row] += 1 - space.isInteger[rows.index[k]];
  }
  space.work += 2 * sizeOf(space);
  for (let j = 0; j < space.variableCount; j++) {
    if (space.isInteger[j] || !space.isOpen(j)) continue;
    let allLimitsAreWhole = isWholeOrInfinite(lower[j]) && isWholeOrInfinite(upper[j]);
    let isPinnedWhole = false;
    for (let k = columns.start[j]; k < columns.start[j + 1] && !isPinnedWhole; k++) {
      const row = columns.index[k];
      if (space.isDropped(row)) continue;
      const isWholeLimit = continuousCount[row] === 1 && othersMoveInWholeSteps(space, row, j, columns.value[k]);
      allLimitsAreWhole &&= isWholeLimit;
      isPinnedWhole = isWholeLimit && space.rowLower[row] === space.rowUpper[row];
    }
    const wholeLower = Math.ceil(lower[j] - 1e-8);
    const wholeUpper = Math.floor(upper[j] + 1e-8);
    if (!(isPinnedWhole || allLimitsAreWhole) || wholeLower > wholeUpper) continue;
    space.isInteger[j] = 1;
    lower[j] = wholeLower;
    upper[j] = wholeUpper;
    space.changes++;
    space.needsSweep ||= wholeLower === wholeUpper;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) continuousCount[columns.index[k]]--;
  }
}
