// The worst violation of each side of each row, measured when first asked for. Bounds that narrow afterwards only
// make a figure too cautious.
import type { Int } from "../model/int.js";
import { worstViolation } from "./row-room.js";
import type { Workspace } from "./workspace.js";

export class Violations {
  private readonly known: Float64Array;

  constructor(private readonly space: Workspace) {
    this.known = new Float64Array(2 * space.rowCount).fill(NaN);
  }

  /** For a finite upper side (`sign` 1) or lower side (-1). */
  of(row: Int, sign: number): number {
    const { space, known } = this;
    const at = sign > 0 ? 2 * row + 1 : 2 * row;
    if (Number.isNaN(known[at])) {
      known[at] = worstViolation(space, row, sign, sign > 0 ? space.rowUpper[row] : space.rowLower[row]);
      space.work += 2 * space.rowLength(row);
    }
    return known[at];
  }
}

/** The side of a row that a term with this change runs into: 1 for the upper, -1 for the lower, 0 if it is missing. */
export function sideAgainst({ rowLower, rowUpper }: Workspace, row: Int, change: number): number {
  if (change > 0) return rowUpper[row] < Infinity ? 1 : 0;
  return change < 0 && rowLower[row] > -Infinity ? -1 : 0;
}
