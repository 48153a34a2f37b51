import type { Int } from "../model/int.js";
import type { Random } from "./random.js";

/** A set of small whole numbers with constant-time insertion, removal and access by position. */
export class IndexSet {
  /** The first `size` entries are the members. */
  readonly members: Int32Array;
  /** Of each number in `members`, or -1. */
  readonly positions: Int32Array;
  size = 0;

  constructor(limit: Int) {
    this.members = new Int32Array(limit);
    this.positions = new Int32Array(limit).fill(-1);
  }

  has(member: Int): boolean {
    return this.positions[member] >= 0;
  }

  add(member: Int): void {
    if (this.positions[member] >= 0) return;
    this.positions[member] = this.size;
    this.members[this.size++] = member;
  }

  remove(member: Int): void {
    const position = this.positions[member];
    if (position < 0) return;
    const last = this.members[--this.size];
    this.members[position] = last;
    this.positions[last] = position;
    this.positions[member] = -1;
  }

  swap(first: Int, second: Int): void {
    const { members, positions } = this;
    const member = members[first];
    members[first] = members[second];
    positions[members[first]] = first;
    members[second] = member;
    positions[member] = second;
  }

  sample(random: Random): Int {
    return this.members[random.below(this.size)];
  }

  clear(): void {
    for (let k = 0; k < this.size; k++) this.positions[this.members[k]] = -1;
    this.size = 0;
  }
}
