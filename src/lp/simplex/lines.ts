// Sparse rows or columns that can grow and shrink in place. A line that outgrows its room moves to the end.

import { grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";
import type { Snapshot } from "./snapshot.js";

/** Enough for a small LP, for which growing would take as long as solving. */
const FIRST_ROOM = 256;

export class Lines {
  readonly start: Int32Array;
  readonly end: Int32Array;
  index = new Int32Array(FIRST_ROOM);
  value = new Float64Array(FIRST_ROOM);
  /** Where the room of each line ends. */
  private readonly limit: Int32Array;
  private used = 0;

  constructor(lineCount: Int) {
    this.start = new Int32Array(lineCount);
    this.end = new Int32Array(lineCount);
    this.limit = new Int32Array(lineCount);
  }

  /** Frees all room. Each line must be opened again before it is used. */
  reset(): void {
    this.used = 0;
  }

  /** Makes the line empty, with room for so many entries. */
  open(line: Int, room: Int): void {
    const { used } = this;
    if (used + room > this.index.length) {
      this.index = grown(this.index, used + room);
      this.value = grown(this.value, used + room);
    }
    this.start[line] = used;
    this.end[line] = used;
    this.limit[line] = used + room;
    this.used = used + room;
  }

  length(line: Int): Int {
    return this.end[line] - this.start[line];
  }

  push(line: Int, at: Int, value: number): void {
    if (this.end[line] === this.limit[line]) this.move(line);
    const slot = this.end[line]++;
    this.index[slot] = at;
    this.value[slot] = value;
  }

  /** Takes out an entry that the line holds, and returns its value. */
  remove(line: Int, at: Int): number {
    const { index, value } = this;
    const last = --this.end[line];
    let slot = this.start[line];
    while (slot < last && index[slot] !== at) slot++;
    const removed = value[slot];
    index[slot] = index[last];
    value[slot] = value[last];
    return removed;
  }

  transfer(snapshot: Snapshot): void {
    this.used = snapshot.int(this.used);
    snapshot.ints(this.start);
    snapshot.ints(this.end);
    snapshot.ints(this.limit);
    snapshot.ints(this.index, this.used);
    snapshot.floats(this.value, this.used);
  }

  private move(line: Int): void {
    const from = this.start[line];
    const length = this.end[line] - from;
    this.open(line, 2 * length + 4);
    const { index, value } = this;
    const to = this.start[line];
    for (let k = 0; k < length; k++) {
      index[to + k] = index[from + k];
      value[to + k] = value[from + k];
    }
    this.end[line] = to + length;
  }
}

/** Entries collected in any order, to be sorted into lines. */
export class Triplets {
  row = new Int32Array(FIRST_ROOM);
  column = new Int32Array(FIRST_ROOM);
  value = new Float64Array(FIRST_ROOM);
  count = 0;

  add(row: Int, column: Int, value: number): void {
    const slot = this.count++;
    if (slot === this.row.length) {
      this.row = grown(this.row, slot + 1);
      this.column = grown(this.column, slot + 1);
      this.value = grown(this.value, slot + 1);
    }
    this.row[slot] = row;
    this.column[slot] = column;
    this.value[slot] = value;
  }

  /** Fills `lines` by `lineOf`, which is `row` or `column`, with `crossOf` as the other. */
  sortInto(lines: Lines, lineOf: Int32Array, crossOf: Int32Array): void {
    const { count, value } = this;
    const { end } = lines;
    end.fill(0);
    for (let k = 0; k < count; k++) end[lineOf[k]]++;
    lines.reset();
    for (let line = 0; line < end.length; line++) lines.open(line, end[line]);
    const { index, value: sorted } = lines;
    for (let k = 0; k < count; k++) {
      const slot = end[lineOf[k]]++;
      index[slot] = crossOf[k];
      sorted[slot] = value[k];
    }
  }
}
