import { clamp, integerCount, type Problem } from "../../model/problem.js";

const FIRST_FREE_INTEGERS = 200;
/** The move after a search that did not end in its time. */
const CUT_SHORT = -0.9;

/** How the search of a part went. */
export interface PartOutcome {
  /** Whether the search came to its end. */
  readonly isFinished: boolean;
  /** Whether its time was up in the first LP or dive. */
  readonly isStuckAtRoot?: boolean;
  /** The part of the allowed effort that it took. */
  readonly used: number;
}

/** The share of the integers that a neighbourhood frees. It grows while they are solved in good time, and else shrinks. */
export class AdaptiveShare {
  value: number;
  private rounds = 0;

  /** `wantedUse` is the part of its allowed effort that the usual search is to take. */
  constructor(
    problem: Problem,
    private readonly wantedUse = 0.8,
  ) {
    this.value = Math.min(0.2, FIRST_FREE_INTEGERS / (integerCount(problem) + 1));
  }

  /** Small parts gain the most in a second while they gain at all, so one that `hasPaid` does not make the share grow. */
  update({ isFinished, isStuckAtRoot, used }: PartOutcome, hasPaid = false): void {
    if (hasPaid) this.move(isFinished ? 0 : CUT_SHORT / 2);
    else if (isFinished) this.move(clamp(0.35 * Math.log(this.wantedUse / used), 0.05, 1.5));
    else this.move(isStuckAtRoot ? 1.5 * CUT_SHORT : CUT_SHORT);
  }

  /** In the logarithm of the odds, so that the share slows down near 1 as it does near 0. */
  private move(change: number): void {
    const pace = 0.4 + 0.6 / Math.sqrt(++this.rounds);
    const odds = (this.value / (1 - this.value)) * Math.exp(pace * change);
    this.value = Math.min(0.99, odds / (1 + odds));
  }
}
