// A basis of a lattice and a target point, with their Gram-Schmidt form, reduced by Lenstra, Lenstra and Lovász's method.
// Short, nearly orthogonal vectors are what makes the lattice's points near the target quick to list.
import type { Int } from "../../model/int.js";
import type { Random } from "../random.js";

/** Two neighbours change places if that shrinks the first's squared length to this share. */
export const WORTH_EXCHANGE = 0.99;
/** After a multiple this large, round-off may have left the vector long. */
const LARGE_MULTIPLE = 1e3;
const MOST_PASSES = 8;
/** With fewer vectors added to each, the reduction undoes a shuffle. */
const MIXED_IN = 3;

export class LatticeBasis {
  work = 0.0;
  /** `count` vectors of `width` numbers, and then the target. */
  readonly vectors: Float64Array;
  /** By vector, `count` numbers: its multiples of the orthogonal parts of the vectors before it. */
  readonly multiples: Float64Array;
  /** The squared length of each vector's orthogonal part. */
  readonly norms: Float64Array;
  /** The vectors before this are reduced. */
  private reducedCount = 0;
  private readonly products: Float64Array;

  constructor(
    vectors: Float64Array,
    readonly count: Int,
    readonly width: Int,
  ) {
    this.vectors = vectors.slice();
    this.multiples = new Float64Array((count + 1) * count);
    this.norms = new Float64Array(count + 1);
    this.products = new Float64Array(count);
  }

  /** Reduces the vectors before `end`, for about this much work. Returns whether that is done. */
  reduce(end: Int, workBudget: number): boolean {
    const { norms, multiples, count } = this;
    for (const workLimit = this.work + workBudget; this.reducedCount < end && this.work < workLimit; ) {
      const at = this.reducedCount;
      this.shorten(at);
      const multiple = at > 0 ? multiples[at * count + at - 1] : 0;
      if (at > 0 && norms[at] < (WORTH_EXCHANGE - multiple * multiple) * norms[at - 1]) this.exchange(at - 1, at);
      else this.reducedCount++;
    }
    return this.reducedCount >= end;
  }

  /** Moves the target by a point of the lattice, to near the origin. The basis must be reduced. */
  shortenTarget(): void {
    this.shorten(this.count);
  }

  /** Puts this combination of the vectors from `first` to `end` first among them. Its last multiple must be 1 or -1. */
  insert(first: Int, end: Int, combination: Float64Array): void {
    let last = end - 1;
    while (combination[last] === 0) last--;
    if (Math.abs(combination[last]) !== 1) return;
    for (let at = first; at < last; at++) this.add(last, at, combination[at] * combination[last]);
    for (let at = last; at > first; at--) this.exchange(at - 1, at);
  }

  /** Makes the first `end` vectors another basis of the same points, which reduces to another result. */
  shuffle(end: Int, random: Random): void {
    this.reducedCount = 0;
    for (let at = end - 1; at > 0; at--) this.exchange(random.below(at + 1), at);
    for (let at = 0; at + 1 < end; at++) {
      for (let k = 0; k < MIXED_IN; k++) this.add(at, at + 1 + random.below(end - at - 1), 2 * random.below(2) - 1);
    }
  }

  /** Takes from a vector the whole multiples of those before it. */
  private shorten(at: Int): void {
    const { multiples, count } = this;
    for (let pass = 0, largest = Infinity; pass < MOST_PASSES && largest > LARGE_MULTIPLE; pass++) {
      this.orthogonalize(at);
      largest = 0;
      for (let other = at - 1; other >= 0; other--) {
        if (!(Math.abs(multiples[at * count + other]) > 0.51)) continue;
        const whole = Math.round(multiples[at * count + other]);
        largest = Math.max(largest, Math.abs(whole));
        this.add(at, other, -whole);
        for (let k = 0; k < other; k++) multiples[at * count + k] -= whole * multiples[other * count + k];
        multiples[at * count + other] -= whole;
      }
    }
    let norm = this.dot(at, at);
    for (let k = 0; k < at; k++) norm -= multiples[at * count + k] * multiples[at * count + k] * this.norms[k];
    this.norms[at] = norm;
  }

  private orthogonalize(at: Int): void {
    const { multiples, norms, products, count } = this;
    for (let other = 0; other < at; other++) {
      let product = this.dot(at, other);
      for (let k = 0; k < other; k++) product -= multiples[other * count + k] * products[k];
      products[other] = product;
      multiples[at * count + other] = product / norms[other];
    }
    this.work += 10 + (at * (this.width + at / 2)) / 4;
  }

  private dot(first: Int, second: Int): number {
    const { vectors, width } = this;
    let sum = 0.0;
    for (let k = 0; k < width; k++) sum += vectors[first * width + k] * vectors[second * width + k];
    return sum;
  }

  private add(to: Int, from: Int, multiple: number): void {
    const { vectors, width } = this;
    for (let k = 0; k < width; k++) vectors[to * width + k] += multiple * vectors[from * width + k];
    this.work += width / 3;
  }

  /** `first` is not after `second`. */
  private exchange(first: Int, second: Int): void {
    const { vectors, width } = this;
    for (let k = 0; k < width; k++) {
      const entry = vectors[first * width + k];
      vectors[first * width + k] = vectors[second * width + k];
      vectors[second * width + k] = entry;
    }
    this.reducedCount = Math.min(this.reducedCount, first);
    this.work += width / 4;
  }
}
