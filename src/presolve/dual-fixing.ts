// A variable that neither its cost nor any row keeps from moving one way goes all the way.
import type { Int } from "../model/int.js";
import { clamp, sizeOf } from "../model/problem.js";
import type { Workspace } from "./workspace.js";

export function fixUnresistedVariables(space: Workspace): void {
  const { columns, cost, lower, upper, rowLower, rowUpper } = space;
  space.work += sizeOf(space);
  for (let j = 0; j < space.variableCount; j++) {
    if (!space.isOpen(j)) continue;
    let resistsUp = cost[j] > 0;
    let resistsDown = cost[j] < 0;
    for (let k = columns.start[j]; k < columns.start[j + 1] && !(resistsUp && resistsDown); k++) {
      const hasLower = rowLower[columns.index[k]] > -Infinity;
      const hasUpper = rowUpper[columns.index[k]] < Infinity;
      resistsUp ||= columns.value[k] > 0 ? hasUpper : hasLower;
      resistsDown ||= columns.value[k] > 0 ? hasLower : hasUpper;
    }
    if (resistsUp && resistsDown) continue;
    const goal = resistsUp ? lower[j] : resistsDown ? upper[j] : clamp(0, lower[j], upper[j]);
    // A huge finite goal would swamp the other terms of its rows.
    if (Math.abs(goal) <= 1e9 || (Number.isFinite(goal) && space.columnLength(j) === 0)) space.fix(j, goal);
    else if (!Number.isFinite(goal)) removeWithItsRows(space, j);
  }
}

/** The variable can satisfy all its rows whatever the others do. */
function removeWithItsRows(space: Workspace, j: Int): void {
  if (space.cost[j] !== 0) space.hasRay = true;
  const { start, index } = space.columns;
  for (let k = start[j]; k < start[j + 1]; k++) {
    if (space.isDropped(index[k])) continue;
    space.define(j, index[k]);
    space.dropRow(index[k]);
  }
  if (!space.isRemoved[j]) space.fix(j, clamp(0, space.lower[j], space.upper[j]));
}
