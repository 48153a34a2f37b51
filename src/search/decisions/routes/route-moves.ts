// Moves on a plan. The main one removes strings of stops near a random node and inserts them again greedily, with
// blinks: SISR, by Christiaens and Vanden Berghe. The small ones make two near nodes neighbours.
import type { Routing } from "../../../structure/routes/routing.js";
import type { Random } from "../../random.js";
import { type Nearness, nearnessOf } from "./nearness.js";
import type { Plan } from "./plan.js";
import type { Prices } from "./route-prices.js";

const MEAN_REMOVED = 10;
const LONGEST_STRING = 10;
const BLINK = 0.01;
/** How many nodes that are not visited a rebuilding tries. */
const MOST_NEWCOMERS = 12;

export class RouteMoves {
  private readonly nearness: Nearness;
  private readonly removed: Int32Array;
  private removedCount = 0;
  private readonly isRemoved: Uint8Array;
  private readonly keys: Float64Array;
  /** How hard each node is to place, in several senses. */
  private readonly sortKeys: Float64Array[];
  private readonly ruinedAt: Float64Array;
  private ruins = 0;
  private readonly buffer: Int32Array;
  private readonly hasOptional: boolean;

  constructor(
    private readonly routing: Routing,
    private readonly plan: Plan,
    private readonly prices: Prices,
    private readonly random: Random,
  ) {
    const { nodeCount, fleets, isRequired } = routing;
    this.nearness = nearnessOf(routing);
    this.removed = new Int32Array(nodeCount);
    this.isRemoved = new Uint8Array(nodeCount);
    this.keys = new Float64Array(nodeCount);
    this.buffer = new Int32Array(nodeCount);
    this.ruinedAt = new Float64Array(plan.lengths.length);
    this.hasOptional = isRequired.includes(0, 1);
    const fromDepot = this.nearness.distances.slice(0, nodeCount);
    const demands = fleets[0].loads.map((load) => load.demands);
    const narrowness = fleets[0].clocks.map(({ opens, closes }) => opens.map((open, node) => open - closes[node]));
    this.sortKeys = [...demands, ...demands, ...narrowness, fromDepot, fromDepot.map((distance) => -distance)];
  }

  /** Inserts every node that is not in the plan and must be or pays. */
  complete(): void {
    for (let node = 1; node < this.routing.nodeCount; node++) if (this.plan.routeOf[node] < 0) this.list(node);
    this.recreate(0, false);
  }

  ruinAndRecreate(blink = BLINK): void {
    const { plan, random } = this;
    const { neighbours, width } = this.nearness;
    const customers = this.routing.nodeCount - 1;
    const longest = Math.min(LONGEST_STRING, customers / Math.max(1, plan.used.size));
    let strings = 1 + Math.floor(random.float() * ((4 * MEAN_REMOVED) / (1 + longest) - 1));
    const mayRepeat = plan.used.size < strings && random.below(2) === 0;
    const seed = 1 + random.below(customers);
    let newcomers = 0;
    this.ruins++;
    for (let k = -1; k < width && (strings > 0 || this.hasOptional); k++) {
      const node = k < 0 ? seed : neighbours[seed * width + k];
      const route = plan.routeOf[node];
      if (node === 0 || this.isRemoved[node]) continue;
      if (route < 0) {
        if (newcomers++ < MOST_NEWCOMERS / 2) this.list(node);
      } else if (strings > 0 && (mayRepeat || this.ruinedAt[route] < this.ruins)) {
        this.ruinedAt[route] = this.ruins;
        this.removeString(node, 1 + Math.floor(random.float() * Math.min(plan.lengths[route], longest)));
        strings--;
      }
    }
    for (let tries = 0; this.hasOptional && tries < MOST_NEWCOMERS; tries++) {
      const node = 1 + random.below(customers);
      if (plan.routeOf[node] < 0 && !this.isRemoved[node]) this.list(node);
    }
    this.recreate(blink, this.hasOptional && random.below(4) === 0);
  }

  private list(node: number): void {
    this.isRemoved[node] = 1;
    this.removed[this.removedCount++] = node;
  }

  /** Removes `count` stops around a node, half the time sparing some in their middle. */
  private removeString(node: number, count: number): void {
    const { plan, random } = this;
    const { stops, lengths } = plan;
    const route = plan.routeOf[node];
    const spared =
      count > 1 && count < lengths[route] && random.below(2) === 0 ? 1 + random.below(lengths[route] - count) : 0;
    const span = count + spared;
    const least = Math.max(1, plan.positionOf[node] - span + 1);
    const first = least + random.below(Math.min(plan.positionOf[node], lengths[route] - span + 1) - least + 1);
    const firstSpared = first + 1 + random.below(count - 1);
    const base = route * plan.stride;
    plan.open(route);
    let kept = first;
    for (let k = first; k <= lengths[route]; k++) {
      if (k >= first + span || (k >= firstSpared && k < firstSpared + spared)) stops[base + kept++] = stops[base + k];
      else this.list(stops[base + k]);
    }
    lengths[route] = kept - 1;
    plan.close(route);
  }

  /** With `isEager`, the first nodes go in even at a loss, since a far cluster pays only as a whole. */
  private recreate(blink: number, isEager: boolean): void {
    const { plan, random, removed, removedCount } = this;
    this.sortRemoved();
    const forced = isEager ? 1 + random.below(3) : 0;
    const opensRoute = random.below(50) === 0;
    for (let k = 0; k < removedCount; k++) {
      const node = removed[k];
      const { shortfall } = plan;
      const mustOpen =
        shortfall > 0 && (shortfall >= removedCount - k || random.below(removedCount - k) < 2 * shortfall);
      this.isRemoved[node] = 0;
      plan.findInsertion(node, blink, mustOpen, random);
      const empty = k === 0 && opensRoute && !mustOpen ? plan.emptyRoute(random.below(this.routing.layerCount)) : -1;
      const isWanted = mustOpen || k < forced ? plan.foundRise < this.prices.forbidden / 2 : plan.foundRise < 0;
      if (empty >= 0) plan.insert(node, empty, 0);
      else if (plan.foundRoute >= 0 && (isWanted || this.routing.isRequired[node])) {
        plan.insert(node, plan.foundRoute, plan.foundPosition);
      }
    }
    plan.work += 40 + 10 * removedCount;
    this.removedCount = 0;
  }

  private sortRemoved(): void {
    const { removed, keys, random, sortKeys } = this;
    const isRandom = random.below(5) < 2;
    const source = sortKeys[random.below(sortKeys.length)];
    for (let k = 0; k < this.removedCount; k++) {
      const node = removed[k];
      const key = isRandom ? random.float() : source[node];
      let hole = k;
      for (; hole > 0 && keys[hole - 1] < key; hole--) {
        keys[hole] = keys[hole - 1];
        removed[hole] = removed[hole - 1];
      }
      keys[hole] = key;
      removed[hole] = node;
    }
  }

  /** One small move on a random node and another, mostly a near one. */
  perturb(): void {
    const { plan, random } = this;
    const { neighbours, width } = this.nearness;
    const customers = this.routing.nodeCount - 1;
    const node = 1 + random.below(customers);
    const near = neighbours[node * width + Math.floor(random.float() ** 3 * width)];
    const other = near === 0 || random.below(4) === 0 ? 1 + random.below(customers) : near;
    const route = plan.routeOf[node];
    const otherRoute = plan.routeOf[other];
    plan.work += 10;
    if (node === other || otherRoute < 0) return;
    const kind = random.below(4);
    const empty = kind === 3 && random.below(4) === 0 ? plan.emptyRoute(random.below(this.routing.layerCount)) : -1;
    if (route < 0) plan.insert(node, otherRoute, plan.positionOf[other] - random.below(2));
    else if (empty >= 0) this.exchangeTails(route, random.below(2) * plan.positionOf[node], empty, 0);
    else if (kind === 0) this.swap(node, other);
    else if (kind === 1) this.relocate(node, other);
    else if (route === otherRoute) this.reverse(route, plan.positionOf[node], plan.positionOf[other]);
    else if (kind === 2 || this.routing.layerCount === 1) {
      this.exchangeTails(route, plan.positionOf[node], otherRoute, plan.positionOf[other] - 1);
    } else this.exchangeTails(route, 0, otherRoute, 0);
  }

  private swap(node: number, other: number): void {
    const { plan } = this;
    const route = plan.routeOf[node];
    const otherRoute = plan.routeOf[other];
    plan.open(route);
    if (otherRoute !== route) plan.open(otherRoute);
    plan.stops[route * plan.stride + plan.positionOf[node]] = other;
    plan.stops[otherRoute * plan.stride + plan.positionOf[other]] = node;
    plan.close(route);
    if (otherRoute !== route) plan.close(otherRoute);
  }

  /** Or-opt: up to three stops from `node` on go before or after `other`. */
  private relocate(node: number, other: number): void {
    const { plan, buffer, random } = this;
    const { stops, lengths } = plan;
    const route = plan.routeOf[node];
    const first = route * plan.stride + plan.positionOf[node];
    const most = 1 + Math.floor(3 * random.float() ** 2);
    let count = 0;
    for (; count < most && stops[first + count] !== 0 && stops[first + count] !== other; count++)
      buffer[count] = stops[first + count];
    plan.open(route);
    stops.copyWithin(first, first + count, route * plan.stride + lengths[route] + 1);
    lengths[route] -= count;
    plan.close(route);
    const position = plan.positionOf[other] - random.below(2);
    for (let k = 0; k < count; k++) plan.insert(buffer[k], plan.routeOf[other], position + k);
  }

  /** 2-opt. */
  private reverse(route: number, position: number, otherPosition: number): void {
    const { plan } = this;
    const { stops } = plan;
    const base = route * plan.stride - this.random.below(2);
    plan.open(route);
    let right = base + Math.max(position, otherPosition);
    for (let left = base + Math.min(position, otherPosition) + 1; left < right; left++, right--) {
      const node = stops[left];
      stops[left] = stops[right];
      stops[right] = node;
    }
    plan.close(route);
  }

  /** 2-opt*: each route keeps its first stops, and ends as the other did. */
  private exchangeTails(route: number, kept: number, otherRoute: number, otherKept: number): void {
    const { plan, buffer } = this;
    const { stops, lengths, stride } = plan;
    const count = lengths[route] - kept;
    const otherCount = lengths[otherRoute] - otherKept;
    const tail = route * stride + kept + 1;
    const otherTail = otherRoute * stride + otherKept + 1;
    plan.open(route);
    plan.open(otherRoute);
    for (let k = 0; k < count; k++) buffer[k] = stops[tail + k];
    stops.copyWithin(tail, otherTail, otherTail + otherCount);
    for (let k = 0; k < count; k++) stops[otherTail + k] = buffer[k];
    lengths[route] = kept + otherCount;
    lengths[otherRoute] = otherKept + count;
    plan.close(route);
    plan.close(otherRoute);
  }
}
