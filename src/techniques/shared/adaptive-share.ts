import { integerCount, type Problem } from "../../model/problem.js";

const FIRST_FREE_INTEGERS = 200;

/** The share of the integers that a neighbourhood frees. It grows while they are solved in good time, and else shrinks. */
export class AdaptiveShare {
  value: number;
  private rounds = 0;

  constructor(problem: Problem) {
    this.value = Math.min(0.2, FIRST_FREE_INTEGERS / (integerCount(problem) + 1));
  }

  /** `used` is the part of the allowed effort that the round took. */
  update(isFinished: boolean, used: number): void {
    const pace = 0.4 + 0.6 / Math.sqrt(++this.rounds);
    const change = isFinished ? Math.min(1.5, Math.max(0.05, 0.35 * Math.log(0.8 / used))) : -0.9;
    // In odds, so that the share slows down near 1 as it does near 0.
    const odds = (this.value / (1 - this.value)) * Math.exp(pace * change);
    this.value = Math.min(0.99, odds / (1 + odds));
  }
}
