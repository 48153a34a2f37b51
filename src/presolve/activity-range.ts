import type { Problem } from "../model/problem.js";

/** The least and the most that a row's activity can be, within the variables' bounds. Reused from row to row. */
export class ActivityRange {
  /** Sums of the finite terms; the counts say how many terms are infinite. */
  finiteLeast = 0.5;
  finiteMost = 0.5;
  infiniteBelow = 0;
  infiniteAbove = 0;
  /** Bounds on the rounding error of the two sums. */
  leastError = 0.5;
  mostError = 0.5;

  get least(): number {
    return this.infiniteBelow > 0 ? -Infinity : this.finiteLeast;
  }

  get most(): number {
    return this.infiniteAbove > 0 ? Infinity : this.finiteMost;
  }

  measure({ rows, lower, upper }: Problem, row: number): this {
    let least = 0;
    let most = 0;
    let leastMagnitude = 0;
    let mostMagnitude = 0;
    this.infiniteBelow = 0;
    this.infiniteAbove = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const coefficient = rows.value[k];
      const j = rows.index[k];
      const low = coefficient * (coefficient > 0 ? lower[j] : upper[j]);
      const high = coefficient * (coefficient > 0 ? upper[j] : lower[j]);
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
    this.finiteLeast = least;
    this.finiteMost = most;
    this.leastError = 1e-14 * leastMagnitude;
    this.mostError = 1e-14 * mostMagnitude;
    return this;
  }
}
