// What branching on each integer has done so far, down and up: to the objective for each unit that the variable moved,
// to the other domains, and how often it ended a subtree.
import type { Int } from "../../model/int.js";

/** The other two count for this much beside the objective, and so mostly break its ties. */
const CUTOFF_WEIGHT = 1e-2;
const INFERENCE_WEIGHT = 1e-3;

const BLAME_WEIGHT = 0.03;
const FLAT_BLAME_WEIGHT = 3;
const BLAME_GROWTH = 1.02;

class Averages {
  readonly counts: Int32Array;
  private readonly sums: Float64Array;
  private total = 1e-6;
  private count = 1.0;

  constructor(size: Int) {
    this.counts = new Int32Array(size);
    this.sums = new Float64Array(size);
  }

  add(at: Int, sample: number): void {
    this.counts[at]++;
    this.sums[at] += sample;
    this.count++;
    this.total += sample;
  }

  /** As a multiple of the average over all variables; 1 with no sample. */
  relative(at: Int): number {
    return this.counts[at] === 0 ? 1 : (this.sums[at] * this.count) / (this.counts[at] * this.total);
  }

  /** From 0 to 1, and high only when both directions are. */
  score(j: Int, down: number, up: number): number {
    const product = Math.max(1e-4, down * this.relative(2 * j)) * Math.max(1e-4, up * this.relative(2 * j + 1));
    return product / (1 + product);
  }
}

export class Pseudocosts {
  private readonly gains: Averages;
  private readonly inferences: Averages;
  private readonly cutoffs: Averages;
  /** By variable, its part in recent conflicts. */
  private readonly blames: Float64Array;
  private blameTotal = 1e-9;
  private blameStep = 1.5;
  /** Of the recent branches that were not cut off, the share that left the objective as it was. */
  flatShare = 0.5;

  constructor(variableCount: Int) {
    this.blames = new Float64Array(variableCount);
    this.gains = new Averages(2 * variableCount);
    this.inferences = new Averages(2 * variableCount);
    this.cutoffs = new Averages(2 * variableCount);
  }

  /** `move` is positive for a branch up. A gain of Infinity is a subtree cut off. */
  noteGain(j: Int, move: number, gain: number): void {
    const at = 2 * j + (move > 0 ? 1 : 0);
    this.cutoffs.add(at, gain === Infinity ? 1 : 0);
    if (!Number.isFinite(gain) || Math.abs(move) <= 1e-6) return;
    this.gains.add(at, Math.max(0, gain) / Math.abs(move));
    this.flatShare += ((gain > 1e-7 ? 0 : 1) - this.flatShare) / 50;
  }

  /** `bounds` holds `2 * j` or `2 * j + 1` for each variable that took part. */
  noteConflict(bounds: readonly Int[]): void {
    const { blames } = this;
    for (let k = 0; k < bounds.length; k++) blames[bounds[k] >> 1] += this.blameStep;
    this.blameTotal += bounds.length * this.blameStep;
    this.blameStep *= BLAME_GROWTH;
    if (this.blameStep < 1e50) return;
    for (let j = 0; j < blames.length; j++) blames[j] /= 1e50;
    this.blameTotal /= 1e50;
    this.blameStep /= 1e50;
  }

  noteInferences(j: Int, move: number, count: Int): void {
    this.inferences.add(2 * j + (move > 0 ? 1 : 0), count);
  }

  samples(j: Int): number {
    return Math.min(this.cutoffs.counts[2 * j], this.cutoffs.counts[2 * j + 1]);
  }

  score(j: Int, fraction: number): number {
    const blame = (this.blames[j] * this.blames.length) / this.blameTotal;
    const flatness = this.flatShare * this.flatShare;
    return (
      this.gains.score(j, fraction, 1 - fraction) +
      ((BLAME_WEIGHT + FLAT_BLAME_WEIGHT * flatness * flatness) * blame) / (10 + blame) +
      CUTOFF_WEIGHT * this.cutoffs.score(j, 1, 1) +
      INFERENCE_WEIGHT * this.inferences.score(j, 1, 1)
    );
  }
}
