// One setting of a search, drawn anew for every move. Its options get work in proportion to what they have lately
// achieved with it.
import type { Random } from "./random.js";

/** What is kept of the sums at each review. */
const FADE = 0.985;
/** The share of work that the worst option keeps, against 1 for the best. */
const LEAST_SHARE = 0.08;

export class Setting<Option> {
  private readonly tries: Float64Array;
  private readonly work: Float64Array;
  private readonly reward: Float64Array;
  /** Running totals of the options' chances. */
  private readonly ladder: Float64Array;
  private drawn = 0;

  constructor(private readonly options: readonly Option[]) {
    this.tries = new Float64Array(options.length).fill(1);
    this.work = new Float64Array(options.length).fill(1000);
    this.reward = new Float64Array(options.length);
    this.ladder = this.tries.map((_, k) => k + 1);
  }

  draw(random: Random): Option {
    const rung = random.float() * this.ladder[this.ladder.length - 1];
    for (this.drawn = 0; this.ladder[this.drawn] < rung; ) this.drawn++;
    return this.options[this.drawn];
  }

  record(work: number, reward: number): void {
    this.tries[this.drawn]++;
    this.work[this.drawn] += work;
    this.reward[this.drawn] += reward;
  }

  review(): void {
    const { tries, work, reward, ladder } = this;
    let totalWork = 0;
    let bestRate = 0;
    for (let k = 0; k < work.length; k++) totalWork += work[k];
    // One success is assumed for all the options together, so that a lucky few do not decide.
    const rateOf = (k: number): number => (reward[k] + 0.5) / (work[k] + totalWork / work.length / 2);
    for (let k = 0; k < work.length; k++) bestRate = Math.max(bestRate, rateOf(k));
    for (let k = 0, total = 0; k < work.length; k++) {
      total += ((LEAST_SHARE + (rateOf(k) / bestRate) ** 2) * tries[k]) / work[k];
      ladder[k] = total;
    }
    for (let k = 0; k < work.length; k++) {
      tries[k] = FADE * tries[k] + 1e-3;
      work[k] = FADE * work[k] + 1;
      reward[k] *= FADE;
    }
  }
}
