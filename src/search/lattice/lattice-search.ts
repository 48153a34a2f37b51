// Lists a problem's whole points near its centre. Pruned hard, a listing finds any one point only by chance, but is far
// cheaper than that chance is small, and so is repeated on one basis after another (Gama, Nguyen and Regev).
import { kernel } from "../../kernels/scope.js";
import { WORK_BETWEEN_PAUSES } from "../../lp/confirmed-lp.js";
import type { Pausing } from "../../model/pausing.js";
import type { Problem } from "../../model/problem.js";
import type { Random } from "../random.js";
import { LatticeBasis } from "./basis.js";
import { type Embedding, embed } from "./embedding.js";
import { Enumeration } from "./enumeration.js";

/** The blocks of the reduction's tours, as shares of the lattice's dimension. */
const BLOCK_SHARES = [0.2, 0.3, 0.35, 0.4, 0.4, 0.45, 0.45, 0.45, 0.5, 0.5];
const LARGEST_BLOCK = 31;
/** How far a partial distance may be above its mean, in standard deviations. The last leaves out next to nothing. */
const LEEWAYS = [-1, -0.5, 0, 0.5, 1, 2, 3];
/** The first and the last levels have few nodes, so more leeway there costs little and loses far fewer points. */
const END_LEEWAY = 5.6;
/** Against the reduction's work: a wider listing is begun below the first, and any is given up at the second. */
const LISTING_SHARE = 0.7;
const MOST_LISTING_SHARE = 7;
/** A level whose squared length is this many times the distance sought allows only its nearest multiple. */
const FORCING = 8;

export class LatticeSearch {
  private readonly embedding: Embedding;
  private readonly basis: LatticeBasis;
  private readonly enumeration: Enumeration;
  private ownWork: number;

  /** `random` must be a kernel where the search's are. */
  constructor(
    private readonly problem: Problem,
    private readonly center: Float64Array,
    stretch: number,
    private readonly random: Random,
  ) {
    this.embedding = embed(problem, center, stretch);
    const { vectors, integers, width } = this.embedding;
    this.basis = kernel(LatticeBasis, vectors, integers.length, width);
    this.enumeration = kernel(Enumeration, this.basis);
    this.ownWork = problem.variableCount * width * (5 + problem.variableCount - integers.length);
  }

  get work(): number {
    return this.ownWork + this.basis.work + this.enumeration.work;
  }

  /** After `reduce`: by how many halvings, for each integer, the rows thin out the whole points within the bounds. */
  get tightness(): number {
    const { norms, count } = this.basis;
    const { weights } = this.embedding;
    return norms.subarray(0, count).reduce((sum, norm, at) => sum + Math.log2(norm / weights[at] ** 2) / 2, 0) / count;
  }

  /** Returns false if round-off keeps it from ending. */
  *reduce(end = this.basis.count): Pausing<boolean> {
    const workLimit = this.work + 1e6 + 20 * this.basis.count ** 4;
    for (; !this.basis.reduce(end, WORK_BETWEEN_PAUSES); yield) if (this.work > workLimit) return false;
    return this.basis.norms.subarray(0, end).every((norm) => norm > 0);
  }

  /**
   * After `reduce`: gives `visit` whole points within the bounds, with the continuous variables at the centre. Returns
   * whether another basis could give more.
   */
  *listOnNewBasis(visit: (values: Float64Array) => Pausing): Pausing<boolean> {
    const { basis } = this;
    const { integerSpread, rowSpread } = this.embedding;
    const isFree = (norm: number): boolean => norm < FORCING * (1 + integerSpread + rowSpread);
    const freeCount = 1 + basis.norms.subarray(0, basis.count).findLastIndex(isFree);
    const began = this.work;
    basis.shuffle(freeCount, this.random);
    if (!(yield* this.reduceByBlocks(freeCount))) return false;
    basis.shortenTarget();
    const reduced = this.work;
    const afterShare = (share: number): number => reduced + share * (reduced - began) + WORK_BETWEEN_PAUSES;
    for (const leeway of LEEWAYS) {
      if (this.work > afterShare(LISTING_SHARE)) return true;
      this.limitDistances(freeCount, leeway);
      if (!(yield* this.list(visit, afterShare(MOST_LISTING_SHARE)))) return true;
    }
    return false;
  }

  private *reduceByBlocks(freeCount: number): Pausing<boolean> {
    for (const share of BLOCK_SHARES) {
      const size = Math.min(LARGEST_BLOCK, Math.ceil(share * freeCount));
      for (let first = 0; first + 1 < freeCount; first++) {
        const end = Math.min(first + size, freeCount);
        if (!(yield* this.reduce(end))) return false;
        this.enumeration.improveBlock(first, end);
      }
      yield;
    }
    return yield* this.reduce();
  }

  /** A solution's distance builds up evenly over the free levels, but for chance. */
  private limitDistances(freeCount: number, leeway: number): void {
    const { limits } = this.enumeration;
    const { count, norms, multiples } = this.basis;
    const { integerSpread, rowSpread } = this.embedding;
    let forced = 0;
    for (let level = freeCount; level < count; level++) forced += multiples[count * count + level] ** 2 * norms[level];
    const total = integerSpread + rowSpread + (1 + Math.max(0, leeway)) * Math.sqrt(2 + 2 * rowSpread);
    limits.fill(total);
    for (let level = 0; level < freeCount; level++) {
      const share = 1 - level / freeCount;
      const middle = share * (1 - share);
      const allowed = share + leeway * Math.sqrt((2 * middle) / freeCount) + END_LEEWAY * middle * (share - 0.5) ** 2;
      limits[level] = Math.min(total, forced + (total - forced) * allowed + 1.5 * (1 - share));
    }
  }

  /** Returns whether it came to its end. */
  private *list(visit: (values: Float64Array) => Pausing, workLimit: number): Pausing<boolean> {
    this.enumeration.begin();
    for (; this.work < workLimit; yield) {
      const status = this.enumeration.run(WORK_BETWEEN_PAUSES);
      if (status === "exhausted") return true;
      const values = status === "point" ? this.listedPoint() : undefined;
      if (values) yield* visit(values);
    }
    return false;
  }

  /** Undefined if it is outside the bounds. */
  private listedPoint(): Float64Array | undefined {
    const { vectors, count, width } = this.basis;
    const { combination } = this.enumeration;
    const { integers, weights } = this.embedding;
    const { lower, upper } = this.problem;
    const values = this.center.slice();
    this.ownWork += 300;
    for (const [at, j] of integers.entries()) {
      let offset = -vectors[count * width + at];
      for (let k = 0; k < count; k++) offset += combination[k] * vectors[k * width + at];
      this.ownWork += count;
      values[j] = Math.round(values[j] + offset / weights[at]) + 0;
      if (!(values[j] >= lower[j] && values[j] <= upper[j])) return undefined;
    }
    return values;
  }
}
