// The progress score of flipping each binary, kept up to date over the cached rows so that scoring a candidate is a
// look-up. The entries of the other rows are scored on demand.
// Weights must be whole numbers here: that is what makes the running sums exact.
import type { SparseMatrix } from "../../model/problem.js";
import { type Form, signOf } from "./form.js";

/** A side's progress score, in units of its weight, when its gap changes by `change`. Written to need no branch. */
export function sideProgress(gap: number, change: number, tolerance: number): number {
  const before = +(gap > tolerance);
  const after = +(gap + change > tolerance);
  return 2 * (before - after) + (before & after) * (2 * +(change < 0) - 1);
}

export class FlipScores {
  /** Summed over the cached rows. Meaningless for a variable that is not binary. */
  readonly scores: Float64Array;
  /** The most that one flip changes a cached row's activity; 0 for a row that is not cached. */
  readonly reach: Float64Array;
  /** What is left to score on demand: the columns, less the binaries' entries in cached rows. */
  readonly uncached: SparseMatrix;
  /** By row: a gap that stays at or below this is not violated and adds nothing to any score. */
  readonly quietGap: Float64Array;
  readonly isEnabled: boolean;
  /** What the cache policy goes by: two counts by variable and one by row. */
  readonly timesScored: Int32Array;
  readonly timesMoved: Int32Array;
  readonly timesWeighted: Int32Array;
  work = 0;
  private readonly rows: SparseMatrix;
  private readonly columns: SparseMatrix;

  constructor(
    private readonly form: Form,
    /** The change that flips each binary; 0 for other variables. */
    private readonly flips: Int8Array,
    private readonly tolerance: number,
    mayCache: boolean,
  ) {
    const { variableCount, rowCount, rows, columns } = form.problem;
    this.rows = rows;
    this.columns = columns;
    this.scores = new Float64Array(variableCount);
    this.reach = new Float64Array(rowCount);
    this.quietGap = new Float64Array(rowCount).fill(tolerance);
    this.timesScored = new Int32Array(variableCount);
    this.timesMoved = new Int32Array(variableCount);
    this.timesWeighted = new Int32Array(rowCount);
    this.isEnabled = mayCache && form.binaries.length > 0;
    // Room that is never written to takes no memory.
    const room = columns.index.length;
    this.uncached = this.isEnabled
      ? { start: new Int32Array(variableCount + 1), index: new Int32Array(room), value: new Float64Array(room) }
      : columns;
  }

  /** Chooses the cached rows, when enabled. Every binary must then be rescored. */
  cacheRows(isWanted: (row: number) => boolean): void {
    const { rows, columns, reach, flips, uncached } = this;
    for (let row = 0; row < reach.length; row++) {
      reach[row] = 0;
      if (!this.form.isUnsplit[row] && isWanted(row)) {
        for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
          if (flips[rows.index[k]] !== 0) reach[row] = Math.max(reach[row], Math.abs(rows.value[k]));
        }
      }
      this.quietGap[row] = reach[row] > 0 ? -reach[row] : this.tolerance;
    }
    let next = 0;
    for (let j = 0; j < flips.length; j++) {
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
        if (flips[j] !== 0 && reach[columns.index[k]] > 0) continue;
        uncached.index[next] = columns.index[k];
        uncached.value[next++] = columns.value[k];
      }
      uncached.start[j + 1] = next;
    }
    this.work += 2 * columns.start[flips.length];
  }

  /** Counts a cached side with `weight` more than before. */
  readonly addWeight = (side: number, gap: number, weight: number): void => {
    const { scores, flips, tolerance } = this;
    const { start, index, value } = this.rows;
    const sign = signOf(side);
    const first = start[side >> 1];
    const end = start[(side >> 1) + 1];
    for (let k = first; k < end; k++) {
      const j = index[k];
      scores[j] += weight * sideProgress(gap, value[k] * (sign * flips[j]), tolerance);
    }
    this.work += end - first;
  };

  /** Follows a cached side from `oldGap` to the gap that `sides` now holds. */
  readonly followGap = (sides: Float64Array, side: number, oldGap: number): void => {
    const { scores, flips, tolerance } = this;
    const { start, index, value } = this.rows;
    const gap = sides[2 * side];
    const weight = sides[2 * side + 1];
    const sign = signOf(side);
    const first = start[side >> 1];
    const end = start[(side >> 1) + 1];
    if (gap <= tolerance && oldGap <= tolerance) {
      const penalty = 2 * weight;
      for (let k = first; k < end; k++) {
        const j = index[k];
        const change = value[k] * (sign * flips[j]);
        scores[j] += penalty * (+(oldGap + change > tolerance) - +(gap + change > tolerance));
      }
    } else {
      for (let k = first; k < end; k++) {
        const j = index[k];
        const change = value[k] * (sign * flips[j]);
        scores[j] += weight * (sideProgress(gap, change, tolerance) - sideProgress(oldGap, change, tolerance));
      }
    }
    this.work += end - first;
  };

  readonly rescore = (sides: Float64Array, j: number): void => {
    const { reach, tolerance } = this;
    const { start, index, value } = this.columns;
    let score = 0;
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      if (reach[index[k]] === 0) continue;
      const at = 4 * index[k];
      const change = value[k] * this.flips[j];
      score += sides[at + 1] * sideProgress(sides[at], change, tolerance);
      score += sides[at + 3] * sideProgress(sides[at + 2], -change, tolerance);
    }
    this.scores[j] = score;
    this.work += start[j + 1] - start[j];
  };
}
