// Facilities: customers whose demand is shared out among sites, each of which a binary opens.
import { indicesWhere } from "../model/indices.js";
import { type Choices, lengthOf, NO_VARIABLE } from "./choices.js";
import { isEquality, type NormalForm } from "./normal-form.js";

/** The tables have a cell for each site and customer, so they are built only where this share of cells is used. */
const LEAST_DENSITY = 0.05;

export interface Facilities {
  readonly siteCount: number;
  readonly customerCount: number;
  /** By site: its binary, the value that opens it, and what opening costs. */
  readonly switches: Int32Array;
  readonly openValues: Uint8Array;
  readonly openingCosts: Float64Array;
  /** At `site * customerCount + customer`: the share's variable, or -1; and its value and cost when it serves all. */
  readonly shares: Int32Array;
  readonly amounts: Float64Array;
  readonly costs: Float64Array;
  /** Absent where no site has a limit. */
  readonly capacities?: { readonly ofSite: Float64Array; readonly demands: Float64Array };
  /** Whether the shares are binaries. */
  readonly isSingleSource: boolean;
  /** Where the cost is that of the worst-served customer: by cell, what the objective is at least if it is used. */
  readonly radii?: Float64Array;
  readonly followers: Int32Array;
  /** The rows that demands, links, capacities and the radius leave. */
  readonly sideRows: Int32Array;
}

/** What is known of each variable and row while the rows are read. */
class Reader {
  readonly customerOf: Int32Array;
  readonly siteOf: Int32Array;
  /** The change of a share from serving nothing to serving all: negative for a complemented binary. */
  readonly amountOf: Float64Array;
  readonly isCovered: Uint8Array;
  readonly switches: number[] = [];
  readonly openValues: number[] = [];
  readonly siteOfSwitch = new Map<number, number>();
  customerCount = 0;

  constructor(readonly form: NormalForm) {
    this.customerOf = new Int32Array(form.variableCount).fill(-1);
    this.siteOf = new Int32Array(form.variableCount).fill(-1);
    this.amountOf = new Float64Array(form.variableCount);
    this.isCovered = new Uint8Array(form.rowCount);
  }

  readRealDemands(): void {
    const { form, customerOf } = this;
    const { start, index, value } = form.rows;
    for (let row = 0; row < form.rowCount; row++) {
      const demand = form.rowUpper[row];
      if (demand === 0 || (demand > 0 && !isEquality(form, row)) || lengthOf(form.rows, row) < 2) continue;
      let k = start[row];
      for (; k < start[row + 1]; k++) {
        const j = index[k];
        if (form.isBinary[j] || form.lower[j] !== 0 || value[k] * demand < 0 || customerOf[j] >= 0) break;
      }
      if (k < start[row + 1]) continue;
      for (k = start[row]; k < start[row + 1]; k++) {
        customerOf[index[k]] = this.customerCount;
        this.amountOf[index[k]] = demand / value[k];
      }
      this.isCovered[row] = 1;
      this.customerCount++;
    }
  }

  readGroups({ groupCount, start, rows, variables, signs }: Choices): void {
    for (let group = 0; group < groupCount; group++) {
      if (variables[start[group + 1] - 1] === NO_VARIABLE) continue;
      for (let option = start[group]; option < start[group + 1]; option++) {
        this.customerOf[variables[option]] = this.customerCount;
        this.amountOf[variables[option]] = signs[option];
      }
      this.isCovered[rows[group]] = 1;
      this.customerCount++;
    }
  }

  /** The row's right side, less its activity when nothing is served and every other variable is 0. */
  roomOf(row: number): number {
    const { start, index, value } = this.form.rows;
    let room = this.form.rowUpper[row];
    for (let k = start[row]; k < start[row + 1]; k++) if (this.amountOf[index[k]] < 0) room -= value[k];
    return room;
  }

  /** The entry of the one variable that is no share, or that makes room for the others; -1 if none, -2 if several. */
  oddEntry(row: number): number {
    const { start, index, value } = this.form.rows;
    let odd = -1;
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (value[k] * this.amountOf[index[k]] > 0) continue;
      if (odd >= 0) return -2;
      odd = k;
    }
    return odd;
  }

  /** Reads the rows that a closed switch leaves no room in. Returns each site's rows that can bind when it is open. */
  readLinks(): number[] {
    const { form, siteOf, isCovered } = this;
    const { start, index, value } = form.rows;
    const limits: number[] = [];
    for (let row = 0; row < form.rowCount; row++) {
      const odd = isEquality(form, row) || isCovered[row] ? -2 : this.oddEntry(row);
      if (odd === -1) limits.push(row);
      if (odd < 0 || !form.isBinary[index[odd]] || lengthOf(form.rows, row) < 2) continue;
      const j = index[odd];
      const closedRoom = this.roomOf(row) - (this.amountOf[j] < 0 ? 0 : Math.max(0, value[odd]));
      if (Math.abs(closedRoom) > 1e-9 * Math.abs(value[odd])) continue;
      let site = this.siteOfSwitch.get(j);
      if (site === undefined) {
        site = this.switches.push(j) - 1;
        this.openValues.push(value[odd] < 0 ? 1 : 0);
        this.siteOfSwitch.set(j, site);
        if (this.customerOf[j] >= 0) siteOf[j] = site;
      }
      let most = 0;
      let isOwn = true;
      for (let k = start[row]; k < start[row + 1]; k++) {
        if (k === odd) continue;
        if (siteOf[index[k]] < 0) siteOf[index[k]] = site;
        isOwn &&= siteOf[index[k]] === site;
        most += value[k] * this.amountOf[index[k]];
      }
      if (isOwn && most <= Math.abs(value[odd]) * (1 + 1e-9)) isCovered[row] = 1;
      else limits.push(row);
    }
    return limits;
  }

  /** Takes each site's longest row as its capacity, on the scale of the demands that earlier rows have shown. */
  readCapacities(limits: number[]): Facilities["capacities"] {
    const { form, siteOf, customerOf } = this;
    const { start, index, value } = form.rows;
    const ofSite = new Float64Array(this.switches.length).fill(Infinity);
    const demands = new Float64Array(this.customerCount);
    for (const row of limits.sort((a, b) => lengthOf(form.rows, b) - lengthOf(form.rows, a))) {
      const odd = this.oddEntry(row);
      const site = odd >= 0 ? this.siteOfSwitch.get(index[odd]) : siteOf[index[start[row]]];
      if (
        site === undefined ||
        index.subarray(start[row], start[row + 1]).some((j) => (this.siteOfSwitch.get(j) ?? siteOf[j]) !== site)
      )
        continue;
      // A second limit on one share is all but always its site's capacity again.
      if (ofSite[site] < Infinity && lengthOf(form.rows, row) > 2) continue;
      this.isCovered[row] = 1;
      if (ofSite[site] < Infinity) continue;
      let known = 0;
      let here = 0;
      for (let k = start[row]; k < start[row + 1]; k++) {
        if (k === odd || demands[customerOf[index[k]]] === 0) continue;
        known += demands[customerOf[index[k]]];
        here += value[k] * this.amountOf[index[k]];
      }
      const scale = here > 0 ? known / here : 1;
      for (let k = start[row]; k < start[row + 1]; k++) {
        if (k !== odd) demands[customerOf[index[k]]] ||= scale * value[k] * this.amountOf[index[k]];
      }
      ofSite[site] = scale * (odd >= 0 ? Math.abs(value[odd]) : this.roomOf(row));
    }
    if (ofSite.every((capacity) => capacity === Infinity)) return undefined;
    // Where a site's switch is also its own customer's share, the row shows only the room that is left for others.
    for (const [site, j] of this.switches.entries()) if (customerOf[j] >= 0) ofSite[site] += demands[customerOf[j]];
    return { ofSite, demands };
  }

  cellOf(share: number): number {
    return this.siteOf[share] * this.customerCount + this.customerOf[share];
  }

  /** For a variable with a cost that must be at least a sum over one customer's shares, in each of its rows. */
  readRadii(radius: number): Float64Array | undefined {
    const { form, customerOf } = this;
    const { rows, columns } = form;
    const radii = new Float64Array(this.switches.length * this.customerCount);
    for (let c = columns.start[radius]; c < columns.start[radius + 1]; c++) {
      const row = columns.index[c];
      const price = -form.cost[radius] / columns.value[c];
      if (price <= 0 || isEquality(form, row)) return undefined;
      const room = this.roomOf(row);
      let customer = -1;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const j = rows.index[k];
        if (j === radius) continue;
        if (customerOf[j] < 0 || (customer >= 0 && customerOf[j] !== customer)) return undefined;
        customer = customerOf[j];
        radii[this.cellOf(j)] = Math.max(radii[this.cellOf(j)], price * (rows.value[k] * this.amountOf[j] - room));
      }
      this.isCovered[row] = 1;
    }
    return radii;
  }
}

/** `choices` are the groups that rows make, which are the customers if no row of real shares is. */
export function findFacilities(form: NormalForm, choices: Choices): Facilities | undefined {
  const reader = new Reader(form);
  reader.readRealDemands();
  const isSingleSource = reader.customerCount === 0;
  if (isSingleSource) reader.readGroups(choices);
  const { customerOf, siteOf, amountOf, customerCount, switches, siteOfSwitch } = reader;
  // Without a cost on a share or on a radius, this is a packing.
  const isPriced = (cost: number, j: number): boolean => cost !== 0 && (customerOf[j] >= 0 || !form.isBinary[j]);
  if (customerCount < 2 || !form.cost.some(isPriced)) return undefined;
  const limits = reader.readLinks();
  const siteCount = switches.length;
  const isOther = (j: number): boolean => customerOf[j] < 0 && !siteOfSwitch.has(j) && form.lower[j] < form.upper[j];
  const followers = indicesWhere(form.variableCount, isOther);
  const shareList = indicesWhere(form.variableCount, (j) => customerOf[j] >= 0);
  if (
    siteCount < 2 ||
    followers.length > 1 ||
    shareList.length < siteCount * Math.max(2, LEAST_DENSITY * customerCount)
  )
    return undefined;
  const shares = new Int32Array(siteCount * customerCount).fill(-1);
  const amounts = new Float64Array(shares.length);
  const costs = new Float64Array(shares.length).fill(Infinity);
  for (const j of shareList) {
    const cell = reader.cellOf(j);
    if (siteOf[j] < 0 || shares[cell] >= 0) return undefined;
    shares[cell] = j;
    amounts[cell] = amountOf[j];
    costs[cell] = siteOfSwitch.has(j) ? 0 : form.cost[j] * amountOf[j];
  }
  const radii = followers.length === 1 ? reader.readRadii(followers[0]) : undefined;
  const hasCosts = shareList.some((j) => form.cost[j] !== 0 && !siteOfSwitch.has(j));
  if (followers.length === 1 ? !radii || hasCosts : !hasCosts) return undefined;
  const capacities = reader.readCapacities(limits);
  return {
    siteCount,
    customerCount,
    switches: Int32Array.from(switches),
    openValues: Uint8Array.from(reader.openValues),
    openingCosts: Float64Array.from(switches, (j, site) => (reader.openValues[site] ? form.cost[j] : -form.cost[j])),
    shares,
    amounts,
    costs,
    capacities,
    isSingleSource,
    radii,
    followers,
    sideRows: indicesWhere(form.rowCount, (row) => !reader.isCovered[row]),
  };
}
