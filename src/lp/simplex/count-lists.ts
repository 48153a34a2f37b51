import type { Int } from "../../model/int.js";

/** Rows or columns in doubly linked lists by their number of entries, so that the sparsest is found at once. */
export class CountLists {
  /** By count; -1 ends a list. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** For the head of a list, -1 minus its count. */
  private readonly previous: Int32Array;

  constructor(size: Int) {
    this.first = new Int32Array(size + 1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  clear(): void {
    this.first.fill(-1);
  }

  add(member: Int, count: Int): void {
    const head = this.first[count];
    this.next[member] = head;
    this.previous[member] = -1 - count;
    if (head >= 0) this.previous[head] = member;
    this.first[count] = member;
  }

  remove(member: Int): void {
    const before = this.previous[member];
    const after = this.next[member];
    if (before >= 0) this.next[before] = after;
    else this.first[-1 - before] = after;
    if (after >= 0) this.previous[after] = before;
  }
}
