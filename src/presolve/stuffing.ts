// Continuous variables that appear in one row only, and gain from using up its room, share that room as in a
// fractional knapsack. The best surely fit and go all the way; those that come after the room is surely gone stay out.
import { sortedIndices } from "../model/indices.js";
import type { Int } from "../model/int.js";
import { EPSILON } from "./round-off.js";
import type { Workspace } from "./workspace.js";

export function stuffSingletonColumns(space: Workspace): void {
  const { columns, cost, rowLower, rowUpper, lower, upper } = space;
  // Each row's items, in a list from the last.
  const lastItem = new Int32Array(space.rowCount).fill(-1);
  const previousItem = new Int32Array(space.variableCount);
  space.work += space.variableCount;
  for (let j = 0; j < space.variableCount; j++) {
    if (space.isInteger[j] || space.columnLength(j) !== 1 || !space.isOpen(j)) continue;
    const row = columns.index[columns.start[j]];
    if (rowUpper[row] < Infinity === rowLower[row] > -Infinity) continue;
    const sign = rowUpper[row] < Infinity ? 1 : -1;
    if (!(sign * columns.value[columns.start[j]] * cost[j] < 0)) continue;
    if (!(Math.abs(cost[j] < 0 ? lower[j] : upper[j]) <= 1e9)) continue;
    previousItem[j] = lastItem[row];
    lastItem[row] = j;
  }
  for (let row = 0; row < space.rowCount; row++) {
    if (lastItem[row] < 0) continue;
    const items: Int[] = [];
    for (let j = lastItem[row]; j >= 0; j = previousItem[j]) items.push(j);
    stuffRow(space, row, bestFirst(space, items));
  }
}

function sizeOfTerm({ columns }: Workspace, j: Int): number {
  return Math.abs(columns.value[columns.start[j]]);
}

function gainOf(space: Workspace, j: Int): number {
  return Math.abs(space.cost[j]) / sizeOfTerm(space, j);
}

function bestFirst(space: Workspace, items: readonly Int[]): Int32Array {
  const keys = new Float64Array(items.length);
  for (let k = 0; k < items.length; k++) keys[k] = -gainOf(space, items[k]);
  const order = sortedIndices(keys);
  // This also finishes what single precision left out of order.
  for (let k = 0; k < order.length; k++) {
    const item = items[order[k]];
    let hole = k;
    for (; hole > 0 && gainOf(space, order[hole - 1]) < gainOf(space, item); hole--) order[hole] = order[hole - 1];
    order[hole] = item;
  }
  return order;
}

function stuffRow(space: Workspace, row: Int, items: Int32Array): void {
  const { cost, lower, upper } = space;
  const domains = new Float64Array(2 * items.length);
  for (let k = 0; k < items.length; k++) {
    const j = items[k];
    domains[2 * k] = lower[j];
    domains[2 * k + 1] = upper[j];
    if (cost[j] < 0) upper[j] = lower[j];
    else lower[j] = upper[j];
  }
  const range = space.range.measure(space, row);
  space.work += space.rowLength(row) + 10 * items.length;
  // The room with all of the items out, when the other variables use the most and the least of it.
  const isUpper = space.rowUpper[row] < Infinity;
  const side = isUpper ? space.rowUpper[row] : space.rowLower[row];
  const error = range.leastError + range.mostError + space.sideError[row] + 4 * EPSILON * Math.abs(side);
  const leastRoom = (isUpper ? side - range.most : range.least - side) - error;
  const mostRoom = (isUpper ? side - range.least : range.most - side) + error;
  let used = 0.0;
  let usedError = 0.0;
  for (let k = 0; k < items.length; k++) {
    const j = items[k];
    const least = domains[2 * k];
    const most = domains[2 * k + 1];
    const isShutOut = used === Infinity || used - usedError >= mostRoom;
    used += sizeOfTerm(space, j) * (most - least);
    usedError += EPSILON * (used + 4 * sizeOfTerm(space, j) * (Math.abs(least) + Math.abs(most)));
    const full = cost[j] < 0 ? most : least;
    if (isShutOut) space.fix(j, lower[j]);
    else if (used + usedError <= leastRoom && Math.abs(full) <= 1e9) space.fix(j, full);
    else {
      lower[j] = least;
      upper[j] = most;
    }
  }
}
