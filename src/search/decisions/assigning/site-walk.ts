// Moves among sets of open sites: open one, close one, or exchange two. Without capacities the bounds of `Siting` are
// the true costs. With them, a move that its bounds do not rule out is priced by a warm-started transport.
import type { Facilities } from "../../../structure/facilities.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { IndexSet } from "../../index-set.js";
import { SideRows } from "./side-rows.js";
import { NO_SITE, Siting } from "./siting.js";
import { type Effort, valuesNearZero } from "./stepped-search.js";
import { Transport } from "./transport.js";

const SAMPLED_OPENINGS = 24;

export class SiteWalk {
  readonly siting: Siting;
  /** Of opening and serving. While capacity is short, it is that of serving without limits. */
  cost = 0.5;
  private readonly closed: IndexSet;
  private readonly transport: Transport | undefined;
  private readonly switchRows: SideRows;
  private readonly trialSites: Int32Array;
  /** The exchanges of the last move, each a site opened and a site closed. */
  private readonly lastMove: number[] = [];
  private capacity = 0.5;
  private readonly meanCapacity: number;

  constructor(
    form: NormalForm,
    private readonly facilities: Facilities,
    private readonly effort: Effort,
  ) {
    const { siteCount, switches, capacities } = facilities;
    const siting = new Siting(facilities, effort);
    this.siting = siting;
    this.transport = capacities && new Transport(siting.costs, siting.demands, siting.capacities, effort);
    this.closed = new IndexSet(siteCount);
    for (let site = 0; site < siteCount; site++) this.closed.add(site);
    this.switchRows = new SideRows(form, splitSideRows(form, facilities).ofSwitches, effort);
    this.switchRows.load(closedValues(form, facilities));
    this.trialSites = new Int32Array(switches.length);
    this.capacity = 0;
    this.meanCapacity = siting.capacities.reduce((sum, capacity) => sum + capacity / siteCount, 0);
  }

  /** The capacity that is missing, in sites, and the excess of the rows over switches. */
  get violation(): number {
    return this.switchRows.violation + this.shortage(this.capacity);
  }

  private shortage(capacity: number): number {
    return Math.max(0, this.siting.totalDemand * (1 - 1e-13) - capacity) / this.meanCapacity;
  }

  private capacityAfter(opened: number, closed: number): number {
    const { capacities } = this.siting;
    return (
      this.capacity + (opened === NO_SITE ? 0 : capacities[opened]) - (closed === NO_SITE ? 0 : capacities[closed])
    );
  }

  private violationAfter(opened: number, closed: number): number {
    this.tellRows(opened, closed);
    const { violation } = this.switchRows;
    this.tellRows(closed, opened);
    return violation + this.shortage(this.capacityAfter(opened, closed));
  }

  private tellRows(opened: number, closed: number): void {
    const { switches, openValues } = this.facilities;
    if (opened !== NO_SITE) this.switchRows.change(switches[opened], openValues[opened] ? 1 : -1);
    if (closed !== NO_SITE) this.switchRows.change(switches[closed], openValues[closed] ? -1 : 1);
  }

  /** Changes the set and nothing else: `reprice` must follow. */
  exchange(opened: number, closed: number): void {
    this.capacity = this.capacityAfter(opened, closed);
    this.tellRows(opened, closed);
    if (opened !== NO_SITE) this.closed.remove(opened);
    if (closed !== NO_SITE) this.closed.add(closed);
    this.siting.exchange(opened, closed);
  }

  reprice(): void {
    const { siting, transport } = this;
    if (transport && this.shortage(this.capacity) === 0) {
      transport.solve(siting.open.members, siting.open.size, siting.prices, Infinity);
      this.takePrices(transport);
    }
    this.cost = siting.cost();
  }

  private takePrices({ count, sites, prices }: Transport): void {
    for (let place = 0; place < count; place++) this.siting.prices[sites[place]] = prices[place];
    this.siting.refresh();
  }

  moveTo(sites: ArrayLike<number>): void {
    const wanted = new Set(Array.from(sites));
    const { open } = this.siting;
    for (const site of wanted) if (!open.has(site)) this.exchange(site, NO_SITE);
    for (const site of open.members.slice(0, open.size)) if (!wanted.has(site)) this.exchange(NO_SITE, site);
    this.reprice();
  }

  /** Greedy opening: opens the best of a few sites, if that lessens the violation or, with none, the cost. */
  openGreedily(): boolean {
    const site = this.pickOpening();
    if (site !== NO_SITE) this.exchange(site, NO_SITE);
    return site !== NO_SITE;
  }

  private pickOpening(): number {
    const { siting, closed, violation } = this;
    let best = NO_SITE;
    let least = violation > 0 ? Infinity : 0;
    for (let k = 0; k < SAMPLED_OPENINGS && closed.size > 0; k++) {
      const site = closed.sample(this.effort.random);
      // The site that a move has just closed keeps its price, in case the move is taken back.
      if (site === this.lastMove[1]) continue;
      const relief = violation - this.violationAfter(site, NO_SITE);
      if (relief < 0 || (relief === 0 && violation > 0)) continue;
      const saving =
        siting.open.size > 0 ? siting.weigh(site) + (this.transport ? siting.priceOpening(site, NO_SITE) : 0) : 0;
      siting.prices[site] = 0;
      const score = saving > 0 && relief > 0 ? saving / relief : saving;
      if (score >= least) continue;
      best = site;
      least = score;
    }
    return best;
  }

  /** Draws a site to open, or none. Takes its best move that lessens the violation, or costs less than `allowance`. */
  tryMove(allowance: number): boolean {
    const { siting, transport, violation } = this;
    const { open, losses } = siting;
    const { random } = this.effort;
    this.lastMove.length = 0;
    const opened = this.closed.size === 0 || random.below(16) === 0 ? NO_SITE : this.closed.sample(random);
    const delta = siting.weigh(opened);
    let mayOnlyOpen = opened !== NO_SITE;
    for (;;) {
      let closed = NO_SITE;
      let least = mayOnlyOpen ? 0 : Infinity;
      for (let k = 0; k < open.size; k++) {
        if (losses[open.members[k]] >= least) continue;
        closed = open.members[k];
        least = losses[closed];
      }
      this.effort.work += 4 + open.size / 2;
      if (least === Infinity || (violation === 0 && delta + least >= allowance)) return false;
      if (closed === NO_SITE) mayOnlyOpen = false;
      else losses[closed] = Infinity;
      const after = this.violationAfter(opened, closed);
      if (after > violation + 1e-9 || (after > 0 && violation === 0)) continue;
      if (after > violation - 1e-9 && delta + least >= allowance) continue;
      const isPriced = transport !== undefined && violation === 0;
      if (isPriced && !this.passesTransport(transport, opened, closed, delta + least, allowance)) continue;
      this.exchange(opened, closed);
      if (isPriced) {
        this.takePrices(transport);
        this.cost = siting.cost();
      } else this.reprice();
      this.lastMove.push(opened, closed);
      return true;
    }
  }

  /** Opens one site for two, or two for one. Where opening is dear, the set between them is too costly to pass through. */
  tryUnevenMove(allowance: number): boolean {
    const { siting, closed, lastMove } = this;
    const { random } = this.effort;
    const limit = this.cost + allowance;
    lastMove.length = 0;
    if (this.violation > 0 || closed.size < 2) return false;
    const first = closed.sample(random);
    this.exchangeFor(first, this.cheapestToClose(first, first, false));
    if (lastMove.length === 0) return false;
    if (this.violation === 0) this.exchangeFor(NO_SITE, this.cheapestToClose(NO_SITE, first, true));
    else {
      const second = this.pickOpening();
      if (second !== NO_SITE) this.exchangeFor(second, NO_SITE);
    }
    const isPriced = this.violation === 0 && lastMove.length === 4 && siting.cost() < limit;
    if (isPriced) this.reprice();
    if (isPriced && this.cost < limit) return true;
    this.undo(isPriced);
    return false;
  }

  /** The open site, other than `spared`, that is least missed beside `opened`; with `mustFit`, of those not needed. */
  private cheapestToClose(opened: number, spared: number, mustFit: boolean): number {
    const { open, losses } = this.siting;
    this.siting.weigh(opened);
    let best = NO_SITE;
    for (let k = 0; k < open.size; k++) {
      const site = open.members[k];
      if (site === spared || (best !== NO_SITE && losses[site] >= losses[best])) continue;
      // The first of two closings is a guess, so it should not always be the same.
      if (mustFit ? this.violationAfter(opened, site) === 0 : this.effort.random.below(3) > 0) best = site;
    }
    return best;
  }

  private exchangeFor(opened: number, closed: number): void {
    if (closed === NO_SITE && (opened === NO_SITE || this.lastMove.length === 0)) return;
    if (opened !== NO_SITE && this.transport) this.siting.priceOpening(opened, closed);
    this.exchange(opened, closed);
    this.lastMove.push(opened, closed);
  }

  /** Takes the last move back. The prices need mending only if that move has changed them. */
  undo(isPriced: boolean): void {
    const { lastMove } = this;
    for (let k = lastMove.length - 2; k >= 0; k -= 2) this.exchange(lastMove[k + 1], lastMove[k]);
    if (isPriced) this.reprice();
  }

  private passesTransport(
    transport: Transport,
    opened: number,
    closed: number,
    bound: number,
    allowance: number,
  ): boolean {
    const { siting, trialSites } = this;
    if (opened !== NO_SITE && bound + siting.priceOpening(opened, closed) >= allowance) return false;
    let count = 0;
    let opening = 0;
    for (let k = 0; k <= siting.open.size; k++) {
      const site = k < siting.open.size ? siting.open.members[k] : opened;
      if (site === closed || site === NO_SITE) continue;
      trialSites[count++] = site;
      opening += siting.openingCosts[site];
    }
    const cutoff = this.cost + allowance - opening;
    return transport.solve(trialSites, count, siting.prices, cutoff) < cutoff;
  }

  /** Calls `visit` with each cell that serves, and the share of its customer's demand that it takes. */
  forEachShare(visit: (cell: number, share: number) => void): void {
    const { siting, transport } = this;
    const { customerCount } = this.facilities;
    if (!transport) {
      for (let i = 0; i < customerCount; i++) visit(siting.nearest[i] * customerCount + i, 1);
      return;
    }
    transport.solve(siting.open.members, siting.open.size, siting.prices, Infinity);
    for (let place = 0; place < transport.count; place++) {
      for (let i = 0; i < customerCount; i++) {
        const amount = transport.amounts[place * transport.stride + i];
        if (amount > 0) visit(transport.sites[place] * customerCount + i, Math.min(1, amount / siting.demands[i]));
      }
    }
  }

  /** Writes the open sites and their shares into a copy of `closedValues`. */
  write(values: Float64Array): void {
    const { shares, amounts, switches, openValues } = this.facilities;
    const { open } = this.siting;
    this.forEachShare((cell, share) => {
      if (shares[cell] >= 0) values[shares[cell]] += share * amounts[cell];
    });
    for (const site of open.members.subarray(0, open.size)) values[switches[site]] = openValues[site];
  }
}

/** Every site closed, and nobody served. */
export function closedValues(form: NormalForm, { switches, openValues, shares, amounts }: Facilities): Float64Array {
  const values = valuesNearZero(form);
  for (let cell = 0; cell < shares.length; cell++) if (amounts[cell] < 0) values[shares[cell]] = 1;
  for (const [site, j] of switches.entries()) values[j] = 1 - openValues[site];
  return values;
}

export function openSitesOf({ switches, openValues }: Facilities, values: Float64Array): number[] {
  return Array.from(switches.keys()).filter((site) => Math.round(values[switches[site]]) === openValues[site]);
}

export function splitSideRows(
  { rows }: NormalForm,
  { sideRows, switches }: Facilities,
): { ofSwitches: Int32Array; ofShares: Int32Array } {
  const known = new Set(switches);
  const isOfSwitches = (row: number): boolean =>
    rows.index.subarray(rows.start[row], rows.start[row + 1]).every((j) => known.has(j));
  return { ofSwitches: sideRows.filter(isOfSwitches), ofShares: sideRows.filter((row) => !isOfSwitches(row)) };
}
