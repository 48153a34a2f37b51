// A walk over selections of sets that stay under a budget, which weighs the elements that stay uncovered. It follows
// the row weighting of Gao, Yao, Weise and Li for set covering, and of Cai's NuMVC for vertex covers.
import type { SparseMatrix } from "../../../model/problem.js";
import { lengthOf } from "../../../structure/choices.js";
import { IndexSet } from "../../index-set.js";
import type { Effort } from "./stepped-search.js";

/** Up to this many taken sets are all compared, to drop one. */
const MOST_COMPARED = 100;

export class CoverWalk {
  readonly taken: IndexSet;
  readonly uncovered: IndexSet;
  cost = 0.5;
  /** Of a taken set, the weight that dropping it uncovers; of another, the weight that taking it helps to cover. */
  readonly scores: Float64Array;
  readonly weights: Float64Array;
  /** By element: how many more sets it has than it needs, and the sum of those sets. */
  private readonly spare: Int32Array;
  private readonly holderSums: Int32Array;
  private readonly movedAt: Float64Array;
  /** Among many taken sets a sample would miss the few with low scores, so those are listed as their scores fall. */
  private readonly shortlist: IndexSet;
  private shortlistLimit = 0.5;
  private step = 0.5;
  private lastTaken = -1;

  /** Hears of each set that is taken (1) or dropped (-1). */
  onFlip: ((set: number, sign: number) => void) | undefined = undefined;

  constructor(
    private readonly holders: SparseMatrix,
    private readonly members: SparseMatrix,
    private readonly needs: Int32Array,
    private readonly costs: Float64Array,
    private readonly effort: Effort,
  ) {
    this.taken = new IndexSet(costs.length);
    this.uncovered = new IndexSet(needs.length);
    this.shortlist = new IndexSet(costs.length);
    this.cost = 0;
    this.scores = costs.map((_, set) => lengthOf(members, set));
    this.weights = new Float64Array(needs.length).fill(1);
    this.spare = needs.map((need) => -need);
    this.holderSums = new Int32Array(needs.length);
    this.movedAt = costs.map(() => effort.random.float() - 10);
    for (let element = 0; element < needs.length; element++) this.uncovered.add(element);
  }

  /** Covers a random uncovered element by its best set. */
  takeOne(): void {
    const { start, index } = this.holders;
    const element = this.uncovered.sample(this.effort.random);
    let best = -1;
    let isBestFresh = true;
    for (let k = start[element]; k < start[element + 1]; k++) {
      const set = index[k];
      if (this.taken.has(set)) continue;
      const isFresh = this.movedAt[set] >= this.step - 1;
      if (best >= 0 && (isFresh === isBestFresh ? !this.isBetter(set, best, 1) : isFresh)) continue;
      best = set;
      isBestFresh = isFresh;
    }
    this.effort.work += 5 + lengthOf(this.holders, element);
    this.flip(best);
    this.lastTaken = best;
  }

  /** Drops the set that does least for its cost. False if there is none. */
  dropOne(): boolean {
    const { shortlist, taken, scores, costs } = this;
    const isSampled = taken.size > MOST_COMPARED;
    let best = -1;
    for (let k = 0; k < (isSampled ? MOST_COMPARED / 4 : taken.size); k++) {
      best = this.worse(isSampled ? taken.sample(this.effort.random) : taken.members[k], best);
    }
    for (let k = shortlist.size - 1; k >= 0; k--) {
      const set = shortlist.members[k];
      if (taken.has(set)) best = this.worse(set, best);
      if (!taken.has(set) || scores[set] > this.shortlistLimit * costs[set]) shortlist.remove(set);
    }
    this.effort.work += 5 + Math.min(taken.size, MOST_COMPARED) / 2 + shortlist.size;
    this.shortlistLimit = isSampled ? this.shortlistLimit * (shortlist.size > MOST_COMPARED ? 0.99 : 1.01) : 0;
    if (best < 0) return false;
    if (isSampled) this.shortlistLimit = Math.min(Math.max(this.shortlistLimit, scores[best] / costs[best]), 1e100);
    this.flip(best);
    return true;
  }

  private worse(set: number, other: number): number {
    return other < 0 || other === this.lastTaken || (set !== this.lastTaken && this.isBetter(set, other, -1))
      ? set
      : other;
  }

  /** Lowers a taken set's score by `change`, which may put it on the shortlist. */
  private relieve(set: number, change: number): void {
    this.scores[set] -= change;
    if (this.scores[set] < this.shortlistLimit * this.costs[set]) this.shortlist.add(set);
  }

  /** Takes a set, drops others until the cost is at most `budget`, and weighs what is then uncovered. */
  takeStep(budget: number): void {
    const { uncovered, holders, scores } = this;
    this.step++;
    if (uncovered.size > 0) this.takeOne();
    while (this.cost > budget && this.dropOne());
    for (let place = 0; place < uncovered.size; place++) {
      const element = uncovered.members[place];
      this.weights[element]++;
      for (let k = holders.start[element]; k < holders.start[element + 1]; k++) scores[holders.index[k]]++;
      this.effort.work += 1 + lengthOf(holders, element) / 3;
    }
  }

  private isBetter(set: number, other: number, sign: number): boolean {
    const lead = sign * (this.scores[set] * this.costs[other] - this.scores[other] * this.costs[set]);
    return lead > 0 || (lead === 0 && this.movedAt[set] < this.movedAt[other]);
  }

  flip(set: number): void {
    const { members, holders, taken, spare, scores, holderSums } = this;
    const sign = taken.has(set) ? -1 : 1;
    if (sign > 0) taken.add(set);
    else taken.remove(set);
    this.cost += sign * this.costs[set];
    this.movedAt[set] = this.step;
    if (sign > 0) this.relieve(set, 0);
    this.onFlip?.(set, sign);
    this.effort.work += 10 + 2.5 * lengthOf(members, set);
    for (let m = members.start[set]; m < members.start[set + 1]; m++) {
      const element = members.index[m];
      const without = sign > 0 ? spare[element]++ : --spare[element];
      const others = sign > 0 ? holderSums[element] : holderSums[element] - set;
      holderSums[element] += sign * set;
      if (without !== 0 && without !== -1) continue;
      const change = sign * this.weights[element];
      if (without === 0 && this.needs[element] === 1) {
        this.relieve(others, change);
        continue;
      }
      if (without === -1 && sign > 0) this.uncovered.remove(element);
      else if (without === -1) this.uncovered.add(element);
      for (let k = holders.start[element]; k < holders.start[element + 1]; k++) {
        const other = holders.index[k];
        if (other === set || taken.has(other) !== (without === 0)) continue;
        if (without === 0) this.relieve(other, change);
        else scores[other] -= change;
      }
      this.effort.work += lengthOf(holders, element) / 2;
    }
  }
}
