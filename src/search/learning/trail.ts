// The bounds of a search by conflicts, and the order in which they were raised.
//
// Upper bounds are mirrored, so that every bound only ever rises: bound `2 * j` is the least that x[j] can be, and bound
// `2 * j + 1` the least that -x[j] can be. A literal is a bound with a value, and is true once the bound has reached it.

import { grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";

/** Why a bound rose. What the cause refers to is given with each. */
export const DECIDED = 0;
/** The cause is a side. */
export const BY_SIDE = 1;
/** The cause is a nogood. */
export const BY_NOGOOD = 2;
/** The cause is an earlier entry of the trail, which is reason enough alone. */
export const BY_ENTRY = 3;

/** A missing bound is put this far out. It may hide solutions, which is one reason why this search proves nothing. */
const FAR = 1e7;
/** The opposite of `x >= v` for a continuous variable is `x <= v - CONTINUOUS_STEP`. */
const CONTINUOUS_STEP = 1e-5;

export class Trail {
  readonly bounds: Float64Array;
  /** By bound: the entry that last raised it, or -1. */
  readonly latest: Int32Array;
  /** By variable: how far a literal is from its opposite. */
  readonly steps: Float64Array;
  size = 0;
  level = 0;
  /** The first entry of each level, counted from 1. */
  levelStarts = new Int32Array(1024);

  // By entry.
  raised = new Int32Array(1024);
  values = new Float64Array(1024);
  oldValues = new Float64Array(1024);
  /** The entry that raised the same bound before, or -1. */
  previous = new Int32Array(1024);
  levels = new Int32Array(1024);
  reasons = new Uint8Array(1024);
  causes = new Int32Array(1024);

  constructor({ variableCount, lower, upper, isInteger }: Problem) {
    this.bounds = new Float64Array(2 * variableCount);
    this.latest = new Int32Array(2 * variableCount).fill(-1);
    this.steps = new Float64Array(variableCount);
    for (let j = 0; j < variableCount; j++) {
      this.bounds[2 * j] = Math.max(lower[j], Math.min(upper[j], 0) - FAR);
      this.bounds[2 * j + 1] = -Math.min(upper[j], Math.max(lower[j], 0) + FAR);
      this.steps[j] = isInteger[j] ? 1 : CONTINUOUS_STEP;
    }
  }

  /** Of the variable that `bound` belongs to. */
  width(bound: Int): number {
    return -this.bounds[bound] - this.bounds[bound ^ 1];
  }

  raise(bound: Int, value: number, reason: Int, cause: Int): void {
    if (this.size === this.raised.length) this.grow();
    const entry = this.size++;
    this.raised[entry] = bound;
    this.values[entry] = value;
    this.oldValues[entry] = this.bounds[bound];
    this.previous[entry] = this.latest[bound];
    this.levels[entry] = this.level;
    this.reasons[entry] = reason;
    this.causes[entry] = cause;
    this.bounds[bound] = value;
    this.latest[bound] = entry;
  }

  /** Makes a literal false that is not yet true. */
  deny(bound: Int, value: number, reason: Int, cause: Int): void {
    this.raise(bound ^ 1, Math.min(this.steps[bound >> 1] - value, -this.bounds[bound]), reason, cause);
  }

  decide(bound: Int, value: number): void {
    if (++this.level === this.levelStarts.length) this.levelStarts = grown(this.levelStarts, 0);
    this.levelStarts[this.level] = this.size;
    this.raise(bound, value, DECIDED, 0);
  }

  /** The entry that made a true literal true, or -1 if it always was. */
  entryOf(bound: Int, value: number): Int {
    let entry = this.latest[bound];
    while (entry >= 0 && this.oldValues[entry] >= value) entry = this.previous[entry];
    return entry;
  }

  undoTo(level: Int): void {
    const { raised, oldValues, previous, bounds, latest } = this;
    const size = this.levelStarts[level + 1];
    for (let entry = this.size - 1; entry >= size; entry--) {
      bounds[raised[entry]] = oldValues[entry];
      latest[raised[entry]] = previous[entry];
    }
    this.size = size;
    this.level = level;
  }

  /** At level 0: what has been derived holds for good, and needs no entries. */
  forgetEntries(): void {
    for (let entry = 0; entry < this.size; entry++) this.latest[this.raised[entry]] = -1;
    this.size = 0;
  }

  private grow(): void {
    this.raised = grown(this.raised, 0);
    this.values = grown(this.values, 0);
    this.oldValues = grown(this.oldValues, 0);
    this.previous = grown(this.previous, 0);
    this.levels = grown(this.levels, 0);
    this.reasons = grown(this.reasons, 0);
    this.causes = grown(this.causes, 0);
  }
}
