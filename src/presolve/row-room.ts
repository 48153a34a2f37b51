// The room that one side of a row leaves when every term is at its most helpful, and the bound that this puts on each
// variable, both with their round-off. The largest term is kept apart, so that it cannot drown its own bound.
import type { Int } from "../model/int.js";
import type { Problem } from "../model/problem.js";
import { AccurateSum, quotientError, roundedUp } from "./round-off.js";

const violation = new AccurateSum();

/** The most, rounded up, by which a row's activity can lie above (`sign` 1) or below (-1) a finite `side`. */
export function worstViolation({ rows, lower, upper }: Problem, row: Int, sign: number, side: number): number {
  const { start, index, value } = rows;
  violation.start(-sign * side);
  for (let k = start[row], end = start[row + 1]; k < end; k++) {
    const worst = sign * value[k] > 0 ? upper[index[k]] : lower[index[k]];
    if (!Number.isFinite(value[k] * worst)) return Infinity;
    violation.add(sign * value[k], worst);
  }
  return roundedUp(violation.value, violation.error);
}

export class RowRoom {
  /** Infinity when a term is unbounded. */
  room = 0.5;
  error = 0.5;
  /** Set by `bound`. It is for the variable times `direction`, which the side limits from above. */
  limit = 0.5;
  limitError = 0.5;
  direction = 1;

  private readonly sum = new AccurateSum();
  private sign = 1.0;
  private largestEntry = -1;
  private roomWithoutLargest = 0.5;
  private errorWithoutLargest = 0.5;

  /** For a finite upper side (`sign` 1) or lower side (-1), which may be off by `sideError`. */
  measure({ rows, lower, upper, rowLower, rowUpper }: Problem, row: Int, sign: number, sideError: number): RowRoom {
    const { start, index, value } = rows;
    const sum = this.sum.start(sign > 0 ? rowUpper[row] : -rowLower[row]);
    let largestCoefficient = 0.0;
    let largestBound = 0.0;
    let isBounded = true;
    this.sign = sign;
    this.largestEntry = -1;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const coefficient = -sign * value[k];
      const near = coefficient < 0 ? lower[index[k]] : upper[index[k]];
      if (near === 0) continue;
      const isLargest = Math.abs(coefficient * near) > Math.abs(largestCoefficient * largestBound);
      if (isLargest) {
        sum.add(largestCoefficient, largestBound);
        largestCoefficient = coefficient;
        largestBound = near;
        this.largestEntry = k;
      } else if (Number.isFinite(coefficient * near)) sum.add(coefficient, near);
      else isBounded = false;
    }
    this.roomWithoutLargest = isBounded ? sum.value : Infinity;
    this.errorWithoutLargest = sum.error + sideError;
    isBounded &&= Number.isFinite(largestCoefficient * largestBound);
    if (isBounded) sum.add(largestCoefficient, largestBound);
    this.room = isBounded ? sum.value : Infinity;
    this.error = sum.error + sideError;
    return this;
  }

  /** Finds the limit on the variable of an entry. Returns false if the variable's own bound is as tight. */
  bound({ rows, lower, upper }: Problem, entry: Int): boolean {
    const j = rows.index[entry];
    const size = Math.abs(rows.value[entry]);
    const direction = rows.value[entry] * this.sign > 0 ? 1 : -1;
    let allowed = this.roomWithoutLargest;
    let error = this.errorWithoutLargest;
    if (entry !== this.largestEntry) {
      if (!(this.room < size * (upper[j] - lower[j]))) return false;
      const near = direction > 0 ? lower[j] : -upper[j];
      allowed = this.room;
      error = this.error;
      if (near !== 0) {
        this.sum.start(allowed).add(size, near);
        // The room was computed, so reading it as a decimal may have moved it.
        error += this.sum.error + (Number.isInteger(allowed) ? 0 : Number.EPSILON * Math.abs(allowed));
        allowed = this.sum.value;
      }
    }
    this.direction = direction;
    this.limit = allowed / size;
    if (!(this.limit < (direction > 0 ? upper[j] : -lower[j]))) return false;
    this.limitError = quotientError(allowed, error, size);
    return true;
  }
}
