// Chooses the variable to enter in the dual simplex. It passes the breakpoints of boxed variables, which flip to their
// other bound, for as long as the dual objective still rises, and among near ties takes the largest pivot (Harris).
import type { Int } from "../../model/int.js";
import { FAR, FREE, type Tableau } from "./tableau.js";

/** Above this many breakpoints, bisection narrows them down first. */
const FEW = 48;
/** An earlier breakpoint is preferred to a pivot this much smaller than the best one passed. */
const LEAST_PIVOT_SHARE = 0.05;

export class DualRatioTest {
  /** After `choose`, the first `flipCount` of these are to flip. */
  readonly variables: Int32Array;
  flipCount = 0;
  /** By variable: the size of the pivot, the reduced cost in the direction of movement, and what a flip repairs. */
  private readonly size: Float64Array;
  private readonly room: Float64Array;
  private readonly repair: Float64Array;
  private count = 0;
  private slope = 0.5;
  private passedRepair = 0.5;

  constructor(private readonly tableau: Tableau) {
    const total = tableau.state.length;
    this.variables = new Int32Array(total);
    this.size = new Float64Array(total);
    this.room = new Float64Array(total);
    this.repair = new Float64Array(total);
  }

  /** `excess` is how far the leaving variable is above its upper bound, or if negative below its lower. -1 for none. */
  choose(excess: number, leastPivot: number): Int {
    this.flipCount = 0;
    this.slope = Math.abs(excess);
    this.collect(Math.sign(excess), leastPivot);
    this.bisect();
    return this.chooseAmongGroups();
  }

  private collect(sign: number, leastPivot: number): void {
    const { tableau, variables, size, room, repair, slope } = this;
    const { row, state, reducedCost, lower, upper, dualTolerance } = tableau;
    let count = 0;
    // No step passes a breakpoint that would use up the slope by itself.
    let longest = Infinity;
    for (let k = 0; k < row.count; k++) {
      const j = row.index[k];
      const entry = sign * row.value[j];
      const direction = state[j] === FREE ? (entry > 0 ? 1 : -1) : state[j];
      const pivot = direction * entry;
      if (pivot <= leastPivot) continue;
      const own = direction * reducedCost[j];
      if (own > longest * pivot) continue;
      const width = upper[j] - lower[j];
      size[j] = pivot;
      room[j] = own;
      repair[j] = width < FAR ? pivot * width : Infinity;
      variables[count++] = j;
      if (repair[j] >= slope) longest = Math.min(longest, (Math.max(own, 0) + dualTolerance) / pivot);
    }
    tableau.ownWork += 2 * row.count + 3 * count;
    this.count = count;
    if (longest < Infinity) this.count = this.gather(0, longest);
  }

  /** Moves the breakpoints up to `step` to the front of those from `first` on, and returns where they end. */
  private gather(first: Int, step: number): Int {
    const { variables, size, room, repair } = this;
    let end = first;
    let passedRepair = 0.0;
    for (let k = first; k < this.count; k++) {
      const j = variables[k];
      if (room[j] > step * size[j]) continue;
      variables[k] = variables[end];
      variables[end++] = j;
      passedRepair += repair[j];
    }
    this.passedRepair = passedRepair;
    this.tableau.ownWork += 2 * (this.count - first);
    return end;
  }

  private stepPast(j: Int): number {
    return ((Math.max(this.room[j], 0) + this.tableau.dualTolerance) / this.size[j]) * (1 + 1e-15);
  }

  private bisect(): void {
    for (let misses = 0; misses < 3 && this.count - this.flipCount > FEW; ) {
      const sample = this.flipCount + (((this.count - this.flipCount) * (misses + 1)) >> 2);
      const end = this.gather(this.flipCount, this.stepPast(this.variables[sample]));
      if (end === this.count) misses++;
      else if (this.passedRepair >= this.slope) this.count = end;
      else {
        this.slope -= this.passedRepair;
        this.flipCount = end;
      }
    }
  }

  private chooseAmongGroups(): Int {
    const { variables, size } = this;
    let chosen = -1;
    let largest = 0.0;
    for (let first = this.flipCount; first < this.count && this.slope > 0; ) {
      let step = Infinity;
      for (let k = first; k < this.count; k++) step = Math.min(step, this.stepPast(variables[k]));
      const end = this.gather(first, step);
      if (end === first) break;
      let best = variables[first];
      for (let k = first + 1; k < end; k++) if (size[variables[k]] > size[best]) best = variables[k];
      largest = Math.max(largest, size[best]);
      if (size[best] >= LEAST_PIVOT_SHARE * Math.min(largest, 1)) {
        chosen = best;
        this.flipCount = first;
      }
      this.slope -= this.passedRepair;
      first = end;
    }
    // With every variable flipped and the row still violated, the dual is unbounded.
    return this.slope > 10 * this.tableau.primalTolerance ? -1 : chosen;
  }
}
