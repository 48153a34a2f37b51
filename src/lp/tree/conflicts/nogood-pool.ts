// The nogoods that a tree has learned. Each watches two bounds that have not been reached, and is looked at only when
// one of those rises.

import { sortedIndices } from "../../../model/indices.js";
import type { Int } from "../../../model/int.js";
import type { Propagator } from "../../../presolve/propagator.js";
import type { History, Nogood } from "./history.js";

const MOST_NOGOODS = 2000;

export class NogoodPool {
  work = 0.0;
  /** The one that is narrowing a domain just now, and the one that was last found violated. */
  enforced: Nogood | undefined = undefined;
  violated: Nogood | undefined = undefined;
  private readonly all: Nogood[] = [];
  private readonly watchers: (Nogood[] | undefined)[];
  /** A tree does not jump back to where a new nogood first applies, so it is checked until its second watch is free. */
  private readonly recent: Nogood[] = [];
  private clock = 0.0;

  constructor(
    private readonly history: History,
    private readonly domains: Propagator,
  ) {
    this.watchers = new Array<Nogood[] | undefined>(history.bounds.length).fill(undefined);
  }

  /** Its bounds must be in the order in which they were reached, latest first. */
  add(nogood: Nogood): void {
    if (this.all.length === MOST_NOGOODS) this.dropIdleHalf();
    nogood.lastUse = ++this.clock;
    this.recent.push(nogood);
    if (nogood.bounds.length < 2) return;
    this.all.push(nogood);
    this.watch(nogood, 0);
    this.watch(nogood, 1);
  }

  noteUse(nogood: Nogood): void {
    nogood.lastUse = this.clock;
  }

  /** Returns false for a conflict. */
  checkRecent(): boolean {
    const { recent, history } = this;
    for (let at = recent.length - 1; at >= 0; at--) {
      const nogood = recent[at];
      const { bounds, values } = nogood;
      let reached = 1;
      while (reached < bounds.length && history.bounds[bounds[reached]] >= values[reached]) reached++;
      this.work += 4 + reached;
      if (reached >= bounds.length && !this.enforce(nogood)) return false;
      if (reached >= bounds.length && history.depth > 0) continue;
      recent[at] = recent[recent.length - 1];
      recent.pop();
    }
    return true;
  }

  /** To be called for each bound that rises. Returns false for a conflict. */
  follow(bound: Int): boolean {
    const watchers = this.watchers[bound];
    if (!watchers) return true;
    const now = this.history.bounds;
    for (let at = watchers.length - 1; at >= 0; at--) {
      const nogood = watchers[at];
      const { bounds, values } = nogood;
      this.work += 6;
      if (!nogood.isDropped) {
        if (bounds[0] === bound) swap(nogood, 0, 1);
        if (now[bound] < values[1] || -now[bounds[0] ^ 1] < values[0]) continue;
        let free = 2;
        while (free < bounds.length && now[bounds[free]] >= values[free]) free++;
        this.work += 4 + free;
        if (free === bounds.length) {
          if (!this.enforce(nogood)) return false;
          continue;
        }
        swap(nogood, 1, free);
        this.watch(nogood, 1);
      }
      watchers[at] = watchers[watchers.length - 1];
      watchers.pop();
    }
    return true;
  }

  /** For a nogood whose bounds are all reached, except perhaps the first. Returns false for a conflict. */
  private enforce(nogood: Nogood): boolean {
    const { domains } = this;
    const bound = nogood.bounds[0];
    const value = nogood.values[0];
    const { bounds } = this.history;
    if (bounds[bound] >= value) {
      this.violated = nogood;
      return false;
    }
    if (-bounds[bound ^ 1] < value) return true;
    const j = bound >> 1;
    this.enforced = nogood;
    if (bound & 1) domains.narrow(j, 1 - value, domains.upper[j]);
    else domains.narrow(j, domains.lower[j], value - 1);
    this.enforced = undefined;
    return true;
  }

  private watch(nogood: Nogood, at: Int): void {
    const bound = nogood.bounds[at];
    const watchers = this.watchers[bound];
    if (watchers) watchers.push(nogood);
    else this.watchers[bound] = [nogood];
  }

  private dropIdleHalf(): void {
    const { all } = this;
    const idleness = new Float64Array(all.length);
    for (let k = 0; k < all.length; k++) idleness[k] = (1 + this.clock - all[k].lastUse) * (all[k].bounds.length - 2);
    const order = sortedIndices(idleness);
    for (let rank = MOST_NOGOODS >> 1; rank < order.length; rank++) all[order[rank]].isDropped = true;
    removeDropped(all);
    for (let bound = 0; bound < this.watchers.length; bound++) {
      const watchers = this.watchers[bound];
      if (watchers) removeDropped(watchers);
    }
    this.work += 100 * MOST_NOGOODS + this.watchers.length;
  }
}

function removeDropped(nogoods: Nogood[]): void {
  let kept = 0;
  for (let k = 0; k < nogoods.length; k++) if (!nogoods[k].isDropped) nogoods[kept++] = nogoods[k];
  nogoods.length = kept;
}

function swap({ bounds, values }: Nogood, first: Int, second: Int): void {
  const bound = bounds[first];
  const value = values[first];
  bounds[first] = bounds[second];
  values[first] = values[second];
  bounds[second] = bound;
  values[second] = value;
}
