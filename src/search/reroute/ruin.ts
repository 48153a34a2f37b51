// Chooses what to rip up from a solution: a few paths, or all that an arc or a relief carries, near each other.
import type { Int } from "../../model/int.js";
import { IndexSet } from "../index-set.js";
import type { Point } from "../point.js";
import type { Random } from "../random.js";
import type { Flows } from "./flows.js";
import type { Network } from "./network.js";
import type { Ripper } from "./ripper.js";

const MOST_STEPS_TO_NEIGHBOR = 12;

export class Ruin {
  /** Holds every arc with flow, and maybe others. */
  private readonly flowing: IndexSet;

  constructor(
    private readonly point: Point,
    private readonly network: Network,
    private readonly flows: Flows,
    private readonly ripper: Ripper,
    private readonly random: Random,
  ) {
    this.flowing = new IndexSet(point.problem.variableCount);
    this.noteAll();
  }

  noteAll(): void {
    for (let j = 0; j < this.point.values.length; j++) this.note(j);
  }

  /** To be called for each column that has moved. */
  note(column: Int): void {
    if (this.isFlowing(column)) this.flowing.add(column);
  }

  /** With `bans`, the first thing that it closes may not open again in this step. */
  run(placeCount: Int, closingChance: number, bans: boolean): void {
    const { ripper, random } = this;
    const { prices } = this.flows;
    let arc = this.drawFlowing();
    for (let left = placeCount; arc >= 0; left--) {
      if (random.float() < closingChance) {
        const closed = this.close(arc);
        if (bans && prices.banned < 0) prices.banned = closed;
      } else ripper.rip(arc);
      arc = left > 1 ? this.drawNear(ripper.path[random.below(ripper.pathLength)]) : -1;
    }
  }

  private isFlowing(column: Int): boolean {
    return this.flows.flowOn(column) > 0 && this.flows.isArc(column);
  }

  /** Empties the arc, and then one of its reliefs that other arcs still use. Returns the last of the two. */
  private close(arc: Int): Int {
    const { ripper, random } = this;
    const { loads, reliefs } = this.network;
    ripper.empty(arc);
    for (let k = loads.start[arc]; k < loads.start[arc + 1]; k++) {
      const first = reliefs.start[loads.index[k]];
      const count = reliefs.start[loads.index[k] + 1] - first;
      for (let step = 0, at = random.below(count); step < count; step++, at++) {
        const relief = reliefs.index[first + (at % count)];
        if (this.flows.flowOn(relief) <= 0) continue;
        ripper.empty(relief);
        return relief;
      }
    }
    return arc;
  }

  private drawFlowing(): Int {
    const { flowing } = this;
    while (flowing.size > 0) {
      const arc = flowing.sample(this.random);
      if (this.isFlowing(arc)) return arc;
      // It may have been emptied by this very step, which may yet be undone.
      if (this.flows.trail.size > 0) return -1;
      flowing.remove(arc);
    }
    return -1;
  }

  /** An arc with flow that a short random walk from this one meets, over nodes and side rows. */
  private drawNear(from: Int): Int {
    const { point, random } = this;
    const { rows, columns } = point.problem;
    for (let step = 0, column = from; step < MOST_STEPS_TO_NEIGHBOR; step++) {
      const entry = columns.start[column] + random.below(columns.start[column + 1] - columns.start[column]);
      const first = rows.start[columns.index[entry]];
      const length = rows.start[columns.index[entry] + 1] - first;
      const offset = random.below(length);
      for (let k = 0; k < length; k++) {
        const other = rows.index[first + ((offset + k) % length)];
        if (this.isFlowing(other)) return other;
        point.work += 2;
      }
      column = rows.index[first + offset];
    }
    return this.drawFlowing();
  }
}
