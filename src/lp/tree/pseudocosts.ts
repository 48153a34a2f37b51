// What branching on each integer has done so far, down and up: to the objective for each unit that the variable moved,
// to the other domains, and how often it ended a subtree.

/** The other two count for this much beside the objective, and so mostly break its ties. */
const CUTOFF_WEIGHT = 1e-2;
const INFERENCE_WEIGHT = 1e-3;

class Averages {
  readonly counts: Int32Array;
  private readonly sums: Float64Array;
  private total = 1e-6;
  private count = 1;

  constructor(size: number) {
    this.counts = new Int32Array(size);
    this.sums = new Float64Array(size);
  }

  add(at: number, sample: number): void {
    this.counts[at]++;
    this.sums[at] += sample;
    this.count++;
    this.total += sample;
  }

  /** As a multiple of the average over all variables; 1 with no sample. */
  relative(at: number): number {
    return this.counts[at] === 0 ? 1 : (this.sums[at] * this.count) / (this.counts[at] * this.total);
  }

  /** From 0 to 1, and high only when both directions are. */
  score(j: number, down: number, up: number): number {
    const product = Math.max(1e-4, down * this.relative(2 * j)) * Math.max(1e-4, up * this.relative(2 * j + 1));
    return product / (1 + product);
  }
}

export class Pseudocosts {
  private readonly gains: Averages;
  private readonly inferences: Averages;
  private readonly cutoffs: Averages;

  constructor(variableCount: number) {
    this.gains = new Averages(2 * variableCount);
    this.inferences = new Averages(2 * variableCount);
    this.cutoffs = new Averages(2 * variableCount);
  }

  /** `move` is positive for a branch up. A gain of Infinity is a subtree cut off. */
  noteGain(j: number, move: number, gain: number): void {
    const at = 2 * j + (move > 0 ? 1 : 0);
    this.cutoffs.add(at, gain === Infinity ? 1 : 0);
    if (Number.isFinite(gain) && Math.abs(move) > 1e-6) this.gains.add(at, Math.max(0, gain) / Math.abs(move));
  }

  noteInferences(j: number, move: number, count: number): void {
    this.inferences.add(2 * j + (move > 0 ? 1 : 0), count);
  }

  samples(j: number): number {
    return Math.min(this.cutoffs.counts[2 * j], this.cutoffs.counts[2 * j + 1]);
  }

  score(j: number, fraction: number): number {
    return (
      this.gains.score(j, fraction, 1 - fraction) +
      CUTOFF_WEIGHT * this.cutoffs.score(j, 1, 1) +
      INFERENCE_WEIGHT * this.inferences.score(j, 1, 1)
    );
  }
}
