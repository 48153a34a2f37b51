// Activity-based reductions: a row that cannot be met proves infeasibility, a side that cannot be crossed goes,
// a row of one variable becomes its bounds, and the room that a row leaves bounds each of its variables.
import { clamp, sizeOf } from "../model/problem.js";
import type { ActivityRange } from "./activity-range.js";
import type { Workspace } from "./workspace.js";

/** Implied bounds beyond this help nobody, and would cost precision. */
const LARGEST_IMPLIED_BOUND = 1e9;
const PASSES = 6;

/**
 * Without `continuousToo`, a continuous variable is only fixed or bounded by a singleton row: an implied bound
 * would come back as a needless row if the variable were substituted later.
 */
export function tightenBounds(space: Workspace, continuousToo: boolean): void {
  const isDue = new Uint8Array(space.rowCount).fill(1);
  const { range } = space;
  const workLimit = space.work + PASSES * sizeOf(space);
  for (let pass = 0, visited = 1; visited > 0 && space.work < workLimit; pass++) {
    visited = 0;
    space.work += space.rowCount >> 2;
    for (let step = 0; step < space.rowCount && !space.isInfeasible; step++) {
      // Alternating the direction carries a bound along a chain of rows in either order.
      const row = pass % 2 ? space.rowCount - 1 - step : step;
      if (!isDue[row] || space.isDropped(row)) continue;
      isDue[row] = 0;
      visited++;
      space.work += 2 + 2 * space.rowLength(row);
      reduceRow(space, row, range.measure(space, row), continuousToo, isDue);
    }
  }
}

function reduceRow(
  space: Workspace,
  row: number,
  range: ActivityRange,
  continuousToo: boolean,
  isDue: Uint8Array,
): void {
  const { rowLower, rowUpper, rows, lower, upper, tolerance } = space;
  const upperRoom = rowUpper[row] - range.finiteLeast + range.leastError;
  const lowerRoom = range.finiteMost - rowLower[row] + range.mostError;
  const crossing = rowLower[row] - rowUpper[row];
  if (
    (!range.infiniteBelow && upperRoom < -tolerance) ||
    (!range.infiniteAbove && lowerRoom < -tolerance) ||
    crossing > 2 * tolerance
  ) {
    space.isInfeasible = true;
    return;
  }
  const upperIsSlack = range.most <= rowUpper[row] + tolerance / 100;
  const lowerIsSlack = range.least >= rowLower[row] - tolerance / 100;
  if ((upperIsSlack && lowerIsSlack) || range.least === range.most) {
    space.dropRow(row);
    return;
  }
  // An equality stays one, so that it can still define a variable.
  if (crossing < 0 && upperIsSlack) rowUpper[row] = Infinity;
  if (crossing < 0 && lowerIsSlack) rowLower[row] = -Infinity;

  const isSingleton = space.rowLength(row) === 1;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.index[k];
    if (lower[j] === upper[j]) continue;
    const coefficient = rows.value[k];
    const low = coefficient * (coefficient > 0 ? lower[j] : upper[j]);
    const high = coefficient * (coefficient > 0 ? upper[j] : lower[j]);
    const margin = space.isInteger[j] ? tolerance : 0;
    const mostTerm = margin + (isSingleton ? rowUpper[row] : termLimit(upperRoom, low, range.infiniteBelow));
    const leastTerm = (isSingleton ? rowLower[row] : -termLimit(lowerRoom, -high, range.infiniteAbove)) - margin;
    if (mostTerm >= high && leastTerm <= low) continue;
    const least = (coefficient > 0 ? leastTerm : mostTerm) / coefficient;
    const most = (coefficient > 0 ? mostTerm : leastTerm) / coefficient;
    if (!narrow(space, j, least, most, isSingleton, continuousToo)) continue;
    const { start, index } = space.columns;
    for (let entry = start[j]; entry < start[j + 1]; entry++) isDue[index[entry]] = 1;
    space.work += start[j + 1] - start[j];
  }
  if (isSingleton) space.dropRow(row);
}

/** The most that one term can be when all the others are at their least. */
function termLimit(room: number, ownLeast: number, infiniteCount: number): number {
  if (ownLeast === -Infinity) return infiniteCount === 1 ? room : Infinity;
  return infiniteCount === 0 ? room + ownLeast : Infinity;
}

function narrow(
  space: Workspace,
  j: number,
  least: number,
  most: number,
  isExact: boolean,
  continuousToo: boolean,
): boolean {
  const oldLower = space.lower[j];
  const oldUpper = space.upper[j];
  let lower = Math.max(oldLower, space.isInteger[j] ? Math.ceil(least - 1e-9) : least);
  let upper = Math.min(oldUpper, space.isInteger[j] ? Math.floor(most + 1e-9) : most);
  if (space.isInteger[j] && lower > upper) {
    space.isInfeasible = true;
    return false;
  }
  if (upper - lower <= 1e-11) {
    // Bounds that cross here do so within the row's tolerance.
    space.fix(j, upper === oldUpper ? upper : clamp(lower, oldLower, oldUpper));
    return true;
  }
  if (!isExact) {
    if (!space.isInteger[j] && !continuousToo) return false;
    const worthwhile = space.isInteger[j] ? 0 : Math.max(1e-3, 0.05 * Math.min(upper - lower, LARGEST_IMPLIED_BOUND));
    if (lower - oldLower <= worthwhile || Math.abs(lower) > LARGEST_IMPLIED_BOUND) lower = oldLower;
    if (oldUpper - upper <= worthwhile || Math.abs(upper) > LARGEST_IMPLIED_BOUND) upper = oldUpper;
  }
  if (lower === oldLower && upper === oldUpper) return false;
  space.lower[j] = lower;
  space.upper[j] = upper;
  space.changes++;
  return true;
}
