// How a move of the pivot search is made. Each setting is drawn anew for every move.
import type { Random } from "../random.js";
import { GainScale, Setting } from "../setting.js";
import type { FlipKind } from "./flips.js";

export interface DiveTactic {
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

type PivotTactic = FlipKind | DiveTactic;

const DIVES_BETWEEN_REVIEWS = 8;
/** A move that gains nothing may yet open the way for one that does. */
const SIDEWAYS_REWARD = 0.01;

export class PivotTactics {
  private readonly kind: Setting<FlipKind | "dive">;
  private readonly seed = new Setting(["inUse", "promising", "best", "any"] as const);
  private readonly company = new Setting([0, 5, 40]);
  private readonly growths = new Setting([1, 3, 8, 20]);
  private readonly breadth = new Setting([1, 3, 10, 30]);
  private readonly noise = new Setting([0.3, 5]);
  private readonly rounding = new Setting(["up", "back", "nearest"] as const);
  private readonly ofDives = [this.seed, this.company, this.growths, this.breadth, this.noise, this.rounding];
  private readonly gains = new GainScale();
  private diveCount = 0;

  /** With no continuous variables a flip is only a short chain, and the chain search makes those faster. */
  constructor(hasContinuous: boolean) {
    this.kind = new Setting(hasContinuous ? ["feasible", "forcing", "dive"] : ["dive"]);
  }

  draw(random: Random): PivotTactic {
    this.kind.ladder.review();
    const kind = this.kind.draw(random);
    if (kind !== "dive") return kind;
    if (++this.diveCount % DIVES_BETWEEN_REVIEWS === 0) for (const setting of this.ofDives) setting.ladder.review();
    return {
      seed: this.seed.draw(random),
      company: this.company.draw(random),
      growths: this.growths.draw(random),
      breadth: this.breadth.draw(random),
      noise: this.noise.draw(random),
      rounding: this.rounding.draw(random),
    };
  }

  /** `gain` is undefined if no move was found. */
  record(tactic: PivotTactic, work: number, gain: number | undefined): void {
    const reward = gain === undefined ? 0 : this.gains.rewardFor(gain) || SIDEWAYS_REWARD;
    this.kind.ladder.record(work, reward);
    if (typeof tactic === "object") for (const setting of this.ofDives) setting.ladder.record(work, reward);
  }
}
