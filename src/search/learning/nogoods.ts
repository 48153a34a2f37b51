// What conflicts have taught: sets of literals that cannot all be true. Each watches its first two, and is looked at
// only when one of them comes true.

import { grown } from "../../model/grow.js";
import { sortFirst } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import type { Literals } from "./literals.js";
import { BY_NOGOOD, type Trail } from "./trail.js";

// A nogood is the position of its header in `bounds` and `values`; its literals follow.
const SIZE = 0;
/** How many levels its literals spanned when it was learned. The fewer, the more use it tends to be. */
const GLUE = 1;
const HEADER = 2;
/** A watch is a nogood, the watched value, and another of its literals whose being false saves the visit. */
const WATCH = 4;
const PERMANENT_GLUE = 2;

export class Nogoods {
  count = 0;
  work = 0.0;
  private bounds = new Int32Array(4096);
  /** The header's first slot holds the conflict in which the nogood last took part. */
  private values = new Float64Array(4096);
  private end = 0;
  private conflicts = 0;
  /** The watches of each bound lie together, and move to the end when they outgrow their room. */
  private watches = new Float64Array(4096);
  private watchesEnd = 0;
  private readonly watchStarts: Int32Array;
  private readonly watchEnds: Int32Array;
  private readonly watchLimits: Int32Array;

  constructor(private readonly trail: Trail) {
    this.watchStarts = new Int32Array(trail.bounds.length);
    this.watchEnds = new Int32Array(trail.bounds.length);
    this.watchLimits = new Int32Array(trail.bounds.length);
  }

  /** The first literal must be the last to have come true, and the second the last of the others. */
  add(literals: Literals, glue: Int): Int {
    const nogood = this.end;
    this.end += HEADER + literals.size;
    if (this.end > this.bounds.length) {
      this.bounds = grown(this.bounds, this.end);
      this.values = grown(this.values, this.end);
    }
    this.bounds[nogood + SIZE] = literals.size;
    this.bounds[nogood + GLUE] = glue;
    this.values[nogood] = ++this.conflicts;
    for (let k = 0; k < literals.size; k++) {
      this.bounds[nogood + HEADER + k] = this.trail.raised[literals.entries[k]];
      this.values[nogood + HEADER + k] = literals.values[k];
    }
    this.count++;
    if (literals.size > 1) this.watchFirstTwo(nogood);
    return nogood;
  }

  /** Visits the nogoods that watch what the entry made true. Returns one that is now all true, or -1. */
  follow(entry: Int): Int {
    const { trail, bounds, values } = this;
    const current = trail.bounds;
    const bound = trail.raised[entry];
    const end = this.watchEnds[bound];
    let kept = this.watchStarts[bound];
    if (kept === end) return -1;
    const from = trail.oldValues[entry];
    const to = trail.values[entry];
    let { watches } = this;
    let failed = -1;
    let work = (end - kept) >> 1;
    for (let at = kept; at < end; at += WATCH) {
      const nogood = watches[at] | 0;
      const watched = watches[at + 1];
      let otherBound = watches[at + 2] | 0;
      let otherValue = watches[at + 3];
      if (current[otherBound ^ 1] + otherValue <= 0 && watched > from && watched <= to && failed < 0) {
        const first = nogood + HEADER;
        if (bounds[first] === bound) this.swap(first, first + 1);
        otherBound = bounds[first];
        otherValue = values[first];
        if (current[otherBound ^ 1] + otherValue <= 0) {
          const last = first + bounds[nogood + SIZE];
          let open = first + 2;
          while (open < last && current[bounds[open]] >= values[open]) open++;
          work += 8 + open - first;
          if (open < last) {
            this.swap(first + 1, open);
            this.watch(nogood, first + 1, first);
            watches = this.watches;
            continue;
          }
          if (current[otherBound] >= otherValue) failed = nogood;
          else trail.deny(otherBound, otherValue, BY_NOGOOD, nogood);
        }
      }
      watches[kept] = nogood;
      watches[kept + 1] = watched;
      watches[kept + 2] = otherBound;
      watches[kept + 3] = otherValue;
      kept += WATCH;
    }
    this.watchEnds[bound] = kept;
    this.work += work;
    return failed;
  }

  /** Adds the literals that made the nogood raise `bound`; with a bound of -1, all of them. */
  explain(nogood: Int, bound: Int, reason: Literals): void {
    const { trail, bounds, values } = this;
    const first = nogood + HEADER;
    for (let k = first, end = first + bounds[nogood + SIZE]; k < end; k++) {
      if (bounds[k] === (bound ^ 1)) continue;
      const entry = trail.entryOf(bounds[k], values[k]);
      if (entry >= 0 && trail.levels[entry] > 0) reason.add(entry, values[k]);
    }
    this.work += 4 * bounds[nogood + SIZE];
  }

  noteUse(nogood: Int): void {
    this.values[nogood] = this.conflicts;
  }

  /** At level 0 with no entries: drops about half, keeping those of little glue and those lately used. */
  thin(): void {
    const { bounds, values } = this;
    const current = this.trail.bounds;
    const all = new Float64Array(this.count);
    for (let nogood = 0, k = 0; nogood < this.end; nogood += HEADER + bounds[nogood + SIZE])
      all[k++] = this.stalenessOf(nogood);
    sortFirst(all, all.length);
    const median = all[this.count >> 1];
    const oldEnd = this.end;
    this.end = this.count = this.watchesEnd = 0;
    this.watchStarts.fill(0);
    this.watchEnds.fill(0);
    this.watchLimits.fill(0);
    for (let nogood = 0, next = 0; nogood < oldEnd; nogood = next) {
      next = nogood + HEADER + bounds[nogood + SIZE];
      if (this.stalenessOf(nogood) > median) continue;
      const glue = bounds[nogood + GLUE];
      const lastUse = values[nogood];
      let filled = this.end + HEADER;
      let isIdle = false;
      for (let k = nogood + HEADER; k < next && !isIdle; k++) {
        isIdle = current[bounds[k] ^ 1] + values[k] > 0;
        if (current[bounds[k]] >= values[k]) continue;
        bounds[filled] = bounds[k];
        values[filled++] = values[k];
      }
      if (isIdle || filled < this.end + HEADER + 2) continue;
      bounds[this.end + SIZE] = filled - this.end - HEADER;
      bounds[this.end + GLUE] = glue;
      values[this.end] = lastUse;
      this.watchFirstTwo(this.end);
      this.end = filled;
      this.count++;
    }
    this.work += 2 * oldEnd + current.length;
  }

  private stalenessOf(nogood: Int): number {
    const glue = this.bounds[nogood + GLUE];
    return glue <= PERMANENT_GLUE ? 0 : glue * (this.conflicts - this.values[nogood] + 100);
  }

  private swap(first: Int, second: Int): void {
    const { bounds, values } = this;
    const bound = bounds[first];
    const value = values[first];
    bounds[first] = bounds[second];
    values[first] = values[second];
    bounds[second] = bound;
    values[second] = value;
  }

  private watchFirstTwo(nogood: Int): void {
    this.watch(nogood, nogood + HEADER, nogood + HEADER + 1);
    this.watch(nogood, nogood + HEADER + 1, nogood + HEADER);
  }

  private watch(nogood: Int, literal: Int, other: Int): void {
    const bound = this.bounds[literal];
    if (this.watchEnds[bound] === this.watchLimits[bound]) this.makeRoom(bound);
    const { watches } = this;
    const at = this.watchEnds[bound];
    watches[at] = nogood;
    watches[at + 1] = this.values[literal];
    watches[at + 2] = this.bounds[other];
    watches[at + 3] = this.values[other];
    this.watchEnds[bound] = at + WATCH;
  }

  private makeRoom(bound: Int): void {
    const start = this.watchesEnd;
    const length = this.watchEnds[bound] - this.watchStarts[bound];
    this.watchesEnd += 2 * (length + WATCH);
    if (this.watchesEnd > this.watches.length) this.watches = grown(this.watches, this.watchesEnd);
    for (let k = 0; k < length; k++) this.watches[start + k] = this.watches[this.watchStarts[bound] + k];
    this.watchStarts[bound] = start;
    this.watchEnds[bound] = start + length;
    this.watchLimits[bound] = this.watchesEnd;
  }
}
