// A walk that breaks rows to lower the cost has to mend them all at once, and on a large problem it drifts too far for
// that. Taken back to its best solution, it keeps the weights that it has learnt, and tries another way.
import type { Random } from "./random.js";

export class Leash {
  private stepsLeft = 0.5;

  /** No length suits every problem, so each tenfold length from `leastSteps` up gets as much time as the last. */
  constructor(
    private readonly random: Random,
    private readonly leastSteps: number,
  ) {
    this.renew();
  }

  renew(): void {
    this.stepsLeft = this.leastSteps / (1 - this.random.float());
  }

  /** Counts a step, and says whether the walk is to go back. */
  runsOut(): boolean {
    if (--this.stepsLeft >= 0) return false;
    this.renew();
    return true;
  }
}
