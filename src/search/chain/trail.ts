// The moves of the chain under construction: applied to the point at once, and undone in reverse.
import type { Int } from "../../model/int.js";
import { ACTIVITY, FIELDS, LOWER, type Point, SCALE, UPPER, violation, WEIGHT } from "../point.js";

export const MOST_MOVES = 4096;
export const LEAST_MOVE = 1e-9;
const MOST_BROKEN = 1 << 16;

/** Rises with the violation but levels off, so that one big-M row does not outweigh all others. */
export function penalty(amount: number, scale: number, tolerance: number): number {
  return amount > tolerance ? 0.5 + amount / (amount + scale) : 0;
}

export class Trail {
  size = 0;
  integerMoves = 0;
  /** How the moves have changed the weighted penalty of the violated rows. */
  penaltyChange = 0.5;
  readonly variables = new Int32Array(MOST_MOVES);
  /** Per variable, the way that it has moved, or 0. It may not turn back, so a chain always ends. */
  readonly direction: Int8Array;
  /** The rows that the moves made worse, in order. */
  readonly broken = new Int32Array(MOST_BROKEN);
  brokenCount = 0;
  private readonly oldValue = new Float64Array(MOST_MOVES);
  private readonly oldDirection = new Int8Array(MOST_MOVES);

  constructor(private readonly point: Point) {
    this.direction = new Int8Array(point.problem.variableCount);
  }

  /** Keeps the moves made so far, and starts a new chain. */
  restart(): void {
    while (this.size > 0) this.direction[this.variables[--this.size]] = 0;
    this.integerMoves = 0;
    this.penaltyChange = 0;
    this.brokenCount = 0;
  }

  allows(variable: Int, delta: number): boolean {
    return Math.abs(delta) > LEAST_MOVE && this.direction[variable] * delta >= 0;
  }

  push(variable: Int, value: number): void {
    const { values, problem } = this.point;
    const slot = this.size++;
    this.variables[slot] = variable;
    this.integerMoves += problem.isInteger[variable];
    this.oldValue[slot] = values[variable];
    this.oldDirection[slot] = this.direction[variable];
    this.direction[variable] = value > values[variable] ? 1 : -1;
    this.shift(variable, value, true);
  }

  /** Takes every variable back to `share` of the way that it has come. The trail at most doubles. */
  shorten(share: number): void {
    for (let move = 0, size = this.size; move < size; move++) {
      if (this.oldDirection[move] !== 0) continue;
      const j = this.variables[move];
      const sign = this.direction[j];
      this.push(j, this.oldValue[move] + share * (this.point.values[j] - this.oldValue[move]));
      this.direction[j] = sign;
    }
  }

  undoTo(size: Int): void {
    while (this.size > size) {
      const slot = --this.size;
      const variable = this.variables[slot];
      this.integerMoves -= this.point.problem.isInteger[variable];
      this.direction[variable] = this.oldDirection[slot];
      this.shift(variable, this.oldValue[slot], false);
    }
  }

  private shift(variable: Int, newValue: number, listsBroken: boolean): void {
    const { point } = this;
    const { records, tolerance, violated } = point;
    const { start, index, value } = point.problem.columns;
    const delta = newValue - point.values[variable];
    let penaltyChange = 0.0;
    point.assign(variable, newValue);
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const row = index[k];
      const at = FIELDS * row;
      const activity = records[at + ACTIVITY];
      const lower = records[at + LOWER];
      const upper = records[at + UPPER];
      const shifted = activity + value[k] * delta;
      records[at + ACTIVITY] = shifted;
      const before = violation(activity, lower, upper);
      const after = violation(shifted, lower, upper);
      if (before <= tolerance && after <= tolerance) continue;
      const scale = records[at + SCALE];
      penaltyChange += records[at + WEIGHT] * (penalty(after, scale, tolerance) - penalty(before, scale, tolerance));
      point.work += 4;
      if (after <= tolerance) violated.remove(row);
      else violated.add(row);
      const isWorse = after > tolerance && after > before;
      if (listsBroken && isWorse && this.brokenCount < MOST_BROKEN) this.broken[this.brokenCount++] = row;
    }
    this.penaltyChange += penaltyChange;
    point.work += 12 + 2 * (start[variable + 1] - start[variable]);
  }
}
