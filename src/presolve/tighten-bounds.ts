// Activity-based reductions: a row that cannot be met proves infeasibility, a side that cannot be crossed goes,
// a row of one variable becomes its bounds, and the room that a row leaves bounds each of its variables.
import type { Int } from "../model/int.js";
import { sizeOf } from "../model/problem.js";
import { EPSILON, roundedUp } from "./round-off.js";
import { roundSides } from "./whole-sides.js";
import type { Workspace } from "./workspace.js";

/** Implied bounds beyond this help nobody, and would cost precision. */
const LARGEST_IMPLIED_BOUND = 1e9;
const PASSES = 6;
/** A continuous variable with no more room than this is fixed. */
const NARROWEST_DOMAIN = 1e-11;

/**
 * Without `continuousToo`, a continuous variable is only fixed or bounded by a singleton row: an implied bound
 * would come back as a needless row if the variable were substituted later.
 */
export function tightenBounds(space: Workspace, continuousToo: boolean): void {
  const isDue = new Uint8Array(space.rowCount).fill(1);
  const workLimit = space.work + PASSES * sizeOf(space);
  for (let pass = 0, visited = 1; visited > 0 && space.work < workLimit; pass++) {
    visited = 0;
    space.work += 1 + (space.rowCount >> 2);
    for (let step = 0; step < space.rowCount && !space.isInfeasible; step++) {
      // Alternating the direction carries a bound along a chain of rows in either order.
      const row = pass % 2 ? space.rowCount - 1 - step : step;
      if (!isDue[row] || space.isDropped(row)) continue;
      isDue[row] = 0;
      visited++;
      space.work += 2 + 2 * space.rowLength(row);
      reduceRow(space, row, continuousToo, isDue);
    }
  }
}

/** Rounds the sides of every row of integers. */
export function roundAllSides(space: Workspace): void {
  space.work += sizeOf(space);
  for (let row = 0; row < space.rowCount; row++) {
    if (space.isDropped(row)) continue;
    const outcome = roundSides(space, row, space.tolerance, space.sideError[row]);
    if (outcome === "infeasible") space.isInfeasible = true;
    if (outcome === "rounded") space.changes++;
  }
}

function reduceRow(space: Workspace, row: Int, continuousToo: boolean, isDue: Uint8Array): void {
  const { rowLower, rowUpper, tolerance } = space;
  const range = space.range.measure(space, row);
  const crossing = rowLower[row] - rowUpper[row];
  if (crossing > 2 * (tolerance + space.sideError[row]) + 4 * EPSILON * Math.abs(rowUpper[row]))
    space.isInfeasible = true;
  const upperIsSlack = range.most + range.mostError <= rowUpper[row] + tolerance / 100;
  const lowerIsSlack = range.least - range.leastError >= rowLower[row] - tolerance / 100;
  if (upperIsSlack && lowerIsSlack) {
    space.dropRow(row);
    return;
  }
  // An equality stays one, so that it can still define a variable.
  if (crossing < 0 && upperIsSlack) rowUpper[row] = Infinity;
  if (crossing < 0 && lowerIsSlack) rowLower[row] = -Infinity;

  const isUpperPressed = range.isPressedBy(rowUpper[row], 1);
  const isLowerPressed = range.isPressedBy(rowLower[row], -1);
  // Once every variable is fixed, only a pressed side can still be violated.
  let isSpent = range.reach === 0;
  if (isUpperPressed || isLowerPressed) {
    const isSingleton = hasOneOpenVariable(space, row);
    const isUpperBound = !isUpperPressed || applySide(space, row, 1, isSingleton, continuousToo, isDue);
    const isLowerBound = !isLowerPressed || applySide(space, row, -1, isSingleton, continuousToo, isDue);
    isSpent ||= isSingleton && isUpperBound && isLowerBound;
  }
  if (isSpent) space.dropRow(row);
}

function hasOneOpenVariable({ rows, lower, upper }: Workspace, row: Int): boolean {
  let count = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1] && count < 2; k++) {
    if (lower[rows.index[k]] < upper[rows.index[k]]) count++;
  }
  return count === 1;
}

/** Returns false if round-off kept some bound short of what the side says. */
function applySide(
  space: Workspace,
  row: Int,
  sign: number,
  isSingleton: boolean,
  continuousToo: boolean,
  isDue: Uint8Array,
): boolean {
  const { rows, columns, lower, upper, isInteger } = space;
  const room = space.room.measure(space, row, sign, space.sideError[row]);
  space.work += space.rowLength(row);
  if (room.room + room.error < -space.tolerance) space.isInfeasible = true;
  let isFaithful = true;
  for (let k = rows.start[row]; k < rows.start[row + 1] && !space.isInfeasible; k++) {
    const j = rows.index[k];
    if (lower[j] === upper[j] || !room.bound(space, k)) continue;
    const near = room.direction > 0 ? lower[j] : -upper[j];
    const far = room.direction > 0 ? upper[j] : -lower[j];
    let limit = roundedUp(room.limit, room.limitError);
    if (isInteger[j]) {
      limit = Math.floor(limit + space.tolerance / Math.abs(rows.value[k]));
      isFaithful &&= room.limitError * Math.abs(rows.value[k]) <= space.tolerance;
    } else if (room.limit - near <= NARROWEST_DOMAIN && space.absorbShift(j, limit - near)) limit = near;
    else if (isSingleton) {
      if (space.absorbShift(j, limit - room.limit)) limit = room.limit;
      else isFaithful = false;
    } else if (!continuousToo || far - limit <= Math.max(1e-3, 0.05 * Math.min(limit - near, LARGEST_IMPLIED_BOUND)))
      continue;
    limit = Math.max(limit, near);
    if (limit >= far || (!isSingleton && limit > near && Math.abs(limit) > LARGEST_IMPLIED_BOUND)) continue;
    if (limit === near) space.fix(j, room.direction * near + 0);
    else {
      if (room.direction > 0) upper[j] = limit;
      else lower[j] = 0 - limit;
      space.changes++;
    }
    for (let entry = columns.start[j]; entry < columns.start[j + 1]; entry++) isDue[columns.index[entry]] = 1;
    space.work += space.columnLength(j);
  }
  return isFaithful;
}
