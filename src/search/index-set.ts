import type { Random } from "./random.js";

/** A set of small whole numbers with constant-time changes and sampling. `items` is in no order. */
export class IndexSet {
  readonly items: Int32Array;
  size = 0;
  private readonly position: Int32Array;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.position = new Int32Array(capacity).fill(-1);
  }

  has(item: number): boolean {
    return this.position[item] >= 0;
  }

  add(item: number): void {
    if (this.position[item] >= 0) return;
    this.position[item] = this.size;
    this.items[this.size++] = item;
  }

  delete(item: number): void {
    const at = this.position[item];
    if (at < 0) return;
    const last = this.items[--this.size];
    this.items[at] = last;
    this.position[last] = at;
    this.position[item] = -1;
  }

  clear(): void {
    while (this.size > 0) this.position[this.items[--this.size]] = -1;
  }

  sample(random: Random): number {
    return this.items[random.below(this.size)];
  }
}
