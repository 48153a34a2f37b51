// The nogoods that a tree has learned. Each watches two bounds that have not been reached, and is looked at only when
// one of those rises.
import type { History, Nogood } from "./history.js";

const MOST_NOGOODS = 2000;

/** Told of a nogood whose bounds are all reached, except perhaps the first. Returns false for a conflict. */
export interface NogoodEnforcer {
  enforce(nogood: Nogood): boolean;
}

export class NogoodPool {
  work = 0;
  private all: Nogood[] = [];
  private readonly watchers: (Nogood[] | undefined)[];
  /** A tree does not jump back to where a new nogood first applies, so it is checked until its second watch is free. */
  private readonly recent: Nogood[] = [];
  private clock = 0;

  constructor(
    private readonly history: History,
    private readonly enforcer: NogoodEnforcer,
  ) {
    this.watchers = new Array(history.bounds.length).fill(undefined);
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
      if (reached >= bounds.length && !this.enforcer.enforce(nogood)) return false;
      if (reached >= bounds.length && history.depth > 0) continue;
      recent[at] = recent[recent.length - 1];
      recent.pop();
    }
    return true;
  }

  /** To be called for each bound that rises. Returns false for a conflict. */
  follow(bound: number): boolean {
    const watchers = this.watchers[bound];
    if (watchers === undefined) return true;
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
          if (!this.enforcer.enforce(nogood)) return false;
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

  private watch(nogood: Nogood, at: number): void {
    const bound = nogood.bounds[at];
    this.watchers[bound] ??= [];
    this.watchers[bound].push(nogood);
  }

  private dropIdleHalf(): void {
    const idleness = ({ lastUse, bounds }: Nogood): number => (1 + this.clock - lastUse) * (bounds.length - 2);
    this.all.sort((a, b) => idleness(a) - idleness(b));
    for (const nogood of this.all.splice(MOST_NOGOODS / 2)) nogood.isDropped = true;
    for (let bound = 0; bound < this.watchers.length; bound++)
      this.watchers[bound] = this.watchers[bound]?.filter(({ isDropped }) => !isDropped);
    this.work += 100 * MOST_NOGOODS + this.watchers.length;
  }
}

function swap({ bounds, values }: Nogood, first: number, second: number): void {
  const bound = bounds[first];
  const value = values[first];
  bounds[first] = bounds[second];
  values[first] = values[second];
  bounds[second] = bound;
  values[second] = value;
}
