// One setting of a search, drawn anew for every move. Its options get work in proportion to what they have lately
// achieved with it.
import type { Int } from "../model/int.js";
import type { Random } from "./random.js";

/** What is kept of the sums at each review. */
const FADE = 0.985;
/** The share of work that the worst option keeps, against 1 for the best. */
const LEAST_SHARE = 0.08;

export class Setting<Option> {
  readonly ladder: Ladder;

  constructor(private readonly options: readonly Option[]) {
    this.ladder = new Ladder(options.length);
  }

  draw(random: Random): Option {
    return this.options[this.ladder.draw(random)];
  }
}

/** The chances of a setting's options, by their numbers. */
export class Ladder {
  private readonly tries: Float64Array;
  private readonly work: Float64Array;
  private readonly reward: Float64Array;
  /** Running totals of the options' chances. */
  private readonly rungs: Float64Array;
  private drawn = 0;

  constructor(count: Int) {
    this.tries = new Float64Array(count).fill(1);
    this.work = new Float64Array(count).fill(1000);
    this.reward = new Float64Array(count);
    this.rungs = new Float64Array(count);
    for (let k = 0; k < count; k++) this.rungs[k] = k + 1;
  }

  draw(random: Random): Int {
    const height = random.float() * this.rungs[this.rungs.length - 1];
    for (this.drawn = 0; this.rungs[this.drawn] < height; ) this.drawn++;
    return this.drawn;
  }

  record(work: number, reward: number): void {
    this.tries[this.drawn]++;
    this.work[this.drawn] += work;
    this.reward[this.drawn] += reward;
  }

  review(): void {
    const { tries, work, reward, rungs } = this;
    let totalWork = 0.0;
    let bestRate = 0.0;
    for (let k = 0; k < work.length; k++) totalWork += work[k];
    // One success is assumed for all the options together, so that a lucky few do not decide.
    const assumedWork = totalWork / work.length / 2;
    for (let k = 0; k < work.length; k++) bestRate = Math.max(bestRate, (reward[k] + 0.5) / (work[k] + assumedWork));
    for (let k = 0, total = 0.0; k < work.length; k++) {
      const rate = (reward[k] + 0.5) / (work[k] + assumedWork);
      total += ((LEAST_SHARE + (rate / bestRate) ** 2) * tries[k]) / work[k];
      rungs[k] = total;
    }
    for (let k = 0; k < work.length; k++) {
      tries[k] = FADE * tries[k] + 1e-3;
      work[k] = FADE * work[k] + 1;
      reward[k] *= FADE;
    }
  }
}

/** Turns gains of the objective into rewards for a ladder, which are about 1 for a usual gain. */
export class GainScale {
  private usual = 0;

  rewardFor(gain: number): number {
    if (!(gain > 0)) return 0;
    this.usual += (gain - this.usual) * (this.usual === 0 ? 1 : 0.1);
    return (gain / this.usual) ** 0.75;
  }
}
