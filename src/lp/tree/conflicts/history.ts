// The order in which the bounds of a node came about, and why. Upper bounds are mirrored, so that every bound only ever
// rises: bound `2 * j` is the least that x[j] can be, and bound `2 * j + 1` the least that -x[j] can be.

import { grown } from "../../../model/grow.js";
import type { Int } from "../../../model/int.js";
import type { Problem } from "../../../model/problem.js";

/** In place of the row that raised a bound. */
export const UNEXPLAINED = -1;
export const BY_NOGOOD = -2;

/** Bounds that no solution of interest reaches all of. The first two are watched. */
export interface Nogood {
  readonly bounds: Int[];
  readonly values: number[];
  lastUse: number;
  isDropped: boolean;
}

const FIRST_ROOM = 128;

export class History {
  /** As they are now. */
  readonly bounds: Float64Array;
  /** By bound: the entry that last raised it, or -1. */
  readonly latest: Int32Array;
  size = 0;

  // By entry.
  raised = new Int32Array(FIRST_ROOM);
  values = new Float64Array(FIRST_ROOM);
  oldValues = new Float64Array(FIRST_ROOM);
  /** The entry that raised the same bound before, or -1. */
  previous = new Int32Array(FIRST_ROOM);
  /** The decisions up to here. What comes before the first holds in the whole tree. */
  depths = new Int32Array(FIRST_ROOM);
  rows = new Int32Array(FIRST_ROOM);
  readonly nogoods: (Nogood | undefined)[] = [];
  /** The size of the propagator's trail before each. */
  private marks = new Int32Array(FIRST_ROOM);

  constructor({ lower, upper }: Problem) {
    this.bounds = new Float64Array(2 * lower.length);
    this.latest = new Int32Array(2 * lower.length).fill(-1);
    for (let j = 0; j < lower.length; j++) {
      this.bounds[2 * j] = lower[j];
      this.bounds[2 * j + 1] = -upper[j];
    }
  }

  get depth(): Int {
    return this.size === 0 ? 0 : this.depths[this.size - 1];
  }

  raise(bound: Int, value: number, depth: Int, row: Int, nogood: Nogood | undefined, mark: Int): void {
    if (this.size === this.raised.length) this.grow();
    const entry = this.size++;
    this.raised[entry] = bound;
    this.values[entry] = value;
    this.oldValues[entry] = this.bounds[bound];
    this.previous[entry] = this.latest[bound];
    this.depths[entry] = depth;
    this.rows[entry] = row;
    this.nogoods[entry] = nogood;
    this.marks[entry] = mark;
    this.bounds[bound] = value;
    this.latest[bound] = entry;
  }

  /** The entry with which a bound reached this value, or -1 if it always had. */
  entryOf(bound: Int, value: number): Int {
    let entry = this.latest[bound];
    while (entry >= 0 && this.oldValues[entry] >= value) entry = this.previous[entry];
    return entry;
  }

  undoTo(mark: Int): void {
    const { raised, marks } = this;
    let entry = this.size - 1;
    for (; entry >= 0 && marks[entry] >= mark; entry--) {
      this.bounds[raised[entry]] = this.oldValues[entry];
      this.latest[raised[entry]] = this.previous[entry];
    }
    this.size = entry + 1;
  }

  private grow(): void {
    this.raised = grown(this.raised, 0);
    this.values = grown(this.values, 0);
    this.oldValues = grown(this.oldValues, 0);
    this.previous = grown(this.previous, 0);
    this.depths = grown(this.depths, 0);
    this.rows = grown(this.rows, 0);
    this.marks = grown(this.marks, 0);
  }
}
