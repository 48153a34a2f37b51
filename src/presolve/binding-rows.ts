// A variable that only one row keeps from the way that its cost likes ends on that row, unless it meets its own bound
// first. Where it cannot, the row is an equality, and substitution then removes the variable.
import type { Int } from "../model/int.js";
import { countLocks } from "../model/locks.js";
import { sizeOf } from "../model/problem.js";
import { worstViolation } from "./row-room.js";
import { othersMoveInWholeSteps } from "./slack-columns.js";
import type { Workspace } from "./workspace.js";

export function closeBindingRows(space: Workspace): void {
  space.sweep();
  const { rows, cost, rowLower, rowUpper } = space;
  const locks = countLocks(space);
  space.work += sizeOf(space);
  for (let row = 0; row < space.rowCount; row++) {
    if (rowLower[row] === rowUpper[row]) continue;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      // Any other equality would stay, and walks find those hard to keep.
      const isSubstituted =
        space.rowLength(row) === 2 || (space.columnLength(j) === 1 && cost[j] !== 0 && !space.isInteger[j]);
      if (!isSubstituted || !space.isOpen(j)) continue;
      const raisesActivity = cost[j] === 0 ? rowUpper[row] < Infinity : rows.value[k] * cost[j] < 0;
      const rises = raisesActivity === rows.value[k] > 0;
      const side = raisesActivity ? rowUpper[row] : rowLower[row];
      if (!Number.isFinite(side) || locks[2 * j + (rises ? 1 : 0)] !== 1) continue;
      if (alwaysReaches(space, row, k, rises, side)) {
        for (let at = rows.start[row]; at < rows.start[row + 1]; at++) {
          locks[2 * rows.index[at] + (raisesActivity === rows.value[at] > 0 ? 0 : 1)]++;
        }
        rowLower[row] = rowUpper[row] = side;
        space.changes++;
        break;
      }
      // To try each singleton of a long row would be quadratic.
      if (space.rowLength(row) > 2) break;
    }
  }
}

/** Whether the entry's variable can bring the row exactly to the side, whatever the other variables are. */
function alwaysReaches(space: Workspace, row: Int, entry: Int, rises: boolean, side: number): boolean {
  const { rows, lower, upper } = space;
  const j = rows.index[entry];
  space.work += space.rowLength(row);
  if (space.isInteger[j] && !othersMoveInWholeSteps(space, row, j, rows.value[entry])) return false;
  const goal = rises ? upper[j] : lower[j];
  if (!Number.isFinite(goal)) return true;
  const least = lower[j];
  const most = upper[j];
  lower[j] = upper[j] = goal;
  const shortfall = worstViolation(space, row, rises === rows.value[entry] > 0 ? -1 : 1, side);
  lower[j] = least;
  upper[j] = most;
  if (space.sideError[row] + shortfall > space.allowedError) return false;
  space.sideError[row] += Math.max(0, shortfall);
  return true;
}
