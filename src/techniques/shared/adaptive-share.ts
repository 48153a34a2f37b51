import { clamp, integerCount, type Problem } from "../../model/problem.js";

const FIRST_FREE_INTEGERS = 200;
/** The move after a search that did not end in its time. */
export const CUT_SHORT = -0.9;

/** The move after a search that ended in the `used` part of its time, where it might have taken the `wanted` part. */
export function growthTowards(wanted: number, used: number): number {
  return clamp(0.35 * Math.log(wanted / used), 0.05, 1.5);
}

/** The share of the integers that a neighbourhood frees. It grows while they are solved in good time, and else shrinks. */
export class AdaptiveShare {
  value: number;
  private rounds = 0;

  constructor(problem: Problem) {
    this.value = Math.min(0.2, FIRST_FREE_INTEGERS / (integerCount(problem) + 1));
  }

  /** `used` is the part of the allowed effort that the round took. */
  update(isFinished: boolean, used: number): void {
    this.move(isFinished ? growthTowards(0.8, used) : CUT_SHORT);
  }

  /** In the logarithm of the odds, so that the share slows down near 1 as it does near 0. */
  move(change: number): void {
    const pace = 0.4 + 0.6 / Math.sqrt(++this.rounds);
    const odds = (this.value / (1 - this.value)) * Math.exp(pace * change);
    this.value = Math.min(0.99, odds / (1 + odds));
  }
}
