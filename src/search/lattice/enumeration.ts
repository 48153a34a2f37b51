// Schnorr and Euchner's depth-first listing of a lattice's points near a target. It chooses the multiple of the last
// vector first, nearest value first, and turns back where the distance so far passes that level's limit.
import type { Int } from "../../model/int.js";
import { type LatticeBasis, WORTH_EXCHANGE } from "./basis.js";

export type EnumerationStatus = "point" | "paused" | "exhausted";

const WORK_PER_NODE = 4;
/** A block cannot pause, so the search for each shorter vector is cut off here. */
const MOST_BLOCK_WORK = 5e5;

export class Enumeration {
  work = 0.0;
  /** By level: the most that the squared distance may be, over that level and those above. To be set before `begin`. */
  readonly limits: Float64Array;
  /** After "point": the multiples of the basis's vectors. */
  readonly combination: Float64Array;
  private readonly distances: Float64Array;
  private readonly centers: Float64Array;
  private readonly strides: Float64Array;
  /** By level, `count + 1` numbers: the basis's multiples at it, and its centre as far as each higher level decides it. */
  private readonly multiples: Float64Array;
  private readonly partialCenters: Float64Array;
  /** By level: the highest one that has changed since its partial centres were current. */
  private readonly staleFrom: Int32Array;
  private readonly shortest: Float64Array;
  private first = 0;
  private end = 0;
  private level = 0;
  private isAroundOrigin = false;

  constructor(private readonly basis: LatticeBasis) {
    const { count } = basis;
    this.limits = new Float64Array(count);
    this.combination = new Float64Array(count);
    this.distances = new Float64Array(count + 1);
    this.centers = new Float64Array(count);
    this.strides = new Float64Array(count);
    this.multiples = new Float64Array(count * (count + 1));
    this.partialCenters = new Float64Array(count * (count + 1));
    this.staleFrom = new Int32Array(count + 1);
    this.shortest = new Float64Array(count);
  }

  /** Around the basis's target, which must be shortened. */
  begin(): void {
    this.beginBlock(0, this.basis.count, false);
  }

  /** A step of Schnorr's block reduction: puts the block's shortest vector first in it, by linear pruning. */
  improveBlock(first: Int, end: Int): void {
    const { limits, distances, basis } = this;
    let isFound = false;
    this.beginBlock(first, end, true);
    for (
      let length = basis.norms[first];
      length > 0;
      length = this.run(MOST_BLOCK_WORK) === "point" ? distances[first] : 0
    ) {
      if (length < basis.norms[first]) {
        this.shortest.set(this.combination);
        isFound = true;
      }
      for (let level = first; level < end; level++) {
        limits[level] = WORTH_EXCHANGE * length * Math.min(1, 0.2 + (1.0 * (end - level)) / (end - first));
      }
    }
    if (isFound) basis.insert(first, end, this.shortest);
  }

  run(workBudget: number): EnumerationStatus {
    const { limits, combination, distances, centers, first, end } = this;
    const { norms } = this.basis;
    let { level } = this;
    let nodes = 0.0;
    let status: EnumerationStatus = "paused";
    for (; nodes * WORK_PER_NODE < workBudget; nodes++) {
      if (level < first) this.advance(++level);
      const offset = combination[level] - centers[level];
      const distance = distances[level + 1] + offset * offset * norms[level];
      if (distance <= limits[level]) {
        distances[level--] = distance;
        if (level >= first) this.enter(level);
        else if (distance > 0 || !this.isAroundOrigin) {
          status = "point";
          break;
        }
      } else if (++level < end) this.advance(level);
      else {
        status = "exhausted";
        break;
      }
    }
    this.level = level;
    this.work += WORK_PER_NODE * nodes;
    return status;
  }

  private beginBlock(first: Int, end: Int, isAroundOrigin: boolean): void {
    const { count, multiples } = this.basis;
    this.first = first;
    this.end = end;
    this.isAroundOrigin = isAroundOrigin;
    for (let level = first; level < end; level++) {
      const at = level * (count + 1);
      for (let above = level + 1; above < end; above++) this.multiples[at + above] = multiples[above * count + level];
      this.partialCenters[at + end] = isAroundOrigin ? 0 : multiples[count * count + level];
      this.staleFrom[level + 1] = end - 1;
    }
    this.distances[end] = 0;
    this.level = end - 1;
    this.enter(end - 1);
    this.work += ((end - first) * (end - first)) / 4;
  }

  private enter(level: Int): void {
    const { partialCenters, multiples, combination, staleFrom } = this;
    const at = level * (this.basis.count + 1);
    const stale = staleFrom[level + 1];
    let center = partialCenters[at + stale + 1];
    for (let above = stale; above > level; above--) {
      center -= combination[above] * multiples[at + above];
      partialCenters[at + above] = center;
    }
    if (stale > staleFrom[level]) staleFrom[level] = stale;
    staleFrom[level + 1] = level + 1;
    const nearest = Math.floor(center + 0.5);
    this.centers[level] = center;
    combination[level] = nearest;
    this.strides[level] = center >= nearest ? 1 : -1;
  }

  /** To the next nearest value, on alternate sides. Of a vector and its negative, only one is listed. */
  private advance(level: Int): void {
    const stride = this.strides[level];
    if (this.isAroundOrigin && this.distances[level + 1] === 0) this.combination[level]++;
    else {
      this.combination[level] += stride;
      this.strides[level] = stride > 0 ? -stride - 1 : 1 - stride;
    }
  }
}
