// The bounds that the rows imply, of any size and rounded outward, so that every exactly feasible point is within them.
import type { Int } from "../model/int.js";
import { type Problem, sizeOf, withParts } from "../model/problem.js";
import { ActivityRange } from "./activity-range.js";
import { roundedUp } from "./round-off.js";
import { RowRoom } from "./row-room.js";

/** A bound that moves by less than this share of its size is not worth another visit to its rows. */
const LEAST_MOVE = 1e-3;
/** Whole numbers beyond this are too far apart to be rounded to. */
const LARGEST_WHOLE = 1e15;

export class ImpliedBounds {
  /** The problem within the bounds found so far. */
  readonly narrowed: Problem;
  work = 0.0;

  private readonly range = new ActivityRange();
  private readonly room = new RowRoom();
  private readonly isDue: Uint8Array;

  /** Each row's sides may be off by its `sideError`. */
  constructor(
    problem: Problem,
    private readonly tolerance: number,
    private readonly sideError: Float64Array,
  ) {
    const { lower, upper, rowLower, rowUpper, rows } = problem;
    this.narrowed = withParts(problem, lower.slice(), upper.slice(), rowLower, rowUpper, rows);
    this.isDue = new Uint8Array(problem.rowCount).fill(1);
  }

  /** Works for about this many passes over the problem. Returns false if some row cannot be met. */
  propagate(passes: number): boolean {
    const { narrowed, isDue, range } = this;
    const { rowCount, rowLower, rowUpper, rows } = narrowed;
    const workLimit = this.work + 2 * passes * sizeOf(narrowed);
    for (let pass = 0, visited = 1; visited > 0 && this.work < workLimit; pass++) {
      visited = 0;
      this.work += 1 + (rowCount >> 2);
      for (let step = 0; step < rowCount; step++) {
        // Alternating the direction carries a bound along a chain of rows in either order.
        const row = pass % 2 ? rowCount - 1 - step : step;
        if (!isDue[row]) continue;
        isDue[row] = 0;
        visited++;
        this.work += 2 + 2 * (rows.start[row + 1] - rows.start[row]);
        range.measure(narrowed, row);
        if (range.isPressedBy(rowUpper[row], 1) && !this.applySide(row, 1)) return false;
        if (range.isPressedBy(rowLower[row], -1) && !this.applySide(row, -1)) return false;
      }
    }
    return true;
  }

  private applySide(row: Int, sign: number): boolean {
    const { narrowed, tolerance } = this;
    const { rows, columns, lower, upper, isInteger } = narrowed;
    const room = this.room.measure(narrowed, row, sign, this.sideError[row]);
    if (room.room + room.error < -tolerance) return false;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (!room.bound(narrowed, k)) continue;
      const j = rows.index[k];
      const near = room.direction > 0 ? lower[j] : -upper[j];
      const far = room.direction > 0 ? upper[j] : -lower[j];
      let limit = roundedUp(room.limit, room.limitError);
      if (isInteger[j]) limit = Math.floor(limit + tolerance / Math.abs(rows.value[k]));
      limit = Math.max(limit, near);
      if (isInteger[j] && Math.abs(limit) > LARGEST_WHOLE) continue;
      if (!(far - limit > (isInteger[j] ? 0 : 1e-9 + LEAST_MOVE * Math.min(Math.abs(limit), far - near)))) continue;
      if (room.direction > 0) upper[j] = limit;
      else lower[j] = 0 - limit;
      for (let entry = columns.start[j]; entry < columns.start[j + 1]; entry++) this.isDue[columns.index[entry]] = 1;
      this.work += columns.start[j + 1] - columns.start[j];
    }
    return true;
  }
}
