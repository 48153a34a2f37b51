// From a conflict to a nogood: literals are replaced by their reasons, latest first, until one of the last level is left.

import { grown } from "../../model/grow.js";
import { sortFirst } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import type { Branching } from "./branching.js";
import { Literals } from "./literals.js";
import type { Nogoods } from "./nogoods.js";
import type { SidePropagator } from "./side-propagator.js";
import { BY_ENTRY, BY_NOGOOD, BY_SIDE, DECIDED, type Trail } from "./trail.js";

/** Explaining a longer side only to see whether one literal can go costs more than it saves. */
const LONGEST_SIDE_TO_SHRINK_BY = 30;

export class Analysis {
  /** The literal of the last level comes first, and the latest of the others second. */
  readonly learned = new Literals();
  /** The level of the second literal, at which the first is forced false. */
  jumpLevel = 0;
  glue = 0;
  work = 0.0;
  private readonly reason = new Literals();
  /** The marked entries below the last level. */
  private readonly earlier = new Literals();
  // By entry.
  private isMarked = new Uint8Array(0);
  private needs = new Float64Array(0);
  private level = 0;
  private pending = 0;

  constructor(
    private readonly trail: Trail,
    private readonly sides: SidePropagator,
    private readonly nogoods: Nogoods,
    private readonly branching: Branching,
  ) {}

  /** The conflict is a side or a nogood, as `kind` says. Returns false if it holds whatever is decided. */
  analyse(kind: Int, cause: Int): boolean {
    const { trail, reason, learned } = this;
    if (this.isMarked.length < trail.size) {
      this.isMarked = grown(this.isMarked, trail.size);
      this.needs = grown(this.needs, trail.size);
    }
    const { isMarked, needs } = this;
    this.explain(kind, cause, trail.size, -1, 0);
    let entry = -1;
    for (let k = 0; k < reason.size; k++) entry = Math.max(entry, reason.entries[k]);
    if (entry < 0) return false;
    this.level = trail.levels[entry];
    this.earlier.size = this.pending = 0;
    for (; ; entry--) {
      if (reason.size > 0) this.markReason(kind, cause);
      if (!isMarked[entry]) continue;
      isMarked[entry] = 0;
      if (--this.pending === 0) break;
      kind = trail.reasons[entry];
      cause = trail.causes[entry];
      this.explain(kind, cause, entry, trail.raised[entry], needs[entry]);
    }
    learned.size = 0;
    learned.add(entry, needs[entry]);
    this.keepNeededEarlier();
    this.work += trail.size - entry;
    return true;
  }

  private explain(kind: Int, cause: Int, entry: Int, bound: Int, needed: number): void {
    const { reason, trail } = this;
    reason.size = 0;
    if (kind === BY_SIDE) this.sides.explain(cause, entry, bound, needed, this.isMarked, reason);
    else if (kind === BY_NOGOOD) this.nogoods.explain(cause, bound, reason);
    else if (trail.levels[cause] > 0) reason.add(cause, trail.values[cause]);
  }

  private markReason(kind: Int, cause: Int): void {
    const { reason, isMarked, needs, branching } = this;
    const { raised, levels, reasons, causes, values } = this.trail;
    if (kind === BY_NOGOOD) this.nogoods.noteUse(cause);
    for (let k = 0; k < reason.size; k++) {
      let entry = reason.entries[k];
      let needed = reason.values[k];
      // One choice in a clique rules out many others, and stands for them all.
      while (reasons[entry] === BY_ENTRY && levels[entry] < this.level) {
        entry = causes[entry];
        needed = values[entry];
      }
      if (isMarked[entry]) {
        needs[entry] = Math.max(needs[entry], needed);
        continue;
      }
      isMarked[entry] = 1;
      needs[entry] = needed;
      branching.bump(raised[entry] >> 1);
      if (levels[entry] === this.level) this.pending++;
      else this.earlier.add(entry, needed);
    }
    this.work += 10 * reason.size;
    reason.size = 0;
  }

  private keepNeededEarlier(): void {
    const { earlier, learned, isMarked, needs } = this;
    const { levels, raised } = this.trail;
    const { entries, size } = earlier;
    sortFirst(entries, size);
    const lastBound = raised[learned.entries[0]];
    this.glue = 1;
    this.jumpLevel = 0;
    for (let k = size - 1, level = -1; k >= 0; k--) {
      const entry = entries[k];
      if (raised[entry] === lastBound || this.isOutdone(entry) || this.isImplied(entry)) continue;
      learned.add(entry, needs[entry]);
      if (level < 0) this.jumpLevel = levels[entry];
      if (levels[entry] !== level) this.glue++;
      level = levels[entry];
    }
    for (let k = 0; k < size; k++) isMarked[entries[k]] = 0;
    this.work += 20 * size;
  }

  /** Whether the nogood already has a later, and so stronger, literal on the same bound. */
  private isOutdone(entry: Int): boolean {
    const { trail, learned } = this;
    if (trail.latest[trail.raised[entry]] === entry) return false;
    for (let k = 1; k < learned.size; k++) if (trail.raised[learned.entries[k]] === trail.raised[entry]) return true;
    return false;
  }

  /** Whether the entry's reason is already part of the nogood. */
  private isImplied(entry: Int): boolean {
    const { trail, reason, isMarked, needs } = this;
    const kind = trail.reasons[entry];
    const cause = trail.causes[entry];
    const { start } = this.sides.sides.terms;
    if (kind === DECIDED || (kind === BY_SIDE && start[cause + 1] - start[cause] > LONGEST_SIDE_TO_SHRINK_BY))
      return false;
    this.explain(kind, cause, entry, trail.raised[entry], needs[entry]);
    for (let k = 0; k < reason.size; k++) {
      let source = reason.entries[k];
      if (isMarked[source] && needs[source] >= reason.values[k]) continue;
      if (trail.reasons[source] !== BY_ENTRY) return false;
      while (trail.reasons[source] === BY_ENTRY) source = trail.causes[source];
      if (!isMarked[source]) return false;
    }
    return true;
  }
}
