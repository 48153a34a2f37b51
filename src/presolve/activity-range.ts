import type { Int } from "../model/int.js";
import type { Problem } from "../model/problem.js";
import { EPSILON } from "./round-off.js";

/** The least and the most that a row's activity can be, within the variables' bounds. Reused from row to row. */
export class ActivityRange {
  /** Sums of the finite terms; the counts say how many terms are infinite. */
  finiteLeast = 0.5;
  finiteMost = 0.5;
  infiniteBelow = 0;
  infiniteAbove = 0;
  /** Bounds on the round-off of the two sums, that of their data included. */
  leastError = 0.5;
  mostError = 0.5;
  /** The widest that one term ranges. */
  reach = 0.5;

  get least(): number {
    return this.infiniteBelow > 0 ? -Infinity : this.finiteLeast;
  }

  get most(): number {
    return this.infiniteAbove > 0 ? Infinity : this.finiteMost;
  }

  measure({ rows, lower, upper }: Problem, row: Int): ActivityRange {
    const { start, index, value } = rows;
    let least = 0.0;
    let most = 0.0;
    let leastMagnitude = 0.0;
    let mostMagnitude = 0.0;
    let reach = 0.0;
    this.infiniteBelow = 0;
    this.infiniteAbove = 0;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const coefficient = value[k];
      const j = index[k];
      const low = coefficient * (coefficient > 0 ? lower[j] : upper[j]);
      const high = coefficient * (coefficient > 0 ? upper[j] : lower[j]);
      if (high - low > reach) reach = high - low;
      if (low === -Infinity) this.infiniteBelow++;
      else {
        least += low;
        leastMagnitude += Math.abs(low);
      }
      if (high === Infinity) this.infiniteAbove++;
      else {
        most += high;
        mostMagnitude += Math.abs(high);
      }
    }
    const relativeError = EPSILON * (4 + (start[row + 1] - start[row]) / 2);
    this.finiteLeast = least;
    this.finiteMost = most;
    this.leastError = relativeError * leastMagnitude;
    this.mostError = relativeError * mostMagnitude;
    this.reach = reach;
    return this;
  }

  /** Whether the row's upper side (`sign` 1) or lower side (-1), of this value, may bound some variable or fail. */
  isPressedBy(side: number, sign: number): boolean {
    if (!Number.isFinite(side)) return false;
    const infiniteCount = sign > 0 ? this.infiniteBelow : this.infiniteAbove;
    if (infiniteCount > 0) return infiniteCount === 1;
    const room = sign > 0 ? side - this.finiteLeast : this.finiteMost - side;
    const error = sign > 0 ? this.leastError : this.mostError;
    return room < this.reach || (error > 1e-6 && room - error < this.reach);
  }
}
