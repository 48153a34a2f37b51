// The progress score of flipping each binary, kept up to date over the short rows so that scoring a candidate is a
// look-up. A long row would cost more to keep current than it saves, so its entries are scored on demand.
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
  work = 0;
  private readonly rows: SparseMatrix;
  private readonly columns: SparseMatrix;

  constructor(
    form: Form,
    /** The change that flips each binary; 0 for other variables. */
    private readonly flips: Int8Array,
    private readonly tolerance: number,
    longestCachedRow: number,
  ) {
    const { variableCount, rowCount, rows, columns } = form.problem;
    this.rows = rows;
    this.columns = columns;
    this.scores = new Float64Array(variableCount);
    this.reach = new Float64Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      if (form.isUnsplit[row] || rows.start[row + 1] - rows.start[row] > longestCachedRow) continue;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        if (flips[rows.index[k]] !== 0) this.reach[row] = Math.max(this.reach[row], Math.abs(rows.value[k]));
      }
    }
    this.uncached = this.reach.some((reach) => reach > 0) ? this.uncachedEntries() : columns;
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

  private uncachedEntries(): SparseMatrix {
    const { columns, reach, flips } = this;
    const start = new Int32Array(flips.length + 1);
    // Room that is never written to takes no memory.
    const index = new Int32Array(columns.index.length);
    const value = new Float64Array(columns.index.length);
    let next = 0;
    for (let j = 0; j < flips.length; j++) {
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
        if (flips[j] !== 0 && reach[columns.index[k]] > 0) continue;
        index[next] = columns.index[k];
        value[next++] = columns.value[k];
      }
      start[j + 1] = next;
    }
    return { start, index, value };
  }
}
