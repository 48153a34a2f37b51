// A move that steps a batch of integers the way that their reduced costs point, and solves the LP once. The batch grows
// while that pays. The LP's optimum is convex in the integers, so no move can gain more than the reduced costs promise.
import type { Pausing } from "../../model/pausing.js";
import type { Random } from "../random.js";
import { type FlipKind, Flips } from "./flips.js";
import type { HeldLp } from "./held-lp.js";

const FIRST_BATCH = 4;
/** A seed is the best of this many drawn, where each failure of its own has cut its promise to this share. */
const RIVALS = 5;
const PROMISE_AFTER_FAILURE = 0.2;
/** A move that finds no seed counts as this much, or such moves would be drawn by the thousand. */
const IDLE_WORK = 20_000;

export class FlipMoves {
  private readonly flips: Flips;
  private readonly failures: Float32Array;
  private batch = FIRST_BATCH;
  private ownWork = 0;

  constructor(
    private readonly lp: HeldLp,
    kind: FlipKind,
    private readonly random: Random,
  ) {
    this.flips = new Flips(lp.problem, kind, lp.reducedCosts, random);
    this.failures = new Float32Array(lp.problem.variableCount);
  }

  get work(): number {
    return this.ownWork + this.flips.work;
  }

  /** On success the integers are held at their new values, and the simplex is at its optimum. */
  *attempt(roundOff: number): Pausing<boolean> {
    const { lp, flips } = this;
    flips.startFrom(lp.values);
    const seeds = this.flipSeeds();
    if (seeds.length === 0) {
      this.ownWork += IDLE_WORK;
      return false;
    }
    for (const j of flips.changed) lp.hold(j, flips.values[j]);
    const workLimit = lp.work + (2 + seeds.length / 4) * lp.solveWork;
    const isFound = (yield* lp.solve(lp.objective + roundOff, workLimit)) === "optimal";
    const isGain = isFound && lp.simplex.objective < lp.objective - roundOff;
    if (!isGain) for (const j of seeds) this.failures[j] += 1 / seeds.length;
    this.batch = isFound ? Math.min(1.5 * this.batch, 2 * seeds.length) : Math.max(1, 0.75 * this.batch);
    return isFound;
  }

  private flipSeeds(): number[] {
    const { promising } = this.lp;
    const size = Math.round(this.batch);
    const seeds: number[] = [];
    for (let tries = Math.min(20 + 5 * size, 2 * promising.length); tries > 0 && seeds.length < size; tries--) {
      const seed = this.drawSeed();
      if (this.flips.add(seed)) seeds.push(seed);
    }
    return seeds;
  }

  private drawSeed(): number {
    const { promising, reducedCosts } = this.lp;
    let seed = -1;
    for (let left = RIVALS, most = -1; left > 0; left--) {
      const j = promising[this.random.below(promising.length)];
      const promise = Math.abs(reducedCosts[j]) * PROMISE_AFTER_FAILURE ** this.failures[j];
      if (promise > most) [seed, most] = [j, promise];
    }
    this.ownWork += 20 * RIVALS;
    return seed;
  }
}
