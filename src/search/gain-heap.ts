import type { Int } from "../model/int.js";

/** Variables ordered by largest gain, then smallest rank. */
export class GainHeap {
  readonly gains: Float64Array;
  size = 0;
  private readonly ranks: Float64Array;
  private readonly heap: Int32Array;
  private readonly positions: Int32Array;

  constructor(variableCount: Int) {
    this.gains = new Float64Array(variableCount);
    this.ranks = new Float64Array(variableCount);
    this.heap = new Int32Array(variableCount);
    this.positions = new Int32Array(variableCount).fill(-1);
  }

  get top(): Int {
    return this.heap[0];
  }

  has(j: Int): boolean {
    return this.positions[j] >= 0;
  }

  set(j: Int, gain: number, rank: number): void {
    this.gains[j] = gain;
    this.ranks[j] = rank;
    this.settle(j, this.has(j) ? this.positions[j] : this.size++);
  }

  remove(j: Int): void {
    const position = this.positions[j];
    if (position < 0) return;
    this.positions[j] = -1;
    const last = this.heap[--this.size];
    if (last !== j) this.settle(last, position);
  }

  clear(): void {
    while (this.size > 0) this.positions[this.heap[--this.size]] = -1;
  }

  private precedes(first: Int, second: Int): boolean {
    const { gains, ranks } = this;
    if (gains[first] !== gains[second]) return gains[first] > gains[second];
    return ranks[first] !== ranks[second] ? ranks[first] < ranks[second] : first < second;
  }

  /** Puts `j` in the hole at `start` and lets it rise or sink to its place. */
  private settle(j: Int, start: Int): void {
    const { heap, positions, size } = this;
    let hole = start;
    for (;;) {
      let next = (hole - 1) >> 1;
      if (hole === 0 || !this.precedes(j, heap[next])) {
        next = 2 * hole + 1;
        if (next + 1 < size && this.precedes(heap[next + 1], heap[next])) next++;
        if (next >= size || !this.precedes(heap[next], j)) break;
      }
      heap[hole] = heap[next];
      positions[heap[hole]] = hole;
      hole = next;
    }
    heap[hole] = j;
    positions[j] = hole;
  }
}
