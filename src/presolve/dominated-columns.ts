// One column dominates another if it costs no more and is at least as good in every row. The other then stays at its
// lower bound, provided that the better one can always take over: it has no upper bound, or both are binary and
// they exclude each other, or the better one alone leaves the other nothing to do.
import type { Int } from "../model/int.js";

import { sizeOf } from "../model/problem.js";
import { EPSILON } from "./round-off.js";
import { sideAgainst, Violations } from "./violations.js";
import type { Workspace } from "./workspace.js";

const PASSES = 1;
const FIRST_WORK = 200_000;
/** The search goes on only while it pays: each entry that it removes earns this much more work. */
const WORK_PER_ENTRY = 60;

export class Dominance {
  private readonly violations: Violations;
  /** Per side of each row, at least the room that it leaves; NaN until measured. */
  private readonly rooms: Float64Array;
  private readonly dense: Float64Array;

  constructor(private readonly space: Workspace) {
    this.violations = new Violations(space);
    this.rooms = new Float64Array(2 * space.rowCount).fill(NaN);
    this.dense = new Float64Array(space.rowCount);
  }

  /** Fixes `worse` if `better` can stand in for it. Both are open. */
  tryFixing(better: Int, worse: Int): boolean {
    const { space } = this;
    const { cost, lower, upper, isInteger } = space;
    if (cost[better] > cost[worse] || isInteger[better] > isInteger[worse] || !(Math.abs(lower[worse]) <= 1e9))
      return false;
    const isUnlimited = upper[better] === Infinity;
    if (!isUnlimited && !(space.isBinary(better) && space.isBinary(worse))) return false;
    const { start, index, value } = space.columns;
    for (let k = start[better]; k < start[better + 1]; k++) this.dense[index[k]] = value[k];
    const canTakeOver = this.compareWithDense(worse, isUnlimited);
    let isAsGood = true;
    for (let k = start[better]; k < start[better + 1]; k++) {
      isAsGood &&= sideAgainst(space, index[k], this.dense[index[k]]) === 0;
      this.dense[index[k]] = 0;
    }
    space.work += 2 * space.columnLength(better) + space.columnLength(worse);
    if (isAsGood && canTakeOver) space.fix(worse, lower[worse]);
    return isAsGood && canTakeOver;
  }

  /** Compares the rows of `worse` with the better column in `dense`, and clears them there. */
  private compareWithDense(worse: Int, isUnlimited: boolean): boolean {
    const { space, dense } = this;
    const { start, index, value } = space.columns;
    let areExclusive = false;
    let isLeftIdle = space.cost[worse] >= 0;
    for (let k = start[worse]; k < start[worse + 1]; k++) {
      const row = index[k];
      const other = dense[row];
      dense[row] = 0;
      if (sideAgainst(space, row, other - value[k]) !== 0) return false;
      if (isUnlimited || areExclusive) continue;
      const helped = sideAgainst(space, row, -value[k]);
      if (helped !== 0) isLeftIdle &&= this.violations.of(row, helped) <= Math.abs(other);
      const pressed = other * value[k] > 0 ? sideAgainst(space, row, value[k]) : 0;
      areExclusive = pressed !== 0 && Math.abs(other + value[k]) * (1 - 4 * EPSILON) > this.roomOf(row, pressed);
    }
    return isUnlimited || areExclusive || isLeftIdle;
  }

  private roomOf(row: Int, sign: number): number {
    const { space, rooms } = this;
    const at = sign > 0 ? 2 * row + 1 : 2 * row;
    if (Number.isNaN(rooms[at])) {
      const { room, error } = space.room.measure(space, row, sign, space.sideError[row]);
      rooms[at] = room + error + space.tolerance;
      space.work += 2 * space.rowLength(row);
    }
    return rooms[at];
  }
}

/** A better column must be in every row that the worse one helps, so the shortest such row holds all candidates. */
export function fixDominatedColumns(space: Workspace): void {
  const { rows, columns, cost, variableCount } = space;
  // Per column, a bit for each row that it helps and for each that it presses, modulo 32.
  const helps = new Int32Array(variableCount);
  const presses = new Int32Array(variableCount);
  const shortestHelped = new Int32Array(variableCount).fill(-1);
  for (let j = 0; j < variableCount; j++) {
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const row = columns.index[k];
      if (sideAgainst(space, row, columns.value[k]) !== 0) presses[j] |= 1 << row;
      if (sideAgainst(space, row, -columns.value[k]) === 0) continue;
      helps[j] |= 1 << row;
      if (shortestHelped[j] < 0 || space.rowLength(row) < space.rowLength(shortestHelped[j])) shortestHelped[j] = row;
    }
    // A column that only its cost asks for may still be beaten by one that it excludes.
    if (shortestHelped[j] < 0 && space.columnLength(j) > 0) shortestHelped[j] = columns.index[columns.start[j]];
  }
  space.work += 2 * sizeOf(space);
  const dominance = new Dominance(space);
  let allowed = space.work + FIRST_WORK + PASSES * sizeOf(space);

  for (let worse = 0; worse < variableCount && space.work < allowed; worse++) {
    const row = shortestHelped[worse];
    if (row < 0 || !space.isOpen(worse)) continue;
    space.work += 1 + (space.rowLength(row) >> 1);
    for (let k = rows.start[row], end = rows.start[row + 1]; k < end; k++) {
      const better = rows.index[k];
      if ((helps[worse] & ~helps[better]) !== 0 || (presses[better] & ~presses[worse]) !== 0) continue;
      if (better === worse || cost[better] > cost[worse] || !space.isOpen(better)) continue;
      if (!dominance.tryFixing(better, worse)) continue;
      allowed += WORK_PER_ENTRY * space.columnLength(worse);
      break;
    }
  }
}
