// A set of routes, with what prices an insertion in constant time. Capacities, windows and side rows are soft.
import { MISSING } from "../../../structure/routes/arcs.js";
import type { Fleet, Routing } from "../../../structure/routes/routing.js";
import { IndexSet } from "../../index-set.js";
import type { Random } from "../../random.js";
import { Penalty } from "../annealing.js";
import { meanSize } from "../mean-size.js";
import { type Prices, SideRows } from "./route-prices.js";
import { StopOrder } from "./stop-order.js";
import { Timing } from "./timing.js";

/** The measures of a route. */
const PRICE = 0;
const COST = 1;
const OVERLOAD = 2;
const WARP = 3;
const GAPS = 4;
const MEASURES = 5;

export class Plan {
  work = 0.5;
  readonly nodeCount: number;
  /** Route `r` is `stops[r * stride + 1]` onwards, with the depot before and after it. */
  readonly stops: Int32Array;
  readonly stride: number;
  readonly lengths: Int32Array;
  readonly layerOf: Int32Array;
  /** -1 for a node that is not visited. */
  readonly routeOf: Int32Array;
  readonly positionOf: Int32Array;
  readonly used: IndexSet;
  /** As of the last `addUp`. */
  cost = 0.5;
  private readonly totals = new Float64Array(MEASURES);
  /** The result of `findInsertion`. */
  foundRoute = -1;
  foundPosition = 0;
  foundRise = 0.5;
  private readonly fleets: readonly Fleet[];
  private readonly firstRoutes: Int32Array;
  private readonly usedByLayer: Int32Array;
  private readonly measures: Float64Array;
  private readonly loads: Float64Array[] = [];
  private readonly timing: Timing;
  /** By layer and load: one over a typical demand. */
  private readonly loadScales: number[][];
  private readonly sideRows: SideRows | undefined;
  private readonly stopOrder: StopOrder | undefined;
  private brokenRules = 0;
  private readonly orderPenalty: Penalty;
  private readonly loadPenalty: Penalty;
  private readonly warpPenalty: Penalty;
  private readonly sidePenalty: Penalty;
  /** The routes as they were at the last commit, of those that have changed. */
  private readonly changed: IndexSet;
  private readonly savedStops: Int32Array;
  private readonly savedLengths: Int32Array;

  constructor(
    private readonly routing: Routing,
    private readonly prices: Prices,
  ) {
    const { nodeCount, fleets, sideRows } = routing;
    this.nodeCount = nodeCount;
    this.fleets = fleets;
    this.layerOf = Int32Array.from(
      fleets.flatMap(({ mostRoutes }, layer) => Array(Math.max(0, mostRoutes)).fill(layer)),
    );
    const routeCount = this.layerOf.length;
    this.firstRoutes = Int32Array.from(fleets, (_, layer) => this.layerOf.indexOf(layer));
    this.usedByLayer = new Int32Array(fleets.length);
    this.stride = nodeCount + 1;
    this.stops = new Int32Array(routeCount * this.stride);
    this.savedStops = new Int32Array(routeCount * this.stride);
    this.lengths = new Int32Array(routeCount);
    this.savedLengths = new Int32Array(routeCount);
    this.routeOf = new Int32Array(nodeCount).fill(-1);
    this.positionOf = new Int32Array(nodeCount);
    this.used = new IndexSet(routeCount);
    this.changed = new IndexSet(routeCount);
    this.measures = new Float64Array(routeCount * MEASURES);
    for (const { loads } of fleets)
      while (this.loads.length < loads.length) this.loads.push(new Float64Array(routeCount));
    this.timing = new Timing(routing, this.stops);
    this.loadScales = fleets.map(({ loads }) => loads.map(({ demands }) => 1 / (meanSize(demands) || 1)));
    this.sideRows = sideRows.length > 0 ? new SideRows(sideRows, routing.variables.length) : undefined;
    const pairs = fleets.flatMap(({ precedences }) => precedences);
    this.stopOrder = pairs.length > 0 ? new StopOrder(pairs, nodeCount) : undefined;
    this.orderPenalty = new Penalty(4 * prices.unit);
    this.loadPenalty = new Penalty(4 * prices.unit);
    this.warpPenalty = new Penalty(4 * prices.unit);
    this.sidePenalty = new Penalty(4 * prices.unit);
  }

  /** Call before changing a route's stops or length, and `close` after. */
  open(route: number): void {
    if (!this.changed.has(route)) {
      this.changed.add(route);
      this.savedLengths[route] = this.lengths[route];
      this.copyStops(route, this.stops, this.savedStops);
    }
    this.release(route);
  }

  private copyStops(route: number, from: Int32Array, to: Int32Array): void {
    for (let k = route * this.stride + this.lengths[route]; k > route * this.stride; k--) to[k] = from[k];
  }

  private release(route: number): void {
    const { stops, routeOf } = this;
    for (let k = route * this.stride + this.lengths[route]; k > route * this.stride; k--) routeOf[stops[k]] = -1;
    if (this.lengths[route] === 0) return;
    this.usedByLayer[this.layerOf[route]]--;
    this.countSideRows(route, -1);
  }

  private countSideRows(route: number, sign: number): void {
    const { stops, nodeCount, sideRows } = this;
    if (!sideRows) return;
    const line = this.layerOf[route] * nodeCount;
    for (let k = route * this.stride, last = k + this.lengths[route]; k <= last; k++) {
      sideRows.count((line + stops[k]) * nodeCount + stops[k + 1], sign);
    }
    this.work += 2 * this.lengths[route];
  }

  close(route: number): void {
    const { stops, nodeCount, measures, routeOf, positionOf } = this;
    const { byCell, forbidden } = this.prices;
    const { costs, variables } = this.routing;
    const layer = this.layerOf[route];
    const first = route * this.stride;
    const last = first + this.lengths[route];
    stops[last + 1] = 0;
    let price = 0;
    let cost = 0;
    let gaps = 0;
    for (let k = first; k <= last; k++) {
      const cell = (layer * nodeCount + stops[k]) * nodeCount + stops[k + 1];
      price += byCell[cell];
      cost += costs[cell];
      if (byCell[cell] === forbidden && variables[cell] === MISSING) gaps++;
      routeOf[stops[k]] = route;
      positionOf[stops[k]] = k - first;
    }
    const { loads, clocks } = this.fleets[layer];
    let overload = 0;
    for (let l = 0; l < loads.length; l++) {
      const { demands, capacity } = loads[l];
      let load = 0;
      for (let k = first + 1; k <= last; k++) load += demands[stops[k]];
      this.loads[l][route] = load;
      if (load > capacity + 1e-9) overload += (load - capacity) * this.loadScales[layer][l];
    }
    measures[route * MEASURES + PRICE] = price;
    measures[route * MEASURES + COST] = cost;
    measures[route * MEASURES + OVERLOAD] = overload;
    measures[route * MEASURES + WARP] = this.timing.update(layer, first, last);
    measures[route * MEASURES + GAPS] = gaps;
    this.work += 8 + (last - first) * (2 + 2 * clocks.length);
    if (last === first) this.used.remove(route);
    else {
      this.used.add(route);
      this.usedByLayer[layer]++;
      this.countSideRows(route, 1);
    }
  }

  commit(): void {
    this.changed.clear();
  }

  undo(): void {
    const { members, size } = this.changed;
    for (let k = 0; k < size; k++) this.release(members[k]);
    for (let k = 0; k < size; k++) {
      this.lengths[members[k]] = this.savedLengths[members[k]];
      this.copyStops(members[k], this.savedStops, this.stops);
      this.close(members[k]);
    }
    this.commit();
  }

  /** Puts a node after the stop at `position`. */
  insert(node: number, route: number, position: number): void {
    const { stops } = this;
    this.open(route);
    const at = route * this.stride + position + 1;
    for (let k = route * this.stride + ++this.lengths[route]; k > at; k--) stops[k] = stops[k - 1];
    stops[at] = node;
    this.close(route);
  }

  /** How many more routes the fleets must send out. */
  get shortfall(): number {
    let shortfall = 0;
    for (let layer = 0; layer < this.fleets.length; layer++) {
      shortfall += Math.max(0, this.fleets[layer].fewestRoutes - this.usedByLayer[layer]);
    }
    return shortfall;
  }

  /** An unused route of a layer, or -1. */
  emptyRoute(layer: number): number {
    if (this.usedByLayer[layer] >= this.fleets[layer].mostRoutes) return -1;
    let route = this.firstRoutes[layer];
    while (this.lengths[route] > 0) route++;
    return route;
  }

  /** The cheapest place for a node. Each is passed over with chance `blink`. With `mustOpen`, a route that is owed. */
  findInsertion(node: number, blink: number, mustOpen: boolean, random: Random): void {
    const { used, fleets } = this;
    this.foundRoute = -1;
    this.foundRise = Infinity;
    for (let k = 0; k < used.size && !mustOpen; k++) this.scan(node, used.members[k], blink, random);
    for (let layer = 0; layer < fleets.length; layer++) {
      const route = this.emptyRoute(layer);
      if (route >= 0 && (!mustOpen || this.usedByLayer[layer] < fleets[layer].fewestRoutes))
        this.scan(node, route, blink, random);
    }
  }

  private scan(node: number, route: number, blink: number, random: Random): void {
    const { stops, nodeCount, sideRows, stopOrder } = this;
    const { byCell, floor } = this.prices;
    const layer = this.layerOf[route];
    const { loads, clocks } = this.fleets[layer];
    const first = route * this.stride;
    const last = first + this.lengths[route];
    let overload = -this.measures[route * MEASURES + OVERLOAD];
    for (let l = 0; l < loads.length; l++) {
      overload +=
        Math.max(0, this.loads[l][route] + loads[l].demands[node] - loads[l].capacity) * this.loadScales[layer][l];
    }
    const fixed = overload * this.loadPenalty.weight;
    const relief = sideRows ? sideRows.violation * this.sidePenalty.weight : 0;
    let best = this.foundRise;
    this.work += 4;
    if (overload > 1e-9 && fixed + floor - relief >= best) return;
    const line = layer * nodeCount;
    const out = (line + node) * nodeCount;
    const warp = this.measures[route * MEASURES + WARP];
    let priced = 0;
    let broken = stopOrder ? stopOrder.dueBefore(node, stops, first, last) : 0;
    for (let k = first; k <= last; k++) {
      const from = (line + stops[k]) * nodeCount;
      const next = stops[k + 1];
      let rise = fixed + byCell[from + node] + byCell[out + next] - byCell[from + next];
      if (stopOrder) {
        broken += stopOrder.relations[node * nodeCount + stops[k]];
        rise += broken * this.orderPenalty.weight;
      }
      if (rise - relief >= best) continue;
      priced++;
      if (clocks.length > 0)
        rise += this.warpPenalty.weight * (this.timing.warpWith(layer, stops[k], node, next) - warp);
      if (sideRows && rise - relief < best)
        rise += this.sidePenalty.weight * sideRows.detour(from + next, from + node, out + next);
      if (rise >= best || (best < Infinity && random.float() < blink)) continue;
      best = rise;
      this.foundRoute = route;
      this.foundPosition = k - first;
    }
    this.foundRise = best;
    this.work += (last - first) / 2 + priced * (2 + 2 * clocks.length + (sideRows ? 6 : 0));
  }

  /** Sums the routes' measures, for `cost` and the getters below. */
  addUp(): void {
    const { totals, measures, used } = this;
    for (let m = 0; m < MEASURES; m++) {
      let total = 0;
      for (let k = 0; k < used.size; k++) total += measures[used.members[k] * MEASURES + m];
      totals[m] = total;
    }
    this.cost = this.routing.offset + totals[COST];
    this.brokenRules = this.stopOrder?.broken(this.routeOf, this.positionOf) ?? 0;
    this.work += 10 + 2 * used.size + (this.stopOrder?.ruleCount ?? 0);
  }

  /** What the prices add to the cost: the guidance by distance, and missing arcs and routes. */
  get surcharge(): number {
    return this.totals[PRICE] - this.totals[COST] + this.prices.forbidden * this.shortfall;
  }

  get penalty(): number {
    const { totals, sideRows } = this;
    const side = sideRows ? sideRows.violation * this.sidePenalty.weight : 0;
    return (
      totals[OVERLOAD] * this.loadPenalty.weight +
      totals[WARP] * this.warpPenalty.weight +
      side +
      this.brokenRules * this.orderPenalty.weight
    );
  }

  /** Whether it uses only arcs that exist, and enough routes. */
  get isWritable(): boolean {
    return this.totals[GAPS] === 0 && this.shortfall === 0;
  }

  adaptPenalties(): void {
    this.orderPenalty.observe(this.brokenRules > 0);
    this.loadPenalty.observe(this.totals[OVERLOAD] > 0);
    this.warpPenalty.observe(this.totals[WARP] > 0);
    this.sidePenalty.observe(this.sideRows !== undefined && this.sideRows.violation > 0);
  }

  /** Lists the cells of the arcs, route by route, and gives their number. Two cells a node always suffice. */
  listCells(cells: Int32Array): number {
    const { stops, nodeCount, used } = this;
    let count = 0;
    for (let u = 0; u < used.size; u++) {
      const route = used.members[u];
      const line = this.layerOf[route] * nodeCount;
      for (let k = route * this.stride, last = k + this.lengths[route]; k <= last; k++) {
        cells[count++] = (line + stops[k]) * nodeCount + stops[k + 1];
      }
    }
    this.work += count;
    return count;
  }

  /** The reverse of `listCells`. A route for which its fleet has no room is left out. */
  load(cells: Int32Array, count: number): void {
    const { nodeCount } = this;
    while (this.used.size > 0) {
      const route = this.used.members[0];
      this.open(route);
      this.lengths[route] = 0;
      this.close(route);
    }
    for (let k = 0; k < count; k++) {
      const route = this.emptyRoute(Math.floor(cells[k] / nodeCount ** 2));
      for (; cells[k] % nodeCount > 0; k++) {
        if (route >= 0) this.stops[route * this.stride + ++this.lengths[route]] = cells[k] % nodeCount;
      }
      if (route >= 0) this.close(route);
    }
    this.commit();
  }
}
