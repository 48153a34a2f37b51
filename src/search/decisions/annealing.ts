// Simulated annealing for an unknown time limit, and penalty weights that keep a search near the edge of feasibility.
import type { Random } from "../random.js";

const GROWTH = 1.5;

/** Cools again and again, each time more slowly. Temperatures are shares of the median rise that moves propose. */
export class Annealer {
  /** How many coolings have ended. */
  coolings = 0;
  private medianRise = 0.5;
  private rises = 0;
  private taken = 0;
  private share = 0.5;
  private decay = 0.5;

  constructor(
    private length: number,
    private readonly hottest: number,
    private readonly coldest: number,
    private readonly random: Random,
  ) {
    this.heat();
  }

  private heat(): void {
    this.taken = 0;
    this.share = this.hottest;
    this.decay = (this.coldest / this.hottest) ** (1 / this.length);
  }

  /** Counts a move, and says whether a cooling has ended with it. */
  tick(): boolean {
    this.share *= this.decay;
    if (++this.taken < this.length) return false;
    this.length = Math.ceil(this.length * GROWTH);
    this.coolings++;
    this.heat();
    return true;
  }

  /** The largest rise to accept for the next move. */
  threshold(): number {
    return this.rises === 0 ? 0 : -this.share * this.medianRise * Math.log(1 - this.random.float());
  }

  observe(rise: number): void {
    if (!(rise > 1e-7 && rise < Infinity)) return;
    const pace = 1.002 + 4 / (4 + this.rises++);
    if (this.rises === 1) this.medianRise = rise;
    else this.medianRise *= rise > this.medianRise ? pace : 1 / pace;
  }
}

const WINDOW = 50;
const RISE = 1.3;
const FALL = 1.07;
const RANGE = 1e4;

/** The price of a unit of one kind of violation. It rises while the search is mostly in violation, and else falls. */
export class Penalty {
  weight = 0.5;
  private hasHeld = false;
  private seen = 0;
  private violated = 0;

  constructor(private readonly unit: number) {
    this.weight = unit;
  }

  observe(isViolated: boolean): void {
    if (isViolated) this.violated++;
    else this.hasHeld = true;
    // The first weight is a guess, and a first solution should not wait for it to be mended.
    if (!this.hasHeld) this.weight = Math.min(this.unit * RANGE, this.weight * 1.05);
    if (++this.seen < WINDOW) return;
    const factor = this.violated > WINDOW / 2 ? RISE : 1 / FALL;
    this.weight = Math.min(this.unit * RANGE, Math.max(this.unit / RANGE, this.weight * factor));
    this.seen = this.violated = 0;
  }
}
