// Tells which binaries are the arcs of routes, between which nodes and for which vehicle. Orderings label the ends
// of some arcs. Degree rows pass those labels on to the others, and an end that stays without one is at the depot.

import { indicesWhere } from "../../model/indices.js";
import type { Pausing } from "../../model/pausing.js";
import { isEquality, type NormalForm } from "../normal-form.js";
import { Partition } from "../partition.js";
import { Aligner, type Ordering, OUTSIDE } from "./orderings.js";

/** In `variables`: no such arc, and an arc that needs no variable, as where routes end anywhere. */
export const MISSING = -1;
export const FREE = -2;

export interface Arcs {
  /** Node 0 stands for every depot. */
  readonly nodeCount: number;
  /** A layer is a full set of arcs: one for each vehicle where arcs have a third index, else one for all. */
  readonly layerCount: number;
  /** The variable of each cell, `(layer * nodeCount + tail) * nodeCount + head`. */
  readonly variables: Int32Array;
  /** The cell of each variable, or -1. */
  readonly cellOf: Int32Array;
  /** The arcs, and their dearer doubles (to another depot), which stay 0. */
  readonly isDecision: Uint8Array;
}

const NONE = -1;
const MIXED = -3;
/** What is known of a point. */
const LEFT = 1;
const ENTERED = 2;
const DEPOT = 4;

export function* findArcs(form: NormalForm, orderings: readonly Ordering[]): Pausing<Arcs | undefined> {
  const { start, index, value } = form.rows;
  const countingRows = indicesWhere(form.rowCount, (row) => {
    for (let k = start[row]; k < start[row + 1]; k++)
      if (!form.isBinary[index[k]] || Math.abs(value[k]) !== 1) return false;
    return true;
  });
  const equalities = countingRows.filter((row) => isEquality(form, row));
  if (equalities.length < 3) return undefined;
  const labels = new Labels(form);
  for (const ordering of orderings) labels.seed(ordering);
  yield;
  for (let pass = 0; pass < 4 && labels.spread(equalities); pass++) yield;
  if (labels.withDegreeRow.size < Math.max(3, 0.7 * labels.familyOf.size)) return undefined;
  if (labels.familyCount > 1) labels.mergeVehicles(countingRows);
  else for (const [own, other] of labels.bothWays()) labels.pairByDiagonal(equalities, own, other);
  const nodeCount = labels.numberNodes(equalities);
  yield;
  return nodeCount > 3 ? tabulate(form, labels, nodeCount, equalities) : undefined;
}

class Labels {
  readonly tailOf: Int32Array;
  readonly headOf: Int32Array;
  /** How many degree rows have each variable. */
  readonly votes: Uint8Array;
  readonly withDegreeRow = new Set<number>();
  /** A family is the points of one ordering and those aligned with it. Vehicles with their own times have one each. */
  readonly familyOf = new Map<number, number>();
  familyCount = 0;
  /** For a binary that says whether a point is visited, that point. */
  private readonly visited = new Map<number, number>();
  private readonly sources: number[] = [];
  private readonly points: Partition;
  private readonly aligner: Aligner;

  constructor(private readonly form: NormalForm) {
    this.tailOf = new Int32Array(form.variableCount).fill(NONE);
    this.headOf = new Int32Array(form.variableCount).fill(NONE);
    this.aligner = new Aligner(form, this.tailOf, this.headOf);
    this.votes = new Uint8Array(form.variableCount);
    this.points = new Partition(form.variableCount + form.rowCount);
  }

  bothWays(): [Int32Array, Int32Array][] {
    return [
      [this.tailOf, this.headOf],
      [this.headOf, this.tailOf],
    ];
  }

  seed(ordering: Ordering): void {
    const { switches, tails, heads, demands } = ordering;
    const { tailOf, headOf } = this;
    if (switches.every((j) => tailOf[j] !== NONE && headOf[j] !== NONE)) return;
    if (switches.some((j) => tailOf[j] !== NONE)) {
      const alignment = this.aligner.align(ordering);
      const [from, to] = alignment?.isReversed ? [headOf, tailOf] : [tailOf, headOf];
      for (let k = 0; alignment && k < switches.length; k++) {
        if (from[switches[k]] === NONE) from[switches[k]] = alignment.labels.get(tails[k]) ?? NONE;
        if (to[switches[k]] === NONE) to[switches[k]] = alignment.labels.get(heads[k]) ?? NONE;
      }
      return;
    }
    for (let k = 0; k < switches.length; k++) {
      tailOf[switches[k]] = tails[k];
      headOf[switches[k]] = heads[k];
    }
    // A binary that leads between several pairs of points is no arc.
    const alignment = this.aligner.align(ordering);
    if (!alignment || alignment.isReversed || [...alignment.labels].some(([point, label]) => point !== label)) {
      for (const j of switches) tailOf[j] = headOf[j] = NONE;
      return;
    }
    for (const point of alignment.labels.keys()) this.familyOf.set(point, this.familyCount);
    this.familyCount++;
    const givers = [...(demands ?? [])].filter(([, demand]) => demand < 0);
    if (givers.length === 1) this.sources.push(givers[0][0]);
  }

  /** The one label that the entries of a row with this sign have, if any has one. */
  private common(row: number, sign: number, labelOf: Int32Array): number {
    const { start, index, value } = this.form.rows;
    let common = NONE;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const label = labelOf[index[k]];
      if (value[k] !== sign || label === NONE || label === common) continue;
      if (common !== NONE) return MIXED;
      common = label;
    }
    return common;
  }

  /** Arcs of one sign in an equality that share one end, and differ in the other, are all the arcs at that end. */
  spread(equalities: Int32Array): boolean {
    const { start, index, value } = this.form.rows;
    let hasChanged = false;
    this.votes.fill(0);
    for (const row of equalities) {
      for (const sign of [1, -1]) {
        const [tail, head] = [this.common(row, sign, this.tailOf), this.common(row, sign, this.headOf)];
        const [point, labelOf] = head === MIXED ? [tail, this.tailOf] : [head, this.headOf];
        if ((tail === MIXED) === (head === MIXED) || point === NONE) continue;
        this.withDegreeRow.add(point);
        for (let k = start[row]; k < start[row + 1]; k++) {
          const j = index[k];
          if (value[k] === sign) {
            hasChanged ||= labelOf[j] === NONE;
            labelOf[j] = point;
            this.votes[j]++;
          } else if (this.tailOf[j] === NONE && this.headOf[j] === NONE) this.visited.set(j, point);
        }
      }
    }
    return hasChanged;
  }

  /** A node whose arcs out need no row, as with an early time window, is the one to which its arcs do not lead. */
  pairByDiagonal(equalities: Int32Array, own: Int32Array, other: Int32Array): void {
    const { start, index } = this.form.rows;
    const nameless = equalities.filter(
      (row) => this.common(row, 1, own) === NONE && this.common(row, 1, other) === MIXED,
    );
    if (nameless.length < 2) return;
    const unpaired = new Set(this.familyOf.keys());
    for (const label of own) unpaired.delete(label);
    for (const row of nameless.filter((row) => this.form.rowUpper[row] === 1)) {
      const members = index.subarray(start[row], start[row + 1]);
      const reached = new Set(members.map((j) => other[j]));
      const candidates = [...unpaired].filter((point) => !reached.has(point));
      if (candidates.length !== 1) continue;
      for (const j of members) own[j] = candidates[0];
      unpaired.delete(candidates[0]);
    }
  }

  /** A row that counts the visits to one point of each family makes those points one node. */
  mergeVehicles(countingRows: Int32Array): void {
    const { start, index, value } = this.form.rows;
    for (const row of countingRows) {
      for (const labelOf of [this.tailOf, this.headOf]) {
        const pointOfFamily = new Map<number | undefined, number>();
        let k = start[row];
        for (; k < start[row + 1] && value[k] === value[start[row]]; k++) {
          const point = labelOf[index[k]] === NONE ? this.visited.get(index[k]) : labelOf[index[k]];
          if (point === undefined || point === OUTSIDE) break;
          if ((pointOfFamily.get(this.familyOf.get(point)) ?? point) !== point) break;
          pointOfFamily.set(this.familyOf.get(point), point);
        }
        if (k < start[row + 1]) continue;
        const [first, ...others] = pointOfFamily.values();
        for (const point of others) this.points.join(point, first);
      }
    }
  }

  /** Turns the labels into nodes. A depot is a point that is only left, only entered, or left more than once. */
  numberNodes(equalities: Int32Array): number {
    const { form, tailOf, headOf, points } = this;
    const roles = new Int32Array(form.variableCount + form.rowCount);
    let hasDepot = false;
    for (let j = 0; j < form.variableCount; j++) {
      if (tailOf[j] === headOf[j]) tailOf[j] = headOf[j] = NONE;
      else if (tailOf[j] < 0 || headOf[j] < 0) hasDepot = true;
      if (tailOf[j] >= 0) roles[points.find(tailOf[j])] |= LEFT;
      if (headOf[j] >= 0) roles[points.find(headOf[j])] |= ENTERED;
    }
    for (const row of equalities.filter((row) => form.rowUpper[row] > 1)) {
      const point = Math.max(this.common(row, 1, tailOf), this.common(row, 1, headOf));
      if (point < 0) continue;
      roles[points.find(point)] |= DEPOT;
      hasDepot = true;
    }
    if (!hasDepot || this.familyCount > 1) for (const point of this.sources) roles[points.find(point)] |= DEPOT;
    let nodeCount = 1;
    const isDepot = this.depotTest(roles, equalities);
    const nodeOf = roles.map((role, point) => (role === 0 || isDepot(point) ? 0 : nodeCount++));
    for (let j = 0; j < form.variableCount; j++) {
      const tail = tailOf[j] < 0 ? 0 : nodeOf[points.find(tailOf[j])];
      const head = headOf[j] < 0 ? 0 : nodeOf[points.find(headOf[j])];
      tailOf[j] = tail === head ? NONE : tail;
      headOf[j] = tail === head ? NONE : head;
    }
    return nodeCount;
  }

  /**
   * A point that is only entered, just once, is a customer if other arcs end at a depot too: narrow windows have left
   * it only the way home, and that arc is fixed. Likewise for one that is only left.
   */
  private depotTest(roles: Int32Array, equalities: Int32Array): (point: number) => boolean {
    const customers = new Set<number>();
    for (const [own, other] of this.familyCount === 1 ? this.bothWays() : []) {
      const role = own === this.tailOf ? LEFT : ENTERED;
      const groups = equalities.filter((row) => this.form.rowUpper[row] === 1);
      const once = new Set(groups.map((row) => this.common(row, 1, own)).filter((point) => roles[point] === role));
      if (once.size === 0) continue;
      const isAtDepot = (point: number): boolean => point < 0 || (roles[point] !== LEFT + ENTERED && !once.has(point));
      if (own.some((point, j) => other[j] >= 0 && isAtDepot(point))) for (const point of once) customers.add(point);
    }
    return (point) => roles[point] !== LEFT + ENTERED && !customers.has(point);
  }
}

/** The layer of each arc. Equalities hold a layer together, but for those that have one arc of several vehicles. */
function findLayers(
  form: NormalForm,
  { tailOf, headOf }: Labels,
  nodeCount: number,
  equalities: Int32Array,
): Int32Array {
  const { start, index } = form.rows;
  const layerOf = new Int32Array(form.variableCount);
  const seenIn = new Int32Array(nodeCount * nodeCount).fill(-1);
  const repeats = (j: number, stamp: number): boolean => {
    if (tailOf[j] <= 0 || headOf[j] <= 0) return false;
    const pair = tailOf[j] * nodeCount + headOf[j];
    if (seenIn[pair] === stamp) return true;
    seenIn[pair] = stamp;
    return false;
  };
  if (!tailOf.some((_, j) => repeats(j, form.rowCount))) return layerOf;
  const sets = new Partition(form.variableCount);
  for (const row of equalities) {
    const members = index.subarray(start[row], start[row + 1]);
    if (!members.some((j) => tailOf[j] > 0 && headOf[j] > 0) || members.some((j) => repeats(j, row))) continue;
    for (const j of members) sets.join(j, members[0]);
  }
  const layers = new Map<number, number>();
  for (let j = 0; j < form.variableCount; j++) {
    if (tailOf[j] === NONE) continue;
    layerOf[j] = layers.get(sets.find(j)) ?? layers.size;
    layers.set(sets.find(j), layerOf[j]);
  }
  return layerOf;
}

function tabulate(form: NormalForm, labels: Labels, nodeCount: number, equalities: Int32Array): Arcs | undefined {
  const { tailOf, headOf, votes } = labels;
  const mostCells = 2 ** 20 + 16 * form.variableCount;
  if (nodeCount * nodeCount > mostCells) return undefined;
  const layerOf = findLayers(form, labels, nodeCount, equalities);
  const layerCount = 1 + layerOf.reduce((most, layer) => Math.max(most, layer), 0);
  if (layerCount * nodeCount * nodeCount > mostCells) return undefined;
  const variables = new Int32Array(layerCount * nodeCount * nodeCount).fill(MISSING);
  const cellOf = new Int32Array(form.variableCount).fill(-1);
  for (let j = 0; j < form.variableCount; j++) {
    if (tailOf[j] === NONE) continue;
    cellOf[j] = (layerOf[j] * nodeCount + tailOf[j]) * nodeCount + headOf[j];
    const rival = variables[cellOf[j]];
    if (rival < 0 || (votes[j] - votes[rival] || form.cost[rival] - form.cost[j]) > 0) variables[cellOf[j]] = j;
  }
  // A double in fewer degree rows is no arc: it says that its node is left out.
  const isDecision = new Uint8Array(form.variableCount);
  for (let j = 0; j < form.variableCount; j++) {
    if (cellOf[j] < 0) continue;
    if (votes[j] === votes[variables[cellOf[j]]]) isDecision[j] = 1;
    if (variables[cellOf[j]] !== j) cellOf[j] = -1;
  }
  if (layerCount === 1) freeFixedArcs(variables, nodeCount);
  for (let corner = 0; corner < variables.length; corner += nodeCount * nodeCount) {
    for (const stride of [1, nodeCount]) {
      const cells = Array.from({ length: nodeCount - 1 }, (_, k) => corner + (k + 1) * stride);
      if (cells.every((cell) => variables[cell] === MISSING)) for (const cell of cells) variables[cell] = FREE;
    }
    variables[corner] = FREE;
  }
  return { nodeCount, layerCount, variables, cellOf, isDecision };
}

/** A customer with no arc out, or none in, has a fixed one at the depot. */
function freeFixedArcs(variables: Int32Array, nodeCount: number): void {
  for (const [own, other] of [
    [nodeCount, 1],
    [1, nodeCount],
  ]) {
    for (let node = 1; node < nodeCount; node++) {
      let end = 0;
      while (end < nodeCount && variables[node * own + end * other] === MISSING) end++;
      if (end === nodeCount) variables[node * own] = FREE;
    }
  }
}
