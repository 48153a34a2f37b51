// Ejection chains, after Yagiura, Ibaraki and Glover: a group moves into a full home, which ejects another into a third
// home, and so on, until one fits. The multipliers say whether a chain can still pay.
import type { Buckets } from "../../../structure/partition.js";
import type { Multipliers } from "./multipliers.js";
import type { HomeTable, Placement } from "./placement.js";

const LONGEST = 8;

export class EjectionChain {
  /** The options that the chain has left, and the groups' marks of the last chain that moved them. */
  private readonly left = new Int32Array(LONGEST);
  private readonly movedIn: Float64Array;
  private chainCount = 0.5;

  constructor(
    private readonly placement: Placement,
    private readonly multipliers: Multipliers,
    private readonly homes: HomeTable,
  ) {
    this.movedIn = new Float64Array(placement.chosen.length);
  }

  /** Starts with the shift to `first`, which changes the measure by `delta`. Keeps a chain that ends under `allowance`. */
  tryFrom(first: number, delta: number, allowance: number, core: Buckets): boolean {
    const { placement, left, movedIn } = this;
    const { chosen, groupOf, homeOf, residents, costs, loads, capacities } = placement;
    const { rents, ofRow } = this.multipliers;
    const { rows } = placement.restriction;
    const stamp = ++this.chainCount;
    const start = chosen[groupOf[first]];
    const origin = homeOf[start];
    // The most that filling the room at the origin can give back.
    let credit = 0;
    let total = delta;
    let length = 0;
    for (let to = first; to >= 0 && length < LONGEST; ) {
      const home = homeOf[to];
      left[length++] = chosen[groupOf[to]];
      movedIn[groupOf[to]] = stamp;
      placement.choose(to);
      if (home < 0) break;
      if (origin >= 0) credit = ofRow[origin] * Math.max(0, capacities[origin] - loads[origin]);
      let promise = allowance + credit - total;
      let least = allowance - total;
      let closing = -1;
      to = -1;
      for (let place = rows.start[home], end = place + placement.residentCounts[home]; place < end; place++) {
        const from = residents[place];
        const group = groupOf[from];
        if (movedIn[group] === stamp) continue;
        const exit = placement.exitPenalty(from) - costs[from];
        for (let k = core.start[group] - (origin < 0 ? 0 : 1); k < core.start[group + 1]; k++) {
          const option = k < core.start[group] ? this.homes.optionIn(group, origin) : core.items[k];
          if (option < 0 || option === from) continue;
          if (exit + costs[option] < least) {
            const change = placement.shiftDelta(from, option);
            if (change < least) closing = option;
            least = Math.min(least, change);
          }
          if (exit + costs[option] + rents[option] >= promise || homeOf[option] === origin) continue;
          promise = exit + costs[option] + rents[option];
          to = option;
        }
        placement.effort.work += 3 + 2 * (core.start[group + 1] - core.start[group]);
      }
      if (closing >= 0) {
        placement.choose(closing);
        return true;
      }
      if (to >= 0) total += placement.shiftDelta(chosen[groupOf[to]], to);
    }
    while (length > 0) placement.choose(left[--length]);
    return false;
  }
}
