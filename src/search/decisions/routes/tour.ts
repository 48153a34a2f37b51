// Iterated local search on one tour whose cost is the sum of its arcs. A kick reorders three short segments. The
// descent exchanges segments without turning them (or-3opt), and where costs are symmetric it also follows chains of
// 2-opt moves in the manner of Lin and Kernighan.
import type { Random } from "../../random.js";
import { nearest } from "./nearness.js";

const CANDIDATES = 8;
/** How many candidates a chain tries at each of its first levels; after those, one. */
const BREADTHS = [5, 3];
const DEEPEST = 12;
const LONGEST_KICK = 50;
/** After this many kicks a node without a gain, a few are kept whatever they cost. */
const PATIENCE = 5;

export class Tour {
  work = 0.5;
  length = 0.5;
  readonly order: Int32Array;
  readonly best: Int32Array;
  bestLength = Infinity;
  private readonly size: number;
  private readonly positions: Int32Array;
  private readonly isSymmetric: boolean;
  private readonly width: number;
  private readonly candidates: Int32Array;
  private readonly tolerance: number;
  /** Nodes whose arcs have changed, and that may therefore start a gain. */
  private readonly waiting: Int32Array;
  private readonly isWaiting: Uint8Array;
  private waitingCount = 0;
  /** The reversals since the last kick, each as its first position and its length. */
  private readonly journal: number[] = [];
  private journalSize = 0;
  /** The arcs that the present chain has added, as pairs of nodes. */
  private readonly added = new Int32Array(2 * DEEPEST);
  private readonly gains = new Float64Array(DEEPEST + 1);
  private idleKicks = 0;

  /** `costs` is a square table. Starts from the nearest-neighbour tour of a random node. */
  constructor(
    private readonly costs: Float64Array,
    private readonly random: Random,
  ) {
    const size = Math.round(Math.sqrt(costs.length));
    this.size = size;
    this.order = new Int32Array(size);
    this.best = new Int32Array(size);
    this.positions = new Int32Array(size);
    this.waiting = new Int32Array(size);
    this.isWaiting = new Uint8Array(size);
    this.isSymmetric = isSymmetric(costs, size);
    this.width = Math.min(CANDIDATES, size - 1);
    this.candidates = nearest(size, this.width, (from, to) => costs[from * size + to]);
    const order = this.order.map((_, k) => k);
    for (let k = 0; k < size; k++) {
      let chosen = k > 0 ? k : random.below(size);
      const line = k > 0 ? order[k - 1] * size : 0;
      for (let other = k + 1; k > 0 && other < size; other++) {
        if (costs[line + order[other]] < costs[line + order[chosen]]) chosen = other;
      }
      [order[k], order[chosen]] = [order[chosen], order[k]];
    }
    this.load(order);
    this.tolerance = 1e-12 * costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 1);
    this.work = 3 * size * size;
  }

  load(order: ArrayLike<number>): void {
    this.order.set(order);
    this.length = 0;
    for (let k = 0; k < this.size; k++) {
      this.positions[order[k]] = k;
      this.length += this.costs[order[k] * this.size + order[(k + 1) % this.size]];
      this.wake(order[k]);
    }
  }

  /** Descends, after a kick unless a tour was just loaded. Says whether `best` has improved. */
  step(): boolean {
    const before = this.length;
    this.journalSize = 0;
    if (this.waitingCount === 0) this.kick();
    while (this.waitingCount > 0) {
      const node = this.waiting[--this.waitingCount];
      this.isWaiting[node] = 0;
      if (this.isSymmetric && (this.startChain(node, 1) || this.startChain(node, -1))) continue;
      if (!this.exchangeSegments(node, 1) && this.isSymmetric) this.exchangeSegments(node, -1);
    }
    if (this.length < before - this.tolerance && this.idleKicks > 0) this.idleKicks = 0;
    else if (++this.idleKicks > PATIENCE * this.size) this.idleKicks = -4;
    if (this.length > before + this.tolerance && this.idleKicks >= 0) {
      this.rewind(0);
      this.length = before;
    }
    if (this.length >= this.bestLength - 100 * this.tolerance) return false;
    this.bestLength = this.length;
    this.best.set(this.order);
    return true;
  }

  private wake(node: number): void {
    if (this.isWaiting[node]) return;
    this.isWaiting[node] = 1;
    this.waiting[this.waitingCount++] = node;
  }

  private wrap(position: number): number {
    return position < 0 ? position + this.size : position >= this.size ? position - this.size : position;
  }

  private next(node: number, direction: number): number {
    return this.order[this.wrap(this.positions[node] + direction)];
  }

  /** How many steps in `direction` lead from one node to another. */
  private stepsBetween(from: number, to: number, direction: number): number {
    return this.wrap(direction * (this.positions[to] - this.positions[from]));
  }

  private turn(first: number, count: number): void {
    const { order, positions, size } = this;
    let left = first;
    let right = this.wrap(first + count - 1);
    for (let swaps = count >> 1; swaps > 0; swaps--) {
      const node = order[left];
      order[left] = order[right];
      positions[order[right]] = left;
      order[right] = node;
      positions[node] = right;
      if (++left === size) left = 0;
      if (--right < 0) right = size - 1;
    }
    this.work += 2 + count / 4;
  }

  private reverse(first: number, count: number): void {
    this.journal[this.journalSize++] = first;
    this.journal[this.journalSize++] = count;
    this.turn(first, count);
  }

  private rewind(mark: number): void {
    for (; this.journalSize > mark; this.journalSize -= 2) {
      this.turn(this.journal[this.journalSize - 2], this.journal[this.journalSize - 1]);
    }
  }

  /** Exchanges two neighbouring segments, or two others of the three that give the same tour with less copying. */
  private exchange(first: number, count: number, otherCount: number): void {
    const rest = this.size - count - otherCount;
    if (count > rest && count >= otherCount) this.exchange(this.wrap(first + count), otherCount, rest);
    else if (otherCount > rest) this.exchange(this.wrap(first - rest), rest, count);
    else {
      this.reverse(first, count);
      this.reverse(this.wrap(first + count), otherCount);
      this.reverse(first, count + otherCount);
    }
  }

  /** The double bridge: A B C becomes C B A, which no sequential move undoes. */
  private kick(): void {
    const { random, size } = this;
    const longest = Math.min(LONGEST_KICK, Math.floor((size - 1) / 3));
    const first = random.below(size);
    const a = 1 + random.below(longest);
    const b = 1 + random.below(longest);
    const c = 1 + random.below(longest);
    this.length -= this.cut(first) + this.cut(first + a) + this.cut(first + a + b) + this.cut(first + a + b + c);
    this.reverse(first, a);
    this.reverse(this.wrap(first + a), b);
    this.reverse(this.wrap(first + a + b), c);
    this.reverse(first, a + b + c);
    this.length += this.cut(first) + this.cut(first + c) + this.cut(first + c + b) + this.cut(first + a + b + c);
  }

  /** Wakes the ends of the arc into a position, and gives its cost. */
  private cut(position: number): number {
    const tail = this.order[this.wrap(position - 1)];
    const head = this.order[this.wrap(position)];
    this.wake(tail);
    this.wake(head);
    return this.costs[tail * this.size + head];
  }

  /** From a, a1 .. b, b1 .. c, c1 to a, b1 .. c, a1 .. b, c1. */
  private exchangeSegments(a: number, direction: number): boolean {
    const { costs, size, candidates, width } = this;
    const a1 = this.next(a, direction);
    for (let k = a * width; k < (a + 1) * width; k++) {
      const b1 = candidates[k];
      const opening = costs[a * size + a1] - costs[a * size + b1];
      if (opening <= 0) break;
      const b = this.next(b1, -direction);
      const count = this.stepsBetween(a1, b1, direction);
      for (let l = b * width; l < (b + 1) * width; l++) {
        const c1 = candidates[l];
        const partial = opening + costs[b * size + b1] - costs[b * size + c1];
        this.work += 3;
        if (partial <= 0) break;
        const otherCount = this.stepsBetween(a1, c1, direction) - count;
        const c = this.next(c1, -direction);
        const gain = partial + costs[c * size + c1] - costs[c * size + a1];
        if (otherCount <= 0 || gain <= this.tolerance) continue;
        if (direction > 0) this.exchange(this.positions[a1], count, otherCount);
        else this.exchange(this.positions[c], otherCount, count);
        this.length -= gain;
        this.wakeBoth(a, a1);
        this.wakeBoth(b, b1);
        this.wakeBoth(c, c1);
        return true;
      }
    }
    this.work += 4;
    return false;
  }

  private wakeBoth(first: number, second: number): void {
    this.wake(first);
    this.wake(second);
  }

  private startChain(anchor: number, direction: number): boolean {
    const loose = this.next(anchor, direction);
    this.gains[0] = this.costs[anchor * this.size + loose];
    return this.extendChain(anchor, loose, 0);
  }

  /** The tour is open between `anchor` and `loose`, having gained `gains[depth]`. Keeps the first closing that gains. */
  private extendChain(anchor: number, loose: number, depth: number): boolean {
    const { costs, size, candidates, width, added, gains } = this;
    let tries = depth < BREADTHS.length ? BREADTHS[depth] : 1;
    for (let k = loose * width; k < (loose + 1) * width && tries > 0; k++) {
      const joined = candidates[k];
      const partial = gains[depth] - costs[loose * size + joined];
      this.work += 6;
      if (partial <= this.tolerance) break;
      const direction = this.next(anchor, 1) === loose ? 1 : -1;
      const freed = this.next(joined, -direction);
      if (joined === anchor || freed === loose || this.wasAdded(joined, freed, depth)) continue;
      tries--;
      gains[depth + 1] = partial + costs[joined * size + freed];
      const gain = gains[depth + 1] - costs[freed * size + anchor];
      const canGoOn = depth + 1 < DEEPEST && gains[depth + 1] > costs[freed * size + candidates[freed * width]];
      if (gain <= this.tolerance && !canGoOn) continue;
      const mark = this.journalSize;
      const count = this.stepsBetween(loose, joined, direction);
      const first = this.positions[direction > 0 ? loose : freed];
      if (2 * count <= size) this.reverse(first, count);
      else this.reverse(this.wrap(first + count), size - count);
      added[2 * depth] = loose;
      added[2 * depth + 1] = joined;
      if (gain > this.tolerance) this.length -= gain;
      if (gain > this.tolerance || this.extendChain(anchor, freed, depth + 1)) {
        this.wakeBoth(anchor, loose);
        this.wakeBoth(joined, freed);
        return true;
      }
      this.rewind(mark);
    }
    return false;
  }

  private wasAdded(first: number, second: number, depth: number): boolean {
    const { added } = this;
    for (let k = 0; k < 2 * depth; k++) if (added[k] === first && added[k ^ 1] === second) return true;
    return false;
  }
}

function isSymmetric(costs: Float64Array, size: number): boolean {
  for (let a = 0; a < size; a++)
    for (let b = 0; b < a; b++) if (costs[a * size + b] !== costs[b * size + a]) return false;
  return true;
}
