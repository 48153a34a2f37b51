// The times along routes. A late arrival is set back to its window's end and the difference charged: the time warp
// of Nagata, Bräysy and Dullaert, which lets an insertion be priced in constant time.
import type { Fleet, Routing } from "../../../structure/routes/routing.js";
import { meanSize } from "../mean-size.js";

/** What is kept of a node for each clock: its earliest and latest level, and the warp up to it and from it on. */
const EARLIEST = 0;
const LATEST = 1;
const WARP_BEFORE = 2;
const WARP_AFTER = 3;

export class Timing {
  private readonly nodeCount: number;
  private readonly fleets: readonly Fleet[];
  private readonly times: Float64Array[] = [];
  /** By layer and clock: one over a typical gain. */
  private readonly clockScales: number[][];

  constructor(
    { nodeCount, fleets }: Routing,
    private readonly stops: Int32Array,
  ) {
    this.nodeCount = nodeCount;
    this.fleets = fleets;
    for (const { clocks } of fleets)
      while (this.times.length < clocks.length) this.times.push(new Float64Array(4 * nodeCount));
    const travel = (gains: Float64Array): number => meanSize(gains.filter((_, pair) => pair % nodeCount > 0));
    this.clockScales = fleets.map(({ clocks }) => clocks.map(({ gains }) => 1 / (travel(gains) || 1)));
  }

  /** Times the route that leaves the depot at `stops[first]` and has its last stop at `last`, and gives its warp. */
  update(layer: number, first: number, last: number): number {
    const scales = this.clockScales[layer];
    let warp = 0;
    for (let clock = 0; clock < scales.length; clock++) warp += this.time(layer, clock, first, last) * scales[clock];
    return warp;
  }

  /** Fills in the levels of a clock along a route, and gives its warp. */
  private time(layer: number, clock: number, first: number, last: number): number {
    const { stops, nodeCount } = this;
    const { gains, opens, closes } = this.fleets[layer].clocks[clock];
    const times = this.times[clock];
    let level = 0;
    let warp = 0;
    for (let k = last; k > first; k--) {
      const node = stops[k];
      level = Math.min(closes[node], level - gains[node * nodeCount + stops[k + 1]]);
      if (level < opens[node]) {
        warp += opens[node] - level;
        level = opens[node];
      }
      times[4 * node + LATEST] = level;
      times[4 * node + WARP_AFTER] = warp;
    }
    level = warp = 0;
    for (let k = first + 1; k <= last + 1; k++) {
      const node = stops[k];
      level = Math.max(opens[node], level + gains[stops[k - 1] * nodeCount + node]);
      if (level > closes[node]) {
        warp += level - closes[node];
        level = closes[node];
      }
      if (node === 0) break;
      times[4 * node + EARLIEST] = level;
      times[4 * node + WARP_BEFORE] = warp;
    }
    return warp > 1e-9 ? warp : 0;
  }

  /** The warp that a route would have with a node between two of its neighbouring stops. */
  warpWith(layer: number, before: number, node: number, after: number): number {
    const { nodeCount } = this;
    const { clocks } = this.fleets[layer];
    let total = 0;
    for (let c = 0; c < clocks.length; c++) {
      const { gains, opens, closes } = clocks[c];
      const times = this.times[c];
      let warp = times[4 * before + WARP_BEFORE] + times[4 * after + WARP_AFTER];
      let level = Math.max(opens[node], times[4 * before + EARLIEST] + gains[before * nodeCount + node]);
      if (level > closes[node]) {
        warp += level - closes[node];
        level = closes[node];
      }
      level += gains[node * nodeCount + after];
      if (level > times[4 * after + LATEST]) warp += level - times[4 * after + LATEST];
      total += warp * this.clockScales[layer][c];
    }
    return total;
  }
}
