// Each side's gap (`activity - b`) and weight at the current point, and which sides are violated.
//
// Rounding never decides whether a side is violated. Unless the data is exact, each side carries a bound on the
// error in its gap and is summed afresh as soon as that error could hide the answer. A point with no violated side
// therefore passes the final check, and recording it needs no further pass over the matrix.
import { rowActivity } from "../../model/check.js";
import type { SparseMatrix } from "../../model/problem.js";
import { IndexSet } from "../index-set.js";
import type { FlipScores } from "./flip-scores.js";
import { type Form, signOf } from "./form.js";

export class RowState {
  /** Gap at `2 * side`, weight next to it. A side that the row lacks has gap -Infinity and weight 0. */
  readonly sides: Float64Array;
  readonly violated: IndexSet;
  work = 0;
  private readonly drift: Float64Array;
  private readonly columns: SparseMatrix;

  constructor(
    private readonly form: Form,
    private readonly values: Float64Array,
    private readonly flipScores: FlipScores,
    private readonly tolerance: number,
  ) {
    const { rowCount, columns } = form.problem;
    this.columns = columns;
    this.sides = new Float64Array(4 * rowCount);
    this.violated = new IndexSet(2 * rowCount);
    this.drift = new Float64Array(form.isExact ? 0 : 2 * rowCount);
    for (let side = 0; side < 2 * rowCount; side++) {
      this.sides[2 * side] = -Infinity;
      this.sides[2 * side + 1] = this.firstWeight(side);
    }
  }

  gap(side: number): number {
    return this.sides[2 * side];
  }

  weight(side: number): number {
    return this.sides[2 * side + 1];
  }

  readonly setWeight = (side: number, weight: number): void => {
    const gap = this.sides[2 * side];
    const reach = this.flipScores.reach[side >> 1];
    this.flipScores.timesWeighted[side >> 1]++;
    if (reach > 0 && gap > -reach) this.flipScores.addWeight(side, gap, weight - this.sides[2 * side + 1]);
    this.sides[2 * side + 1] = weight;
  };

  resetWeights(): void {
    for (let side = 0; 2 * side < this.sides.length; side++) {
      if (this.weight(side) !== this.firstWeight(side)) this.setWeight(side, this.firstWeight(side));
    }
    this.work += this.sides.length;
  }

  /** Brings the rows of variable `j` up to date after its value changed from `oldValue`. */
  readonly followMove = (j: number, oldValue: number): void => {
    const { sides } = this;
    const { quietGap } = this.flipScores;
    const { start, index, value } = this.columns;
    const newValue = this.values[j];
    const end = start[j + 1];
    this.work += 2 * (end - start[j]);
    if (!this.form.isExact) {
      for (let k = start[j]; k < end; k++) {
        // The difference of the two products, as the final check rounds them.
        const change = value[k] * newValue - value[k] * oldValue;
        this.shiftWithDrift(2 * index[k], change);
        this.shiftWithDrift(2 * index[k] + 1, -change);
      }
      return;
    }
    const delta = newValue - oldValue;
    for (let k = start[j]; k < end; k++) {
      const row = index[k];
      const change = value[k] * delta;
      const quiet = quietGap[row];
      const upperGap = sides[4 * row];
      const lowerGap = sides[4 * row + 2];
      sides[4 * row] = upperGap + change;
      sides[4 * row + 2] = lowerGap - change;
      if (+(upperGap > quiet) | +(upperGap + change > quiet)) this.noteGap(2 * row, upperGap);
      if (+(lowerGap > quiet) | +(lowerGap - change > quiet)) this.noteGap(2 * row + 1, lowerGap);
    }
  };

  /** Sums every row afresh. The flip scores are left for the caller to rebuild. */
  recompute(): void {
    for (let side = 0; 2 * side < this.sides.length; side++) {
      if (this.form.rhs(side) === Infinity) continue;
      this.sumAfresh(side);
      if (this.gap(side) > this.tolerance) this.violated.add(side);
      else this.violated.remove(side);
    }
  }

  private firstWeight(side: number): number {
    return +(this.form.isLive(side) && this.form.weightSide(side) === side);
  }

  private readonly shiftWithDrift = (side: number, change: number): void => {
    const { sides } = this;
    const oldGap = sides[2 * side];
    if (oldGap === -Infinity) return;
    const gap = oldGap + change;
    const drift = this.drift[side] + Number.EPSILON * (Math.abs(change) + Math.abs(gap));
    sides[2 * side] = gap;
    this.drift[side] = drift;
    if (!(Math.abs(gap - this.tolerance) > drift)) this.sumAfresh(side);
    const quiet = this.flipScores.quietGap[side >> 1];
    if (oldGap > quiet || sides[2 * side] > quiet) this.noteGap(side, oldGap);
  };

  private sumAfresh(side: number): void {
    const { problem, isExact } = this.form;
    const row = side >> 1;
    const activity = signOf(side) * rowActivity(problem, row, this.values);
    const gap = activity - this.form.rhs(side);
    // A row that overflows counts as violated.
    this.sides[2 * side] = Number.isFinite(gap) ? gap : Number.MAX_VALUE;
    if (!isExact) this.drift[side] = Number.EPSILON * (Math.abs(activity) + Math.abs(gap));
    this.work += 4 + 2 * (problem.rows.start[row + 1] - problem.rows.start[row]);
  }

  private readonly noteGap = (side: number, oldGap: number): void => {
    if (this.sides[2 * side] > this.tolerance) this.violated.add(side);
    else if (oldGap > this.tolerance) this.violated.remove(side);
    if (this.flipScores.reach[side >> 1] > 0) this.flipScores.followGap(this.sides, side, oldGap);
    this.work += 4;
  };
}
