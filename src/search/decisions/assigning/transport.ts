// The cheapest way to ship each customer's demand from a set of open sites with capacities. It starts from given
// prices of the capacities, at which every customer takes its cheapest site, and then moves the excess along shortest
// paths between sites. Its lower bound rises all the while, so a hopeless set is given up early.
import type { Effort } from "./stepped-search.js";

export class Transport {
  /** The open sites of the last solve, and by their places: prices, and at `place * stride + customer` the amounts. */
  readonly sites: Int32Array;
  readonly prices: Float64Array;
  readonly amounts: Float64Array;
  /** One more than the customers. The last takes up the spare capacity, at no cost. */
  readonly stride: number;
  count = 0;
  /** At `site * stride + customer`. */
  private readonly unitCosts: Float64Array;
  private readonly demands: Float64Array;
  private readonly excess: Float64Array;
  /** At `place * stride`: the customers that the place serves. */
  private readonly served: Int32Array;
  private readonly servedCounts: Int32Array;
  /** At `from * count + to`: the customer that is cheapest to move, or -1, and what a unit of it costs. */
  private readonly movers: Int32Array;
  private readonly moveCosts: Float64Array;
  private readonly hasMovers: Uint8Array;
  private readonly distances: Float64Array;
  private readonly parents: Int32Array;
  private readonly isReached: Uint8Array;
  private readonly cheapest: Float64Array;
  private readonly cheapestPlaces: Int32Array;
  private readonly tolerance: number;

  /** `costs` are for whole demands, at `site * demands.length + customer`, and all finite. Demands are positive. */
  constructor(
    costs: Float64Array,
    demands: Float64Array,
    private readonly capacities: Float64Array,
    private readonly effort: Effort,
  ) {
    const siteCount = capacities.length;
    const stride = demands.length + 1;
    this.stride = stride;
    this.unitCosts = new Float64Array(siteCount * stride);
    for (let site = 0; site < siteCount; site++) {
      for (let i = 0; i < demands.length; i++)
        this.unitCosts[site * stride + i] = costs[site * demands.length + i] / demands[i];
    }
    this.demands = Float64Array.from([...demands, 0]);
    this.tolerance = 1e-15 * demands.reduce((sum, demand) => sum + demand, 0);
    this.sites = new Int32Array(siteCount);
    this.prices = new Float64Array(siteCount);
    this.amounts = new Float64Array(siteCount * stride);
    this.excess = new Float64Array(siteCount);
    this.served = new Int32Array(siteCount * stride);
    this.servedCounts = new Int32Array(siteCount);
    this.movers = new Int32Array(siteCount * siteCount);
    this.moveCosts = new Float64Array(siteCount * siteCount);
    this.hasMovers = new Uint8Array(siteCount);
    this.distances = new Float64Array(siteCount);
    this.parents = new Int32Array(siteCount);
    this.isReached = new Uint8Array(siteCount);
    this.cheapest = new Float64Array(stride);
    this.cheapestPlaces = new Int32Array(stride);
  }

  /**
   * The least cost, or a lower bound from `cutoff` up. The open sites must have room for all demand.
   * `prices` is by site; any will do, and those of a similar set are quickest.
   */
  solve(open: Int32Array, count: number, prices: Float64Array, cutoff: number): number {
    let bound = this.start(open, count, prices);
    for (let source = 0; source < count && bound < cutoff; source++) {
      while (this.excess[source] > this.tolerance && bound < cutoff) {
        const sink = this.findPath(source);
        if (sink < 0) break;
        bound += this.raisePrices(this.distances[sink]);
        this.augment(source, sink);
      }
    }
    let least = Infinity;
    for (let place = 0; place < count; place++) least = Math.min(least, this.prices[place]);
    for (let place = 0; place < count; place++) this.prices[place] -= least;
    return bound;
  }

  private start(open: Int32Array, count: number, prices: Float64Array): number {
    const { stride, cheapest, cheapestPlaces, unitCosts, demands, excess } = this;
    for (let place = 0; place < this.count; place++) {
      for (let k = 0; k < this.servedCounts[place]; k++)
        this.amounts[place * stride + this.served[place * stride + k]] = 0;
    }
    this.count = count;
    this.servedCounts.fill(0, 0, count);
    this.hasMovers.fill(0, 0, count);
    cheapest.fill(Infinity);
    let bound = 0;
    let spare = 0;
    for (let place = 0; place < count; place++) {
      const site = open[place];
      const price = prices[site];
      this.sites[place] = site;
      this.prices[place] = price;
      excess[place] = -this.capacities[site];
      spare += this.capacities[site];
      bound -= price * this.capacities[site];
      for (let i = 0, cell = site * stride; i < stride; i++, cell++) {
        if (unitCosts[cell] + price >= cheapest[i]) continue;
        cheapest[i] = unitCosts[cell] + price;
        cheapestPlaces[i] = place;
      }
    }
    for (let i = 0; i < stride; i++) {
      if (i === stride - 1) demands[i] = Math.max(0, spare);
      spare -= demands[i];
      bound += demands[i] * cheapest[i];
      excess[cheapestPlaces[i]] += demands[i];
      if (demands[i] > 0) this.ship(cheapestPlaces[i], i, demands[i]);
    }
    this.effort.work += (count / 3 + 3) * stride;
    return bound;
  }

  private ship(place: number, customer: number, amount: number): void {
    const cell = place * this.stride + customer;
    const isNew = this.amounts[cell] === 0;
    this.amounts[cell] += amount;
    if (!isNew) return;
    this.served[place * this.stride + this.servedCounts[place]++] = customer;
    if (!this.hasMovers[place]) return;
    for (let to = 0; to < this.count; to++) this.offerMover(place, to, customer);
    this.effort.work += this.count;
  }

  private offerMover(from: number, to: number, customer: number): void {
    const { unitCosts, sites, stride } = this;
    const cost = unitCosts[sites[to] * stride + customer] - unitCosts[sites[from] * stride + customer];
    if (cost >= this.moveCosts[from * this.count + to]) return;
    this.moveCosts[from * this.count + to] = cost;
    this.movers[from * this.count + to] = customer;
  }

  private findMover(from: number, to: number): void {
    const first = from * this.stride;
    this.moveCosts[from * this.count + to] = Infinity;
    this.movers[from * this.count + to] = -1;
    for (let k = first; k < first + this.servedCounts[from]; k++) this.offerMover(from, to, this.served[k]);
    this.effort.work += 1 + this.servedCounts[from] / 2;
  }

  private withdraw(place: number, customer: number, amount: number): void {
    const first = place * this.stride;
    this.amounts[first + customer] -= amount;
    // A crumb that rounding leaves would be the bottleneck of every later path.
    if (this.amounts[first + customer] > this.tolerance) return;
    this.amounts[first + customer] = 0;
    this.served[this.served.indexOf(customer, first)] = this.served[first + --this.servedCounts[place]];
    for (let to = 0; to < this.count; to++)
      if (to !== place && this.movers[place * this.count + to] === customer) this.findMover(place, to);
  }

  /** Dijkstra's algorithm, up to the nearest site that has room. */
  private findPath(source: number): number {
    const { count, distances, isReached, prices, moveCosts } = this;
    distances.fill(Infinity, 0, count);
    isReached.fill(0, 0, count);
    distances[source] = 0;
    let from = source;
    while (from >= 0 && this.excess[from] >= -this.tolerance) {
      isReached[from] = 1;
      for (let to = 0; to < count && !this.hasMovers[from]; to++) this.findMover(from, to);
      this.hasMovers[from] = 1;
      const base = distances[from] - prices[from];
      const arrived = from === source ? -1 : this.movers[this.parents[from] * count + from];
      let next = -1;
      let nearest = Infinity;
      for (let to = 0; to < count; to++) {
        if (isReached[to]) continue;
        const distance = base + moveCosts[from * count + to] + prices[to];
        // A detour that hands the same customer on is as long as the direct link, and could carry less.
        if (distance < distances[to] && this.movers[from * count + to] !== arrived) {
          distances[to] = distance;
          this.parents[to] = from;
        }
        if (distances[to] >= nearest) continue;
        nearest = distances[to];
        next = to;
      }
      this.effort.work += 4 + count / 2;
      from = next;
    }
    return from;
  }

  /** Makes the path just found cost nothing at the new prices. Returns what the bound gains. */
  private raisePrices(length: number): number {
    let gain = 0;
    for (let place = 0; place < this.count; place++) {
      if (!this.isReached[place]) continue;
      this.prices[place] += length - this.distances[place];
      gain += (length - this.distances[place]) * this.excess[place];
    }
    this.effort.work += 10 + this.count;
    return gain;
  }

  private augment(source: number, sink: number): void {
    const { parents, movers, count, excess } = this;
    let amount = Math.min(excess[source], -excess[sink]);
    for (let to = sink; to !== source; to = parents[to]) {
      amount = Math.min(amount, this.amounts[parents[to] * this.stride + movers[parents[to] * count + to]]);
    }
    // From the sink backwards, so that each link's mover is read before its site receives anything.
    for (let to = sink; to !== source; to = parents[to]) {
      const customer = movers[parents[to] * count + to];
      this.ship(to, customer, amount);
      this.withdraw(parents[to], customer, amount);
    }
    excess[source] -= amount;
    excess[sink] += amount;
  }
}
