// What keeps subtours out of a routing model: potentials or a flow, which binaries switch between pairs of points.
import type { Pausing } from "../../model/pausing.js";
import { findNetworks, type Network } from "../networks.js";
import { isClose, isEquality, type NormalForm } from "../normal-form.js";
import { bucket, bucketsOf, Partition } from "../partition.js";

/** A point is a potential's variable, or `variableCount` plus a conservation row, or this: the outside of a flow. */
export const OUTSIDE = -2;

/** Link `k` is a binary that, when 1, leads from one point to another by way of a row. */
export interface Ordering {
  readonly switches: Int32Array;
  readonly tails: Int32Array;
  readonly heads: Int32Array;
  readonly rows: Int32Array;
  /** For a flow: what each point takes out of it, turned so that most take rather than give. */
  readonly demands?: ReadonlyMap<number, number>;
}

const FEWEST_LINKS = 4;

/** The largest first. */
export function* findOrderings(form: NormalForm): Pausing<Ordering[]> {
  const { start, index } = form.rows;
  const reals = new Int32Array(form.rowCount);
  for (let row = 0; row < form.rowCount; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) reals[row] += 1 - form.isBinary[index[k]];
  }
  const orderings = potentialOrderings(form, reals);
  yield;
  for (const network of findNetworks(form, form.isBinary, reals)) orderings.push(flowOrdering(form, network, reals));
  return orderings.filter(({ rows }) => rows.length >= FEWEST_LINKS).sort((a, b) => b.rows.length - a.rows.length);
}

class Links {
  readonly switches: number[] = [];
  readonly tails: number[] = [];
  readonly heads: number[] = [];
  readonly rows: number[] = [];

  add(variable: number, tail: number, head: number, row: number): void {
    this.switches.push(variable);
    this.tails.push(tail);
    this.heads.push(head);
    this.rows.push(row);
  }

  select(links: Int32Array): Ordering {
    const pick = (list: number[]): Int32Array => links.map((link) => list[link]);
    return { switches: pick(this.switches), tails: pick(this.tails), heads: pick(this.heads), rows: pick(this.rows) };
  }
}

/** A row's switches are its binaries of the largest coefficient. Lifting adds the opposite arc with a smaller one. */
function potentialOrderings(form: NormalForm, reals: Int32Array): Ordering[] {
  const { start, index, value } = form.rows;
  const links = new Links();
  for (let row = 0; row < form.rowCount; row++) {
    if (reals[row] !== 2 || isEquality(form, row)) continue;
    let tail = -1;
    let head = -1;
    let largest = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (form.isBinary[index[k]]) largest = Math.max(largest, Math.abs(value[k]));
      else if (value[k] === 1) tail = index[k];
      else if (value[k] === -1) head = index[k];
    }
    for (let k = start[row]; tail >= 0 && head >= 0 && k < start[row + 1]; k++) {
      if (form.isBinary[index[k]] && isClose(value[k], largest)) links.add(index[k], tail, head, row);
    }
  }
  if (links.rows.length < FEWEST_LINKS) return [];
  const sets = new Partition(form.variableCount);
  for (let k = 0; k < links.rows.length; k++) sets.join(links.tails[k], links.heads[k]);
  const bySet = bucketsOf(
    Int32Array.from(links.tails).map((tail) => sets.find(tail)),
    form.variableCount,
  );
  const orderings: Ordering[] = [];
  for (let root = 0; root < form.variableCount; root++) {
    if (bySet.start[root + 1] - bySet.start[root] >= FEWEST_LINKS) orderings.push(links.select(bucket(bySet, root)));
  }
  return orderings;
}

function flowOrdering(form: NormalForm, network: Network, reals: Int32Array): Ordering {
  const { rows, columns, variableCount } = form;
  const taken = Array.from(network.rows, (row, node) => network.signs[node] * demandOf(form, row));
  const direction = taken.reduce((sum, amount) => sum + Math.sign(amount), 0) < 0 ? -1 : 1;
  const [tails, heads] = direction > 0 ? [network.tails, network.heads] : [network.heads, network.tails];
  const pointOf = (node: number): number => (node < taken.length ? variableCount + network.rows[node] : OUTSIDE);
  const links = new Links();
  network.variables.forEach((j, arc) => {
    for (let c = columns.start[j]; c < columns.start[j + 1]; c++) {
      const row = columns.index[c];
      if (reals[row] !== 1 || columns.value[c] < 0) continue;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        if (rows.value[k] < 0) links.add(rows.index[k], pointOf(tails[arc]), pointOf(heads[arc]), row);
      }
    }
  });
  const demands = new Map(taken.map((amount, node) => [pointOf(node), direction * amount]));
  return { ...links.select(Int32Array.from(links.rows.keys())), demands };
}

/** The right side of a conservation row, or else the coefficient of the binaries that say the node is visited. */
function demandOf(form: NormalForm, row: number): number {
  const { start, index, value } = form.rows;
  for (let k = start[row]; form.rowUpper[row] === 0 && k < start[row + 1]; k++) {
    if (form.isBinary[index[k]]) return -value[k];
  }
  return form.rowUpper[row];
}

export interface Alignment {
  /** Whether the ordering runs against the arcs. */
  readonly isReversed: boolean;
  /** The label of each of its points that a labelled arc touches. */
  readonly labels: ReadonlyMap<number, number>;
}

/** Matches an ordering's points with the labels that its switches have for their ends, where -1 is no label. */
export function align(ordering: Ordering, tailOf: Int32Array, headOf: Int32Array): Alignment | undefined {
  const { switches, tails, heads } = ordering;
  for (const isReversed of [false, true]) {
    const labels = new Map<number, number>();
    const agrees = (point: number, label: number): boolean => {
      const known = labels.get(point);
      if (known === undefined && label !== -1) labels.set(point, label);
      return known === undefined || known === label || label === -1;
    };
    const [from, to] = isReversed ? [headOf, tailOf] : [tailOf, headOf];
    if (switches.every((j, k) => agrees(tails[k], from[j]) && agrees(heads[k], to[j]))) return { isReversed, labels };
  }
  return undefined;
}
