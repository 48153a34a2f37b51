// Searches facilities whose cost is that of the worst-served customer (the p-centre problem). For a radius just under
// the best, it looks for sites that cover every customer and fit the row that limits them.
import type { Pausing } from "../../../model/pausing.js";
import { type SparseMatrix, transpose } from "../../../model/problem.js";
import { lengthOf } from "../../../structure/choices.js";
import type { Facilities } from "../../../structure/facilities.js";
import { isEquality, type NormalForm } from "../../../structure/normal-form.js";
import type { Random } from "../../random.js";
import { CoverWalk } from "./cover-walk.js";
import { closedValues, openSitesOf, splitSideRows } from "./site-walk.js";
import { randomOrder, SteppedSearch } from "./stepped-search.js";

export interface SiteBudget {
  readonly sizes: Float64Array;
  readonly room: number;
}

/** The row that every open site takes room in, if there is one. */
export function findSiteBudget(form: NormalForm, facilities: Facilities): SiteBudget | undefined {
  const { switches, openValues, siteCount } = facilities;
  const { start, index, value } = form.rows;
  for (const row of splitSideRows(form, facilities).ofSwitches) {
    if (lengthOf(form.rows, row) < siteCount) continue;
    const coefficients = new Map<number, number>();
    for (let k = start[row]; k < start[row + 1]; k++) coefficients.set(index[k], value[k]);
    const sizes = Float64Array.from(switches, (j, site) => (coefficients.get(j) ?? 0) * (openValues[site] ? 1 : -1));
    const room = sizes.reduce((left, size, site) => (openValues[site] ? left : left + size), form.rowUpper[row]);
    if (sizes.every((size) => size > 0)) return { sizes, room };
    if (isEquality(form, row) && sizes.every((size) => size < 0))
      return { sizes: sizes.map((size) => -size), room: -room };
  }
  return undefined;
}

export class CentreSearch extends SteppedSearch {
  private readonly closed: Float64Array;

  constructor(
    form: NormalForm,
    private readonly facilities: Facilities,
    private readonly radii: Float64Array,
    private readonly budget: SiteBudget,
    random: Random,
  ) {
    super(form, random);
    this.closed = closedValues(form, facilities);
  }

  protected *search(): Pausing {
    const { sizes, room } = this.budget;
    const { siteCount, customerCount } = this.facilities;
    const needs = new Int32Array(customerCount).fill(1);
    let sites: number[] = [];
    let radius = Infinity;
    let isOffered = true;
    for (;;) {
      const holders = this.sitesWithin(radius);
      if (!holders) {
        if (!isOffered) this.offerSites(sites);
        for (;;) yield;
      }
      const walker = new CoverWalk(holders, transpose(holders, siteCount), needs, sizes, this);
      for (const site of sites) walker.flip(site);
      let isMoved = false;
      while (walker.uncovered.size > 0 && !isMoved) {
        if (!isOffered && this.isOfferDue) {
          this.offerSites(sites);
          isOffered = true;
        }
        for (let k = 0; k < 8 && walker.uncovered.size > 0; k++) walker.takeStep(room + 1e-9);
        yield;
        isMoved = this.takeMove();
      }
      sites = isMoved ? openSitesOf(this.facilities, this.best) : this.filled(walker);
      for (let i = 0; i < customerCount; i++) {
        const reach = this.radii[this.bestCell(sites, i)];
        radius = i === 0 ? reach : Math.max(radius, reach);
      }
      isOffered = isMoved;
      yield;
    }
  }

  /** The sites that serve each customer at less than the radius; undefined if some customer has none. */
  private sitesWithin(radius: number): SparseMatrix | undefined {
    const { siteCount, customerCount, shares } = this.facilities;
    const start = new Int32Array(siteCount + 1);
    const customers: number[] = [];
    for (let site = 0, cell = 0; site < siteCount; site++) {
      for (let i = 0; i < customerCount; i++, cell++)
        if (this.radii[cell] < radius && shares[cell] >= 0) customers.push(i);
      start[site + 1] = customers.length;
    }
    this.work += shares.length + 5 * customers.length;
    const members = { start, index: Int32Array.from(customers), value: new Float64Array(customers.length) };
    const holders = transpose(members, customerCount);
    for (let i = 0; i < customerCount; i++) if (lengthOf(holders, i) === 0) return undefined;
    return holders;
  }

  /** The walk's sites, and random others as far as there is room. */
  private filled({ taken, cost }: CoverWalk): number[] {
    const { sizes, room } = this.budget;
    const sites = Array.from(taken.members.subarray(0, taken.size));
    let used = cost;
    for (const site of randomOrder(sizes.length, this.random)) {
      if (taken.has(site) || used + sizes[site] > room + 1e-9) continue;
      sites.push(site);
      used += sizes[site];
    }
    return sites;
  }

  private bestCell(sites: number[], customer: number): number {
    const { customerCount, shares, switches } = this.facilities;
    let best = -1;
    for (const site of sites) {
      const cell = site * customerCount + customer;
      if (shares[cell] === switches[site]) return cell;
      if (shares[cell] >= 0 && (best < 0 || this.radii[cell] < this.radii[best])) best = cell;
    }
    this.work += sites.length;
    return best;
  }

  private offerSites(sites: number[]): void {
    const { customerCount, shares, amounts, switches, openValues, followers } = this.facilities;
    const values = this.closed.slice();
    for (let i = 0; i < customerCount; i++) {
      const cell = this.bestCell(sites, i);
      values[shares[cell]] += amounts[cell];
    }
    for (const site of sites) values[switches[site]] = openValues[site];
    this.offer(values, followers);
  }
}
