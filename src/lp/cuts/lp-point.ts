// The LP's point as the cuts see it. Each row's activity is a variable too, numbered after the columns, and each
// continuous column has the nearest of its bounds, which may depend on an integer (x <= 15 y).
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";
import type { Propagator } from "../../presolve/propagator.js";

/** For one direction: `x <= constant + slope * integer`, or `>=`. With no integer (-1) it is the plain bound. */
export interface VariableBounds {
  readonly integer: Int32Array;
  readonly slope: Float64Array;
  readonly constant: Float64Array;
  readonly distance: Float64Array;
}

function joined(first: Float64Array, second: Float64Array): Float64Array {
  const all = new Float64Array(first.length + second.length);
  all.set(first);
  all.set(second, first.length);
  return all;
}

function isWhole(side: number): boolean {
  return Number.isInteger(side) || !Number.isFinite(side);
}

export class LpPoint {
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isInteger: Uint8Array;
  readonly below: VariableBounds;
  readonly above: VariableBounds;
  /** The rows that are variable bounds. */
  readonly isBoundRow: Uint8Array;

  constructor(
    readonly problem: Problem,
    box: Propagator,
    values: Float64Array,
  ) {
    const { variableCount, rowCount, rows } = problem;
    this.value = joined(values, new Float64Array(rowCount));
    this.lower = joined(box.lower, problem.rowLower);
    this.upper = joined(box.upper, problem.rowUpper);
    this.isInteger = new Uint8Array(variableCount + rowCount);
    this.isInteger.set(problem.isInteger);

    for (let row = 0; row < rowCount; row++) {
      let isInteger = isWhole(problem.rowLower[row]) && isWhole(problem.rowUpper[row]);
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        this.value[variableCount + row] += rows.value[k] * values[rows.index[k]];
        isInteger &&= problem.isInteger[rows.index[k]] === 1 && Number.isInteger(rows.value[k]);
      }
      this.isInteger[variableCount + row] = isInteger ? 1 : 0;
    }
    this.below = this.plainBounds(this.lower);
    this.above = this.plainBounds(this.upper);
    this.isBoundRow = new Uint8Array(rowCount);
    for (let row = 0; row < rowCount; row++) if (rows.start[row + 1] - rows.start[row] === 2) this.noteBoundRow(row);
  }

  /** From the nearest bound. */
  distance(j: Int): number {
    return Math.min(this.below.distance[j], this.above.distance[j]);
  }

  isNearerLower(j: Int): boolean {
    return this.below.distance[j] <= this.above.distance[j];
  }

  private plainBounds(bounds: Float64Array): VariableBounds {
    const distance = new Float64Array(bounds.length);
    for (let j = 0; j < bounds.length; j++) distance[j] = Math.abs(bounds[j] - this.value[j]);
    return {
      integer: new Int32Array(bounds.length).fill(-1),
      slope: new Float64Array(bounds.length),
      constant: bounds.slice(),
      distance,
    };
  }

  private noteBoundRow(row: Int): void {
    const { rows, isInteger, rowLower, rowUpper } = this.problem;
    const first = rows.start[row];
    if (isInteger[rows.index[first]] === isInteger[rows.index[first + 1]]) return;
    const own = first + isInteger[rows.index[first]];
    const other = 2 * first + 1 - own;
    const j = rows.index[own];
    const slope = -rows.value[other] / rows.value[own];
    this.isBoundRow[row] = 1;
    for (let side = 0; side < 2; side++) {
      const isUpper = side === 1;
      const constant = (isUpper ? rowUpper[row] : rowLower[row]) / rows.value[own];
      const bounds = isUpper === rows.value[own] > 0 ? this.above : this.below;
      const distance = Math.abs(constant + slope * this.value[rows.index[other]] - this.value[j]);
      if (!(distance <= bounds.distance[j] + 1e-9) || distance === Infinity) continue;
      bounds.integer[j] = rows.index[other];
      bounds.slope[j] = slope;
      bounds.constant[j] = constant;
      bounds.distance[j] = distance;
    }
  }
}
