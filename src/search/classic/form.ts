// The fixed facts of a problem as the classic search sees it. The matrix is the problem's own: instead of being split
// or negated, each row has two sides. Side `2 * row` is `a·x <= upper` and side `2 * row + 1` is `-a·x <= -lower`.
import { indicesWhere } from "../../model/indices.js";
import { clamp, type Problem } from "../../model/problem.js";
import { VALUE_LIMIT } from "../search.js";
import type { ClassicSettings } from "./settings.js";
import { strengthenBounds } from "./strengthen.js";

/** What turns the row's coefficients into the side's. */
export function signOf(side: number): number {
  return 1 - 2 * (side & 1);
}

/** The side of `row` that tightens when its activity changes by `change`; the other one, `side ^ 1`, loosens. */
export function tightenedSide(row: number, change: number): number {
  return 2 * row + +(change < 0);
}

export class Form {
  /** The strengthened bounds. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The same, cut to the value limit: where the search keeps each variable. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly isRetired: Uint8Array;
  readonly infeasible: boolean;
  readonly isEqualityRow: Uint8Array;
  /** Equalities that act as one row, whose weight is that of the upper side. */
  readonly isUnsplit: Uint8Array;
  readonly hasUnsplit: boolean;
  readonly binaries: Int32Array;
  readonly nonFixed: Int32Array;
  /** Whether every activity that the search can reach is a whole number that doubles hold exactly. */
  readonly isExact: boolean;

  constructor(
    readonly problem: Problem,
    settings: ClassicSettings,
  ) {
    const { variableCount, rowCount } = problem;
    const domains = strengthenBounds(problem, settings.boundStrengthen, settings.feasTolerance);
    const { lower, upper } = domains;
    this.lower = lower;
    this.upper = upper;
    this.isRetired = domains.isRetired;
    this.infeasible = domains.infeasible;
    this.low = lower.map((bound, j) => clamp(-VALUE_LIMIT, bound, upper[j]));
    this.high = upper.map((bound, j) => clamp(VALUE_LIMIT, lower[j], bound));
    this.isEqualityRow = new Uint8Array(rowCount).map((_, row) => +(problem.rowLower[row] === problem.rowUpper[row]));
    this.isUnsplit = settings.splitEq ? new Uint8Array(rowCount) : this.isEqualityRow;
    this.hasUnsplit = this.isUnsplit.includes(1);
    this.binaries = indicesWhere(variableCount, (j) => this.isBinary(j));
    this.nonFixed = indicesWhere(variableCount, (j) => lower[j] < upper[j]);
    this.isExact = this.hasExactActivities();
  }

  isBinary(j: number): boolean {
    return this.problem.isInteger[j] !== 0 && this.lower[j] === 0 && this.upper[j] === 1;
  }

  /** Infinity for a side that the row does not have. */
  rhs(side: number): number {
    return side & 1 ? 0 - this.problem.rowLower[side >> 1] : this.problem.rowUpper[side >> 1];
  }

  /** Whether the side exists and is not implied by the bounds. */
  isLive(side: number): boolean {
    return this.rhs(side) < Infinity && !this.isRetired[side >> 1];
  }

  /** The side that holds this one's weight. */
  weightSide(side: number): number {
    return side & ~this.isUnsplit[side >> 1];
  }

  /** The bound that the cost pulls the variable to. */
  preferredBound(j: number): number {
    return this.problem.cost[j] > 0 ? this.lower[j] : this.upper[j];
  }

  /** Whether some variable can improve the objective for ever without tightening any row. */
  hasRay(): boolean {
    const { cost, columns } = this.problem;
    return cost.some((price, j) => {
      if (price === 0 || Number.isFinite(this.preferredBound(j))) return false;
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
        if (this.rhs(tightenedSide(columns.index[k], -Math.sign(price) * columns.value[k])) < Infinity) return false;
      }
      return true;
    });
  }

  private hasExactActivities(): boolean {
    const { rowCount, rows, isInteger } = this.problem;
    const { low, high } = this;
    for (let row = 0; row < rowCount; row++) {
      let magnitude = 0;
      for (let side = 2 * row; side <= 2 * row + 1; side++) {
        const rhs = this.rhs(side);
        if (rhs === Infinity) continue;
        if (!Number.isInteger(rhs)) return false;
        magnitude += Math.abs(rhs);
      }
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const j = rows.index[k];
        const staysWhole = isInteger[j] || (low[j] === high[j] && Number.isInteger(low[j]));
        if (!staysWhole || !Number.isInteger(rows.value[k])) return false;
        magnitude += Math.abs(rows.value[k]) * (Math.abs(low[j]) + Math.abs(high[j]));
      }
      if (magnitude > Number.MAX_SAFE_INTEGER) return false;
    }
    return true;
  }
}
