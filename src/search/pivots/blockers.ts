// Which held integers stand in a move's way. The LP says: by its Farkas ray if the move is infeasible, and by the change
// in its duals if the move costs too much.
import { IndexSet } from "../index-set.js";
import type { Random } from "../random.js";
import type { HeldLp } from "./held-lp.js";

const NEGLIGIBLE = 1e-9;

export class Blockers {
  work = 0;
  private readonly multipliers: Float64Array;
  /** What the multipliers add to each reduced cost. */
  private readonly shifts: Float64Array;
  private readonly shifted: IndexSet;
  private readonly best: { variable: number; rank: number }[] = [];

  constructor(
    private readonly lp: HeldLp,
    private readonly random: Random,
  ) {
    const { problem } = lp;
    this.multipliers = new Float64Array(problem.rowCount);
    this.shifts = new Float64Array(problem.variableCount);
    this.shifted = new IndexSet(problem.variableCount);
  }

  /** The `most` integers that would help best, of those that the move has not yet touched. */
  find(isInfeasible: boolean, most: number, noise: number): number[] {
    const { shifts, shifted, random, best } = this;
    const { values, reducedCosts, moved } = this.lp;
    const { lower, upper } = this.lp.problem;
    this.sumRows(isInfeasible);
    best.length = 0;
    for (let k = 0; k < shifted.size; k++) {
      const j = shifted.members[k];
      const help = Math.abs(shifts[j]);
      const direction = shifts[j] < 0 ? 1 : -1;
      shifts[j] = 0;
      if (help < NEGLIGIBLE || moved.has(j) || values[j] === (direction > 0 ? upper[j] : lower[j])) continue;
      const price = direction * reducedCosts[j];
      if (!isInfeasible && price >= help) continue;
      // Against infeasibility this is the dual ratio test.
      const rank = isInfeasible ? (Math.max(0, price) + NEGLIGIBLE) / help : 1 / Math.min(help, help - price);
      this.keepIfAmongBest(j, rank * Math.exp(noise * random.float()), most);
    }
    this.work += 6 * shifted.size;
    shifted.clear();
    return best.map(({ variable }) => variable);
  }

  private sumRows(isInfeasible: boolean): void {
    const { multipliers, shifts, shifted } = this;
    const { duals, simplex } = this.lp;
    const { rows, isInteger } = this.lp.problem;
    if (isInfeasible) simplex.readFarkasRay(multipliers, false);
    else simplex.readDuals(multipliers, false);
    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = isInfeasible ? multipliers[row] : multipliers[row] - duals[row];
      if (Math.abs(multiplier) <= NEGLIGIBLE * Math.abs(multipliers[row])) continue;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const j = rows.index[k];
        if (!isInteger[j]) continue;
        shifts[j] -= multiplier * rows.value[k];
        shifted.add(j);
      }
      this.work += rows.start[row + 1] - rows.start[row];
    }
    this.work += multipliers.length;
  }

  private keepIfAmongBest(variable: number, rank: number, most: number): void {
    const { best } = this;
    let at = best.length;
    while (at > 0 && best[at - 1].rank > rank) at--;
    if (at === most) return;
    best.splice(at, 0, { variable, rank });
    if (best.length > most) best.pop();
  }
}
