// Mends a partial assignment that propagation has found in conflict, by a short noisy walk that shifts
// domains which were already narrowed (after Salvagnin, Roberti and Fischetti).
import type { Int } from "../../model/int.js";
import type { Propagator } from "../../presolve/propagator.js";
import { IndexSet } from "../index-set.js";
import type { Random } from "../random.js";

const NOISE = 0.3;
const MOST_STEPS = 200;
const MOST_SCORED = 30;
const TABU_STEPS = 3;

export class RepairWalk {
  /** Rows in conflict, and some that no longer are. */
  readonly conflicts: IndexSet;
  private readonly lastShifted: Float64Array;
  private step: number = TABU_STEPS;

  constructor(
    private readonly domains: Propagator,
    private readonly random: Random,
  ) {
    this.conflicts = new IndexSet(domains.problem.rowCount);
    this.lastShifted = new Float64Array(domains.problem.variableCount);
  }

  /** Forgets the conflicts that it could not mend. The shifts are off the trail, so none can be undone after it. */
  run(): boolean {
    const { conflicts, domains } = this;
    for (let steps = 0; steps < MOST_STEPS && conflicts.size > 0; ) {
      const row = conflicts.sample(this.random);
      const excess = domains.excess(row);
      if (excess === 0) conflicts.remove(row);
      else {
        steps++;
        this.shiftInRow(row, excess);
      }
    }
    const isMended = conflicts.size === 0;
    conflicts.clear();
    return isMended;
  }

  private shiftInRow(row: Int, excess: number): void {
    const { domains, random } = this;
    const { rows, lower, upper, isInteger } = domains.problem;
    const first = rows.start[row];
    const length = rows.start[row + 1] - first;
    const isNoisy = random.float() < NOISE;
    let best = -1;
    let bestShift = 0.0;
    let bestRank = Infinity;
    this.step++;
    for (
      let seen = 0, scored = 0, k = first + random.below(length);
      seen < length && scored < MOST_SCORED;
      seen++, k++
    ) {
      if (k === first + length) k = first;
      const j = rows.index[k];
      const wanted = -excess / rows.value[k];
      const room = wanted > 0 ? upper[j] - domains.upper[j] : domains.lower[j] - lower[j];
      domains.work++;
      if (!(room > 0) || this.step - this.lastShifted[j] <= TABU_STEPS) continue;
      const shift =
        Math.sign(wanted) * Math.min(room, isInteger[j] ? Math.ceil(Math.abs(wanted) - 1e-9) : Math.abs(wanted));
      const damage = this.damageOf(j, shift);
      const rank = (damage > 0 && isNoisy ? 1 : damage) + 0.5 * random.float();
      scored++;
      if (rank >= bestRank) continue;
      best = j;
      bestShift = shift;
      bestRank = rank;
    }
    if (best < 0) return;
    this.lastShifted[best] = this.step;
    domains.setDomain(best, domains.lower[best] + bestShift, domains.upper[best] + bestShift, true);
    const { start, index } = domains.problem.columns;
    for (let k = start[best]; k < start[best + 1]; k++)
      if (domains.excess(index[k]) !== 0) this.conflicts.add(index[k]);
  }

  /** How many rows the shift would put in conflict or further into it. */
  private damageOf(variable: Int, shift: number): number {
    const { domains } = this;
    const { columns, rowLower, rowUpper } = domains.problem;
    let damage = 0;
    for (let k = columns.start[variable]; k < columns.start[variable + 1]; k++) {
      const row = columns.index[k];
      const change = columns.value[k] * shift;
      const room = change > 0 ? rowUpper[row] - domains.least(row) : domains.most(row) - rowLower[row];
      if (room < Math.abs(change) - 1e-9) damage++;
    }
    domains.work += 6 + 2 * (columns.start[variable + 1] - columns.start[variable]);
    return damage;
  }
}
