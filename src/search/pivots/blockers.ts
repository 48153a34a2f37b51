// Which held integers stand in a move's way. The LP says: by its Farkas ray if the move is infeasible, and by the change
// in its duals if the move costs too much.
import type { Simplex } from "../../lp/simplex/simplex.js";
import type { Problem } from "../../model/problem.js";
import { IndexSet } from "../index-set.js";
import type { Random } from "../random.js";

const NEGLIGIBLE = 1e-9;

export class Blockers {
  work = 0;
  /** At the current solution. */
  readonly reducedCosts: Float64Array;
  private readonly duals: Float64Array;
  private readonly multipliers: Float64Array;
  /** What the multipliers add to each reduced cost. */
  private readonly shifts: Float64Array;
  private readonly shifted: IndexSet;
  private readonly best: { variable: number; rank: number }[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly simplex: Simplex,
    private readonly random: Random,
  ) {
    this.reducedCosts = new Float64Array(problem.variableCount);
    this.duals = new Float64Array(problem.rowCount);
    this.multipliers = new Float64Array(problem.rowCount);
    this.shifts = new Float64Array(problem.variableCount);
    this.shifted = new IndexSet(problem.variableCount);
  }

  /** Call it with the simplex at the current solution. */
  price(integers: Int32Array): void {
    const { reducedCosts, duals } = this;
    const { start, index, value } = this.problem.columns;
    this.simplex.readDuals(duals, false);
    for (let at = 0; at < integers.length; at++) {
      const j = integers[at];
      let reducedCost = this.problem.cost[j];
      for (let k = start[j]; k < start[j + 1]; k++) reducedCost -= value[k] * duals[index[k]];
      reducedCosts[j] = reducedCost;
      this.work += 2 + start[j + 1] - start[j];
    }
  }

  /** The `most` integers outside `freed` that would help best, by moving from `values`. */
  find(isInfeasible: boolean, values: Float64Array, freed: IndexSet, most: number, noise: number): number[] {
    const { shifts, shifted, reducedCosts, random, best } = this;
    const { lower, upper } = this.problem;
    this.sumRows(isInfeasible);
    best.length = 0;
    for (let k = 0; k < shifted.size; k++) {
      const j = shifted.members[k];
      const help = Math.abs(shifts[j]);
      const direction = shifts[j] < 0 ? 1 : -1;
      shifts[j] = 0;
      if (help < NEGLIGIBLE || freed.has(j) || values[j] === (direction > 0 ? upper[j] : lower[j])) continue;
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
    const { multipliers, duals, shifts, shifted, simplex } = this;
    const { rows, isInteger } = this.problem;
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
