// How a move of the pivot search is made. Each setting is drawn anew for every move.
import type { Random } from "../random.js";
import { Setting } from "../setting.js";

export interface PivotTactic {
  /** The integer to force: one in use, one whose reduced cost promises a gain, the best of several such, or any. */
  readonly seed: "inUse" | "promising" | "best" | "any";
  /** Further promising integers, from anywhere, that are free from the start. They pay while the solution is poor. */
  readonly company: number;
  /** How often a dead end may set more integers free, and how many each time. */
  readonly growths: number;
  readonly breadth: number;
  readonly noise: number;
  /** `back` rounds toward the current solution. */
  readonly rounding: "up" | "back" | "nearest";
}

const DRAWS_BETWEEN_REVIEWS = 8;
/** A move that gains nothing may yet open the way for one that does. */
const SIDEWAYS_REWARD = 0.01;

export class PivotTactics {
  private readonly seed = new Setting(["inUse", "promising", "best", "any"] as const);
  private readonly company = new Setting([0, 5, 40]);
  private readonly growths = new Setting([1, 3, 8, 20]);
  private readonly breadth = new Setting([1, 3, 10, 30]);
  private readonly noise = new Setting([0.3, 5]);
  private readonly rounding = new Setting(["up", "back", "nearest"] as const);
  private readonly all = [this.seed, this.company, this.growths, this.breadth, this.noise, this.rounding];
  private draws = 0;
  private typicalGain = 0;

  draw(random: Random): PivotTactic {
    if (++this.draws % DRAWS_BETWEEN_REVIEWS === 0) for (const setting of this.all) setting.ladder.review();
    return {
      seed: this.seed.draw(random),
      company: this.company.draw(random),
      growths: this.growths.draw(random),
      breadth: this.breadth.draw(random),
      noise: this.noise.draw(random),
      rounding: this.rounding.draw(random),
    };
  }

  /** `gain` is undefined if no move was found. Returns the reward, which is about 1 for a usual gain. */
  record(work: number, gain: number | undefined): number {
    let reward = gain === undefined ? 0 : SIDEWAYS_REWARD;
    if (gain !== undefined && gain > 0) {
      this.typicalGain += (gain - this.typicalGain) * (this.typicalGain === 0 ? 1 : 0.1);
      reward = (gain / this.typicalGain) ** 0.75;
    }
    for (const setting of this.all) setting.ladder.record(work, reward);
    return reward;
  }
}
