// A set of open sites, with each customer's cheapest and second cheapest. From those, one pass over the customers
// prices the opening of a site together with the closing of each other one (Whitaker). With capacities, the sites'
// prices are part of the costs, and what the pass gives are Lagrangian lower bounds.
import type { Facilities } from "../../../structure/facilities.js";
import { IndexSet } from "../../index-set.js";
import type { Effort } from "./stepped-search.js";

export const NO_SITE = -1;

export class Siting {
  readonly open: IndexSet;
  /** As in `Facilities`, but finite: a missing share costs more than any solution. */
  readonly costs: Float64Array;
  readonly openingCosts: Float64Array;
  readonly demands: Float64Array;
  readonly capacities: Float64Array;
  readonly totalDemand: number;
  /** Of a unit of each site's capacity. After changing them, call `refresh`. */
  readonly prices: Float64Array;
  readonly nearest: Int32Array;
  /** By open site, after `weigh`: what closing it adds to the cost. */
  readonly losses: Float64Array;
  private readonly runnersUp: Int32Array;
  private readonly firstCosts: Float64Array;
  private readonly secondCosts: Float64Array;
  private readonly unserved: number;
  private readonly savings: Float64Array;
  private readonly sizes: Float64Array;

  constructor(
    facilities: Facilities,
    private readonly effort: Effort,
  ) {
    const { siteCount, customerCount, costs, openingCosts, capacities } = facilities;
    let largest = 0;
    for (let cell = 0; cell < costs.length; cell++)
      if (costs[cell] < Infinity) largest = Math.max(largest, Math.abs(costs[cell]));
    this.unserved = 1 + 2 * customerCount * largest + openingCosts.reduce((sum, cost) => sum + Math.abs(cost), 0);
    this.costs = costs.map((cost) => Math.min(cost, this.unserved));
    this.openingCosts = openingCosts.slice();
    // A site whose switch is its own customer's share must serve that customer, so that share is made the cheapest.
    for (const [site, variable] of facilities.switches.entries()) {
      const own = facilities.shares.subarray(site * customerCount, (site + 1) * customerCount).indexOf(variable);
      if (own < 0) continue;
      this.costs[site * customerCount + own] = -2 * largest;
      this.openingCosts[site] += 2 * largest;
    }
    const given = capacities?.demands ?? new Float64Array(customerCount).fill(1);
    const total = given.reduce((sum, demand) => sum + demand, 0);
    this.demands = given.map((demand) => demand || 1e-13 * total);
    this.totalDemand = total;
    this.capacities = Float64Array.from(openingCosts, (_, site) => Math.min(total, capacities?.ofSite[site] ?? total));
    this.open = new IndexSet(siteCount);
    this.prices = new Float64Array(siteCount);
    this.losses = new Float64Array(siteCount);
    this.nearest = new Int32Array(customerCount);
    this.runnersUp = new Int32Array(customerCount);
    this.firstCosts = new Float64Array(customerCount);
    this.secondCosts = new Float64Array(customerCount);
    this.savings = new Float64Array(customerCount);
    this.sizes = new Float64Array(customerCount);
    this.refresh();
  }

  /** With capacities, a lower bound that is exact at the best prices. */
  cost(): number {
    const { open, firstCosts } = this;
    let cost = 0;
    for (let i = 0; i < firstCosts.length; i++) cost += firstCosts[i];
    for (let k = 0; k < open.size; k++) cost += this.netCost(open.members[k]);
    this.effort.work += firstCosts.length / 4 + open.size;
    return cost;
  }

  /** The scale of a move: the mean, over open sites, of the opening cost and of what its customers would pay more. */
  costPerSite(): number {
    const { open, firstCosts, secondCosts } = this;
    let sum = 0;
    for (let i = 0; i < firstCosts.length; i++)
      if (secondCosts[i] < this.unserved / 2) sum += secondCosts[i] - firstCosts[i];
    for (let k = 0; k < open.size; k++) sum += Math.abs(this.openingCosts[open.members[k]]);
    return sum / open.size || 1;
  }

  private netCost(site: number): number {
    return this.openingCosts[site] - this.prices[site] * this.capacities[site];
  }

  refresh(): void {
    for (let i = 0; i < this.nearest.length; i++) this.rescan(i);
  }

  private rescan(customer: number): void {
    const { members, size } = this.open;
    this.firstCosts[customer] = this.secondCosts[customer] = 2 * this.unserved;
    this.nearest[customer] = this.runnersUp[customer] = NO_SITE;
    for (let k = 0; k < size; k++) this.tell(customer, members[k]);
    this.effort.work += 2 + size;
  }

  private tell(customer: number, site: number): void {
    const cost = this.costs[site * this.nearest.length + customer] + this.prices[site] * this.demands[customer];
    if (cost >= this.secondCosts[customer]) return;
    const isFirst = cost < this.firstCosts[customer];
    this.secondCosts[customer] = isFirst ? this.firstCosts[customer] : cost;
    this.runnersUp[customer] = isFirst ? this.nearest[customer] : site;
    if (!isFirst) return;
    this.firstCosts[customer] = cost;
    this.nearest[customer] = site;
  }

  /** Either site may be `NO_SITE`. */
  exchange(opened: number, closed: number): void {
    const { nearest, runnersUp } = this;
    if (opened !== NO_SITE) this.open.add(opened);
    if (closed !== NO_SITE) this.open.remove(closed);
    for (let i = 0; i < nearest.length; i++) {
      if (closed !== NO_SITE && (nearest[i] === closed || runnersUp[i] === closed)) this.rescan(i);
      else if (opened !== NO_SITE) this.tell(i, opened);
    }
    this.effort.work += nearest.length;
  }

  /** What opening a site, at no price, adds to the cost. Fills in `losses` for then. The site may be `NO_SITE`. */
  weigh(opened: number): number {
    const { open, losses, firstCosts, secondCosts, nearest, costs } = this;
    for (let k = 0; k < open.size; k++) losses[open.members[k]] = -this.netCost(open.members[k]);
    this.effort.work += 10 + open.size + nearest.length / 2;
    if (opened === NO_SITE) {
      for (let i = 0; i < nearest.length && open.size > 0; i++) losses[nearest[i]] += secondCosts[i] - firstCosts[i];
      return 0;
    }
    let delta = this.openingCosts[opened];
    for (let i = 0, cell = opened * nearest.length; i < nearest.length; i++, cell++) {
      const cost = costs[cell];
      if (cost < firstCosts[i]) delta += cost - firstCosts[i];
      else losses[nearest[i]] += Math.min(cost, secondCosts[i]) - firstCosts[i];
    }
    return delta;
  }

  /**
   * Gives a closed site the price at which the customers that it would win just fill it, were `closed` shut. Returns
   * how much that raises the bound of `weigh`.
   */
  priceOpening(opened: number, closed: number): number {
    const { nearest, demands, savings, sizes, costs } = this;
    let count = 0;
    let won = 0;
    for (let i = 0, cell = opened * nearest.length; i < nearest.length; i++, cell++) {
      const saving = (nearest[i] === closed ? this.secondCosts[i] : this.firstCosts[i]) - costs[cell];
      if (saving <= 0) continue;
      savings[count] = saving / demands[i];
      sizes[count++] = demands[i];
      won += demands[i];
    }
    this.effort.work += nearest.length / 2 + 4 * count;
    const capacity = this.capacities[opened];
    const price = won > capacity ? weightedQuantile(savings, sizes, count, capacity) : 0;
    this.prices[opened] = price;
    let rise = -price * capacity;
    for (let k = 0; k < count && price > 0; k++) rise += sizes[k] * Math.min(price, savings[k]);
    return rise;
  }
}

/** The key at which the sizes, from the largest key down, pass `room`. By quickselect, which reorders both. */
function weightedQuantile(keys: Float64Array, sizes: Float64Array, count: number, room: number): number {
  let left = room;
  let pivot = 0;
  for (let low = 0, high = count; low < high; ) {
    pivot = keys[(low + high) >> 1];
    const above = gather(keys, sizes, low, high, pivot, false);
    let size = 0;
    for (let k = low; k < above; k++) size += sizes[k];
    if (size > left) {
      high = above;
      continue;
    }
    low = gather(keys, sizes, above, high, pivot, true);
    for (let k = above; k < low; k++) size += sizes[k];
    if (size >= left) break;
    left -= size;
  }
  return pivot;
}

/** Brings the keys above the pivot, or those equal to it, to the front of a range. Returns where they end. */
function gather(
  keys: Float64Array,
  sizes: Float64Array,
  low: number,
  high: number,
  pivot: number,
  isEqual: boolean,
): number {
  let end = low;
  for (let k = low; k < high; k++) {
    const key = keys[k];
    if (isEqual ? key !== pivot : key <= pivot) continue;
    const size = sizes[k];
    keys[k] = keys[end];
    sizes[k] = sizes[end];
    keys[end] = key;
    sizes[end++] = size;
  }
  return end;
}
