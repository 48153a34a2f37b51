// What keeps subtours out of a routing model: potentials or a flow, which binaries switch between pairs of points.
import { grown } from "../../model/grow.js";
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

/** A growing list of links, four numbers each. */
class Links {
  count = 0;
  numbers = new Int32Array(64);

  add(variable: number, tail: number, head: number, row: number): void {
    const at = 4 * this.count++;
    if (at === this.numbers.length) this.numbers = grown(this.numbers, at + 4);
    this.numbers[at] = variable;
    this.numbers[at + 1] = tail;
    this.numbers[at + 2] = head;
    this.numbers[at + 3] = row;
  }

  /** All of them, unless some are named. */
  select(links?: Int32Array): Ordering {
    const [switches, tails, heads, rows] = [0, 1, 2, 3].map((field) => {
      const column = new Int32Array(links?.length ?? this.count);
      for (let k = 0; k < column.length; k++) column[k] = this.numbers[4 * (links ? links[k] : k) + field];
      return column;
    });
    return { switches, tails, heads, rows };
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
  return links.count < FEWEST_LINKS ? [] : connectedParts(links, form.variableCount);
}

function connectedParts(links: Links, variableCount: number): Ordering[] {
  const { numbers, count } = links;
  const sets = new Partition(variableCount);
  const roots = new Int32Array(count);
  for (let k = 0; k < count; k++) sets.join(numbers[4 * k + 1], numbers[4 * k + 2]);
  for (let k = 0; k < count; k++) roots[k] = sets.find(numbers[4 * k + 1]);
  const bySet = bucketsOf(roots, variableCount);
  const orderings: Ordering[] = [];
  for (let root = 0; root < variableCount; root++) {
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
  return { ...links.select(), demands };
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

/** Matches orderings' points with the labels that their switches have for their ends, where -1 is no label. */
export class Aligner {
  /** By point, shifted so that the outside has a place. */
  private readonly known: Int32Array;
  private labels = new Map<number, number>();

  constructor(
    form: NormalForm,
    private readonly tailOf: Int32Array,
    private readonly headOf: Int32Array,
  ) {
    this.known = new Int32Array(form.variableCount + form.rowCount - OUTSIDE).fill(-1);
  }

  align({ switches, tails, heads }: Ordering): Alignment | undefined {
    for (const isReversed of [false, true]) {
      const [from, to] = isReversed ? [this.headOf, this.tailOf] : [this.tailOf, this.headOf];
      this.labels = new Map();
      const agrees = this.match(switches, tails, from) && this.match(switches, heads, to);
      for (const point of this.labels.keys()) this.known[point - OUTSIDE] = -1;
      if (agrees) return { isReversed, labels: this.labels };
    }
    return undefined;
  }

  private match(switches: Int32Array, points: Int32Array, labelOf: Int32Array): boolean {
    const { known } = this;
    for (let k = 0; k < switches.length; k++) {
      const label = labelOf[switches[k]];
      if (label === -1 || known[points[k] - OUTSIDE] === label) continue;
      if (known[points[k] - OUTSIDE] !== -1) return false;
      known[points[k] - OUTSIDE] = label;
      this.labels.set(points[k], label);
    }
    return true;
  }
}
