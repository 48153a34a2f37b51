// The clique table: sets of literals of which at most one can be true. Two literals in one clique are neighbours, and
// a true literal implies the negation of each of its neighbours, so the table holds the implications too.
import { sortedIndices } from "../model/indices.js";
import type { Int } from "../model/int.js";
import { type Problem, sizeOf } from "../model/problem.js";
import { type Cliques, findRowCliques, valueFor, variableOf } from "./row-cliques.js";

export class CliqueTable {
  readonly cliques: Cliques;
  /** The cliques of literal `l`, in ascending order, are `memberships` from `firstMembership[l]` up to that of `l + 1`. */
  readonly firstMembership: Int32Array;
  readonly memberships: Int32Array;
  /** Where `findNeighbors` and `extend` leave their answers. */
  readonly found: Int32Array;
  work = 0.0;

  /** Per literal, the sum of its cliques' sizes: what it costs to visit its neighbours. */
  private readonly reach: Float64Array;
  private readonly literalStamp: Int32Array;
  private readonly cliqueStamp: Int32Array;
  private stamp = 0;

  constructor(problem: Problem, tolerance: number) {
    this.cliques = findRowCliques(problem, tolerance);
    const { count, start, literals } = this.cliques;
    const literalCount = 2 * problem.variableCount;
    const first = new Int32Array(literalCount + 1);
    for (let k = 0; k < literals.length; k++) first[literals[k] + 1]++;
    for (let literal = 0; literal < literalCount; literal++) first[literal + 1] += first[literal];
    this.firstMembership = first;
    this.memberships = new Int32Array(literals.length);
    this.reach = new Float64Array(literalCount);
    const next = first.slice();
    for (let clique = 0; clique < count; clique++) {
      for (let k = start[clique]; k < start[clique + 1]; k++) {
        this.memberships[next[literals[k]]++] = clique;
        this.reach[literals[k]] += start[clique + 1] - start[clique];
      }
    }
    this.found = new Int32Array(literalCount);
    this.literalStamp = new Int32Array(literalCount);
    this.cliqueStamp = new Int32Array(count);
    this.work = 2 * sizeOf(problem) + 3 * literals.length;
  }

  /** Whether two different literals cannot both be true. */
  areNeighbors(a: Int, b: Int): boolean {
    const { firstMembership: first, memberships } = this;
    for (let i = first[a], k = first[b]; i < first[a + 1] && k < first[b + 1]; this.work++) {
      if (memberships[i] === memberships[k]) return true;
      if (memberships[i] < memberships[k]) i++;
      else k++;
    }
    return false;
  }

  /** Writes the literal's neighbours to `found`, from position `from` on; returns where they end. */
  findNeighbors(literal: Int, from = 0): Int {
    const { firstMembership: first, memberships, literalStamp, found } = this;
    const { start, literals } = this.cliques;
    const stamp = ++this.stamp;
    let end = from;
    literalStamp[literal] = stamp;
    for (let k = 0; k < from; k++) literalStamp[found[k]] = stamp;
    for (let at = first[literal]; at < first[literal + 1]; at++) {
      for (let k = start[memberships[at]], last = start[memberships[at] + 1]; k < last; k++) {
        if (literalStamp[literals[k]] === stamp) continue;
        literalStamp[literals[k]] = stamp;
        found[end++] = literals[k];
      }
    }
    this.work += this.reach[literal];
    return end;
  }

  /**
   * Grows the clique in the first `size` places of `found` until no literal fits, taking the heaviest each time; a
   * literal of negative weight is never taken. Returns the new size.
   */
  extend(size: Int, weights: Float64Array): Int {
    const { found, reach } = this;
    let rarest = 0;
    for (let k = 1; k < size; k++) if (reach[found[k]] < reach[found[rarest]]) rarest = k;
    const neighborsEnd = this.findNeighbors(found[rarest], size);
    let end = size;
    for (let k = size; k < neighborsEnd; k++) if (weights[found[k]] >= 0) found[end++] = found[k];
    for (let k = 0; k < size && end > size; k++) if (k !== rarest) end = this.keepNeighbors(found[k], size, end);
    let grownSize = size;
    while (grownSize < end) {
      let best = grownSize;
      for (let k = grownSize + 1; k < end; k++) if (weights[found[k]] > weights[found[best]]) best = k;
      const literal = found[best];
      found[best] = found[grownSize];
      found[grownSize++] = literal;
      end = this.keepNeighbors(literal, grownSize, end);
    }
    return grownSize;
  }

  /** Cliques whose literals add up to more than `1 + leastViolation` at a fractional point: the clique cuts. */
  findViolated(values: Float64Array, leastViolation: number, workBudget: number): Int32Array[] {
    const { found, reach } = this;
    const weights = new Float64Array(found.length);
    const supportOnly = new Float64Array(found.length).fill(-1);
    const seeds: Int[] = [];
    for (let literal = 0; literal < weights.length; literal++) {
      if (reach[literal] === 0) continue;
      const value = values[variableOf(literal)];
      weights[literal] = Math.max(0, valueFor(literal) ? value : 1 - value);
      if (weights[literal] <= 1e-6) continue;
      supportOnly[literal] = weights[literal];
      if (weights[literal] < 1 - 1e-6) seeds.push(literal);
    }
    const keys = new Float64Array(seeds.length);
    for (let k = 0; k < seeds.length; k++) keys[k] = -weights[seeds[k]];
    const order = sortedIndices(keys);
    const isInCut = new Uint8Array(weights.length);
    const cuts: Int32Array[] = [];
    const workLimit = this.work + workBudget;
    for (let rank = 0; rank < order.length && this.work < workLimit; rank++) {
      const seed = seeds[order[rank]];
      if (isInCut[seed]) continue;
      found[0] = seed;
      const size = this.extend(1, supportOnly);
      let total = 0.0;
      for (let k = 0; k < size; k++) total += weights[found[k]];
      if (total <= 1 + leastViolation) continue;
      const cut = found.slice(0, this.extend(size, weights));
      for (let k = 0; k < cut.length; k++) isInCut[cut[k]] = 1;
      cuts.push(cut);
    }
    this.work += weights.length;
    return cuts;
  }

  /** Filters a range of `found` down to the literal's neighbours, by the cheaper of two ways; returns its new end. */
  private keepNeighbors(literal: Int, from: Int, to: Int): Int {
    const { firstMembership: first, memberships, literalStamp, cliqueStamp, found } = this;
    const { start, literals } = this.cliques;
    const stamp = ++this.stamp;
    let candidateCliques = 0;
    for (let k = from; k < to; k++) candidateCliques += first[found[k] + 1] - first[found[k]];
    const byLiterals = this.reach[literal] < candidateCliques;
    this.work +=
      2 * (to - from) + first[literal + 1] - first[literal] + Math.min(this.reach[literal], candidateCliques);
    for (let at = first[literal]; at < first[literal + 1] && to > from; at++) {
      const clique = memberships[at];
      if (!byLiterals) cliqueStamp[clique] = stamp;
      else for (let k = start[clique]; k < start[clique + 1]; k++) literalStamp[literals[k]] = stamp;
    }
    let end = from;
    for (let k = from; k < to; k++) {
      const other = found[k];
      let isNeighbor = byLiterals && literalStamp[other] === stamp;
      for (let at = first[other]; !byLiterals && !isNeighbor && at < first[other + 1]; at++) {
        isNeighbor = cliqueStamp[memberships[at]] === stamp;
      }
      if (isNeighbor) found[end++] = other;
    }
    return end;
  }
}
