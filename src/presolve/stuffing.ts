// Continuous variables that appear in one row only, and gain from using up its room, share that room as in a
// fractional knapsack. The best surely fit and go all the way; those that come after the room is surely gone stay out.
import { EPSILON } from "./round-off.js";
import type { Workspace } from "./workspace.js";

export function stuffSingletonColumns(space: Workspace): void {
  const { columns, cost, rowLower, rowUpper, lower, upper } = space;
  const itemsOf = new Map<number, number[]>();
  space.work += space.variableCount;
  for (let j = 0; j < space.variableCount; j++) {
    if (space.isInteger[j] || space.columnLength(j) !== 1 || !space.isOpen(j)) continue;
    const row = columns.index[columns.start[j]];
    if (rowUpper[row] < Infinity === rowLower[row] > -Infinity) continue;
    const sign = rowUpper[row] < Infinity ? 1 : -1;
    if (!(sign * columns.value[columns.start[j]] * cost[j] < 0)) continue;
    if (!(Math.abs(cost[j] < 0 ? lower[j] : upper[j]) <= 1e9)) continue;
    if (itemsOf.get(row)?.push(j) === undefined) itemsOf.set(row, [j]);
  }
  for (const [row, items] of itemsOf) stuffRow(space, row, items);
}

function stuffRow(space: Workspace, row: number, items: number[]): void {
  const { columns, cost, lower, upper } = space;
  const sizeOfTerm = (j: number): number => Math.abs(columns.value[columns.start[j]]);
  items.sort((a, b) => Math.abs(cost[b]) / sizeOfTerm(b) - Math.abs(cost[a]) / sizeOfTerm(a));
  const domains = items.map((j) => [lower[j], upper[j]]);
  for (const j of items) lower[j] = upper[j] = cost[j] < 0 ? lower[j] : upper[j];
  const range = space.range.measure(space, row);
  space.work += space.rowLength(row) + 10 * items.length;
  // The room with all of the items out, when the other variables use the most and the least of it.
  const isUpper = space.rowUpper[row] < Infinity;
  const side = isUpper ? space.rowUpper[row] : space.rowLower[row];
  const error = range.leastError + range.mostError + space.sideError[row] + 4 * EPSILON * Math.abs(side);
  const leastRoom = (isUpper ? side - range.most : range.least - side) - error;
  const mostRoom = (isUpper ? side - range.least : range.most - side) + error;
  let used = 0;
  let usedError = 0;
  for (const [position, j] of items.entries()) {
    const [least, most] = domains[position];
    const isShutOut = used === Infinity || used - usedError >= mostRoom;
    used += sizeOfTerm(j) * (most - least);
    usedError += EPSILON * (used + 4 * sizeOfTerm(j) * (Math.abs(least) + Math.abs(most)));
    const full = cost[j] < 0 ? most : least;
    if (isShutOut) space.fix(j, lower[j]);
    else if (used + usedError <= leastRoom && Math.abs(full) <= 1e9) space.fix(j, full);
    else [lower[j], upper[j]] = [least, most];
  }
}
