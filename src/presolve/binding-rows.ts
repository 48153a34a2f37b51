// A continuous variable that its cost pushes against its only row ends on that row, unless it meets its own bound
// first. Where it cannot, the row is an equality, and substitution then spreads the cost over the row's variables.
import { worstViolation } from "./row-room.js";
import type { Workspace } from "./workspace.js";

export function closeBindingRows(space: Workspace): void {
  space.sweep();
  const { columns, cost, lower, upper, rowLower, rowUpper } = space;
  const isSeen = new Uint8Array(space.rowCount);
  space.work += space.variableCount;
  for (let j = 0; j < space.variableCount; j++) {
    if (space.columnLength(j) !== 1 || cost[j] === 0 || space.isInteger[j] || !space.isOpen(j)) continue;
    const row = columns.index[columns.start[j]];
    const coefficient = columns.value[columns.start[j]];
    const raisesActivity = coefficient * cost[j] < 0;
    const side = raisesActivity ? rowUpper[row] : rowLower[row];
    if (isSeen[row] || rowLower[row] === rowUpper[row] || !Number.isFinite(side)) continue;
    isSeen[row] = 1;
    space.work += space.rowLength(row);
    const goal = cost[j] > 0 ? lower[j] : upper[j];
    if (Number.isFinite(goal)) {
      // The activity with the variable at its goal must reach the side, whatever the other variables are.
      const least = lower[j];
      const most = upper[j];
      lower[j] = upper[j] = goal;
      const shortfall = worstViolation(space, row, raisesActivity ? -1 : 1, side);
      lower[j] = least;
      upper[j] = most;
      if (space.sideError[row] + shortfall > space.allowedError) continue;
      space.sideError[row] += Math.max(0, shortfall);
    }
    rowLower[row] = rowUpper[row] = side;
    space.changes++;
  }
}
