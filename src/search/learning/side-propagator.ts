// Keeps the slack of each side, derives the bounds that it forces, and explains them afterwards.

import { grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";
import type { Literals } from "./literals.js";
import { CLIQUE, FRACTIONAL, OBJECTIVE_SIDE, type Sides, sidesOf } from "./sides.js";
import { BY_ENTRY, BY_SIDE, type Trail } from "./trail.js";

/** A side this long remembers how many of its first terms are fixed. */
const LONG_SIDE = 24;
/** Bounds that chase each other round a cycle of rows must take large steps after this many at one level. */
const MOST_SMALL_STEPS = 12;
const LARGE_STEP = 0.05;
const LEAST_CONTINUOUS_STEP = 1e-4;

export class SidePropagator {
  readonly sides: Sides;
  work = 0.0;
  /** Pairs of a side's slack and the slack below which it may force something; -Infinity while it is queued. */
  private readonly slacks: Float64Array;
  private readonly queue: Int32Array;
  private queueHead = 0;
  private queueSize = 0;
  /** By side: the entry that queued it, or -1. */
  private readonly triggers: Int32Array;
  /** By side: its first term that may be open. */
  private readonly cursors: Int32Array;
  /** Triples of a level, a side and the cursor that it had before. */
  private oldCursors = new Int32Array(3 * 64);
  private oldCursorCount = 0;
  private readonly termEntries: Int32Array;

  constructor(
    problem: Problem,
    private readonly trail: Trail,
    private readonly tolerance: number,
  ) {
    this.sides = sidesOf(problem, trail.bounds, tolerance);
    const { count, terms } = this.sides;
    this.slacks = new Float64Array(2 * count);
    this.queue = new Int32Array(count);
    this.triggers = new Int32Array(count);
    this.cursors = terms.start.slice(0, count);
    this.termEntries = new Int32Array(problem.variableCount);
    for (let side = 0; side < count; side++) {
      this.slacks[2 * side] = this.exactSlack(side);
      this.enqueue(side, -1);
    }
  }

  get hasQueued(): boolean {
    return this.queueSize > 0;
  }

  /** At level 0. The limit may only fall, because what was learned under it is kept. */
  limitObjective(limit: number): void {
    this.sides.limits[OBJECTIVE_SIDE] = limit;
    this.slacks[2 * OBJECTIVE_SIDE] = this.exactSlack(OBJECTIVE_SIDE);
    if (this.slacks[2 * OBJECTIVE_SIDE + 1] > -Infinity) this.enqueue(OBJECTIVE_SIDE, -1);
  }

  /** Takes an entry's rise out of the slacks. */
  follow(entry: Int): void {
    const { slacks, trail } = this;
    const { start, index, value } = this.sides.occurrences;
    const bound = trail.raised[entry];
    const rise = trail.values[entry] - trail.oldValues[entry];
    const end = start[bound + 1];
    for (let k = start[bound]; k < end; k++) {
      const at = 2 * index[k];
      const slack = slacks[at] - value[k] * rise;
      slacks[at] = slack;
      if (slack < slacks[at + 1]) this.enqueue(index[k], entry);
    }
    this.work += 6 + end - start[bound];
  }

  /** Gives back what the entries above `level` took, of which those before `followed` have been followed. */
  undoTo(level: Int, followed: Int): void {
    const { slacks, oldCursors } = this;
    const { raised, values, oldValues, levelStarts } = this.trail;
    const { start, index, value } = this.sides.occurrences;
    let work = 0;
    for (let entry = levelStarts[level + 1]; entry < followed; entry++) {
      const bound = raised[entry];
      const rise = values[entry] - oldValues[entry];
      const end = start[bound + 1];
      for (let k = start[bound]; k < end; k++) slacks[2 * index[k]] += value[k] * rise;
      work += 4 + end - start[bound];
    }
    this.work += work;
    while (this.queueSize > 0) this.dequeue();
    for (; this.oldCursorCount > 0 && oldCursors[this.oldCursorCount - 3] > level; this.oldCursorCount -= 3) {
      this.cursors[oldCursors[this.oldCursorCount - 2]] = oldCursors[this.oldCursorCount - 1];
    }
  }

  /** Draws what follows from the next queued side, once every entry has been followed. Returns it if it fails, or -1. */
  scanNext(): Int {
    const side = this.dequeue();
    const { trail, tolerance } = this;
    const { bounds } = trail;
    const { terms, reaches, kinds } = this.sides;
    const { start, index, value } = terms;
    const end = start[side + 1];
    let slack = this.slacks[2 * side];
    if (kinds[side] === FRACTIONAL && (end - start[side] < LONG_SIDE || slack < tolerance)) {
      slack = this.exactSlack(side);
      this.slacks[2 * side] = slack;
    }
    if (slack < -tolerance) return side;
    const room = slack + tolerance;
    const first = this.cursors[side];
    const trigger = kinds[side] === CLIQUE ? this.triggers[side] : -1;
    let cursor = first;
    let k = first;
    for (; k < end && reaches[k] > room; k++) {
      const bound = index[k];
      const width = -bounds[bound] - bounds[bound ^ 1];
      if (value[k] * width > room) {
        if (trigger >= 0) trail.raise(bound ^ 1, -bounds[bound], BY_ENTRY, trigger);
        else this.narrow(side, bound, width, value[k], slack);
      }
      if (cursor === k && bounds[bound] + bounds[bound ^ 1] === 0) cursor++;
    }
    if (cursor - first >= LONG_SIDE) this.moveCursor(side, cursor);
    this.work += 8 + 2 * (k - first);
    return -1;
  }

  /**
   * Adds literals, true before `entry`, under which the side forces `bound` up to `needed`; with a bound of -1, under
   * which it fails. What the side has to spare goes to leave literals out or weaken them, except those that `isFree` marks.
   */
  explain(side: Int, entry: Int, bound: Int, needed: number, isFree: Uint8Array, reason: Literals): void {
    const { trail, termEntries } = this;
    const { bounds, latest, previous, oldValues, values, levels, steps, raised } = trail;
    const { start, index, value } = this.sides.terms;
    const first = start[side];
    const end = start[side + 1];
    let spare = -this.sides.limits[side] - 1.01 * this.tolerance;
    for (let k = first; k < end; k++) {
      let source = -1;
      if (index[k] === (bound ^ 1)) spare += value[k] * (Math.floor(steps[bound >> 1]) - needed);
      else {
        let least = bounds[index[k]];
        for (source = latest[index[k]]; source >= entry; source = previous[source]) least = oldValues[source];
        spare += value[k] * least;
      }
      termEntries[k - first] = source;
    }
    for (let k = end - 1; k >= first; k--) {
      let source = termEntries[k - first];
      for (; source >= 0 && levels[source] > 0; source = previous[source]) {
        const rise = value[k] * (values[source] - oldValues[source]);
        if (rise > spare || isFree[source]) break;
        spare -= rise;
      }
      termEntries[k - first] = source >= 0 && levels[source] > 0 ? source : -1;
    }
    for (let k = first; k < end; k++) {
      const source = termEntries[k - first];
      if (source < 0) continue;
      let weakening = 0.0;
      if (spare > 0 && !isFree[source]) {
        weakening = steps[raised[source] >> 1] === 1 ? Math.floor(spare / value[k]) : spare / value[k];
        spare -= weakening * value[k];
      }
      reason.add(source, values[source] - weakening);
    }
    this.work += 10 + 4 * (end - first);
  }

  private narrow(side: Int, bound: Int, width: number, coefficient: number, slack: number): void {
    const { trail } = this;
    const isInteger = trail.steps[bound >> 1] === 1;
    const kept = isInteger ? Math.floor((slack + this.tolerance) / coefficient) : Math.max(0, slack) / coefficient;
    if (width - kept < LARGE_STEP * width) {
      if (width - kept < LEAST_CONTINUOUS_STEP) return;
      let entry = trail.latest[bound ^ 1];
      for (let count = 0; entry >= 0 && trail.levels[entry] === trail.level; entry = trail.previous[entry]) {
        if (++count === MOST_SMALL_STEPS) return;
      }
    } else if (kept > 0 && width < LEAST_CONTINUOUS_STEP) return;
    trail.raise(bound ^ 1, -trail.bounds[bound] - kept, BY_SIDE, side);
  }

  private exactSlack(side: Int): number {
    const { start, index, value } = this.sides.terms;
    const { bounds } = this.trail;
    let slack = this.sides.limits[side];
    for (let k = start[side], end = start[side + 1]; k < end; k++) slack -= value[k] * bounds[index[k]];
    this.work += start[side + 1] - start[side];
    return slack;
  }

  private enqueue(side: Int, trigger: Int): void {
    const { queue } = this;
    const tail = this.queueHead + this.queueSize++;
    queue[tail >= queue.length ? tail - queue.length : tail] = side;
    this.triggers[side] = trigger;
    this.slacks[2 * side + 1] = -Infinity;
  }

  private dequeue(): Int {
    const { terms, reaches } = this.sides;
    const side = this.queue[this.queueHead];
    this.queueHead = this.queueHead + 1 === this.queue.length ? 0 : this.queueHead + 1;
    this.queueSize--;
    const reach = terms.start[side] < terms.start[side + 1] ? reaches[terms.start[side]] : 0;
    this.slacks[2 * side + 1] = reach - this.tolerance;
    return side;
  }

  private moveCursor(side: Int, cursor: Int): void {
    if (this.oldCursorCount === this.oldCursors.length) this.oldCursors = grown(this.oldCursors, 0);
    this.oldCursors[this.oldCursorCount++] = this.trail.level;
    this.oldCursors[this.oldCursorCount++] = side;
    this.oldCursors[this.oldCursorCount++] = this.cursors[side];
    this.cursors[side] = cursor;
  }
}
