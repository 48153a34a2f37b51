// The nodes of a branch-and-bound tree, and the choice of the next one: depth first for a while, since neighbours
// share most of a basis, and then the lowest bound.
import type { Cut } from "../cuts/cut.js";
import type { Basis } from "../simplex/simplex.js";

export interface Node {
  readonly parent: Node | undefined;
  readonly depth: number;
  /** The branch that leads here. */
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
  /** How far the branch moves the variable from its LP value: up if positive. */
  readonly move: number;
  readonly parentObjective: number;
  bound: number;
  /** What its LP showed of the integers, as triples of a variable and its bounds. Propagation would not find it again. */
  deductions: Float64Array | undefined;
  start: NodeStart | undefined;
}

/** The parent's LP. */
interface NodeStart {
  readonly cuts: readonly Cut[];
  readonly basis: Basis;
  readonly weights: Float32Array;
  readonly bytes: number;
}

/** A plunge ends at a node whose bound has used up this share of the gap, or after this many backtracks. */
const PLUNGE_GAP_SHARE = 0.4;
const MOST_BACKTRACKS = 20;
/** Past this, the search goes on depth first, so that memory stays bounded. */
const MOST_WAITING = 100_000;

export class OpenNodes {
  /** Of the whole tree, were each branch half of its parent. */
  share = 0;
  /** The siblings along the current plunge. */
  private readonly stack: Node[] = [];
  private readonly heap: Node[] = [];
  private backtracks = 0;

  /** Whether the last node taken was the lowest, and so begins a plunge. */
  get hasJumped(): boolean {
    return this.backtracks === 0;
  }

  get leastBound(): number {
    return this.stack.reduce((least, node) => Math.min(least, node.bound), this.heap[0]?.bound ?? Infinity);
  }

  add(node: Node): void {
    this.share += 2 ** -node.depth;
    this.stack.push(node);
  }

  clear(): void {
    this.stack.length = 0;
    this.heap.length = 0;
  }

  /** Its bound may be `level` or more. */
  take(level: number): Node | undefined {
    const node = this.staysInPlunge(level) ? this.stack.pop() : this.takeLowest();
    if (node) this.share -= 2 ** -node.depth;
    return node;
  }

  private staysInPlunge(level: number): boolean {
    const next = this.stack.at(-1);
    if (!next) return false;
    if (this.heap.length > MOST_WAITING || next.bound >= level) return true;
    const least = this.leastBound;
    return ++this.backtracks <= MOST_BACKTRACKS && !(next.bound - least > PLUNGE_GAP_SHARE * (level - least));
  }

  private takeLowest(): Node | undefined {
    const { heap } = this;
    this.backtracks = 0;
    for (const node of this.stack.splice(0)) {
      let hole = heap.length;
      for (; hole > 0 && precedes(node, heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1)
        heap[hole] = heap[(hole - 1) >> 1];
      heap[hole] = node;
    }
    const lowest = heap[0];
    const last = heap.pop();
    if (!last || last === lowest) return last;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    return lowest;
  }
}

function precedes(first: Node, second: Node): boolean {
  return first.bound !== second.bound ? first.bound < second.bound : first.depth > second.depth;
}
