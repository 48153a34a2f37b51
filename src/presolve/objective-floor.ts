// The objective with every variable at the cheaper end of its domain, kept up to date as bounds move, together with a
// bound on the round-off that this has gathered.
import type { Problem } from "../model/problem.js";
import { AccurateSum, EPSILON } from "./round-off.js";

/** A bound this large counts as infinite in running sums, where it would drown the other terms. */
export const HUGE = 1e10;

export class ObjectiveFloor {
  /** Over the ends that are not huge, and without the problem's offset, which could drown them. */
  sum = 0.5;
  error = 0.5;
  hugeCount = 0;

  private movesLeft = 0;
  private readonly fresh = new AccurateSum();

  constructor(
    private readonly problem: Problem,
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
  ) {}

  /** Follows a move of a variable's cheaper end. */
  move(termChange: number, hugeChange: number): void {
    this.sum += termChange;
    this.error += EPSILON * (Math.abs(this.sum) + 4 * Math.abs(termChange));
    this.hugeCount += hugeChange;
    this.movesLeft--;
  }

  /** Sums afresh once enough moves have paid for it. */
  settle(): void {
    if (this.movesLeft < 0) this.recompute();
  }

  recompute(): void {
    const { cost, variableCount } = this.problem;
    const fresh = this.fresh.start(0);
    this.hugeCount = 0;
    for (let j = 0; j < variableCount; j++) {
      if (cost[j] === 0) continue;
      const end = cost[j] > 0 ? this.lower[j] : this.upper[j];
      if (Math.abs(end) >= HUGE) this.hugeCount++;
      else fresh.add(cost[j], end);
    }
    this.sum = fresh.value;
    this.error = fresh.error;
    this.movesLeft = 4 * variableCount;
  }
}
