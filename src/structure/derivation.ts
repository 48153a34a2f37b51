// Which variables follow from the decisions, by which rows, and in what order. Definitions and flows are found
// forwards from the decisions. The rest is peeled off backwards from the objective, so no step reads a later one.

import { indicesWhere } from "../model/indices.js";
import type { Pausing } from "../model/pausing.js";
import { findNetworks, type Network } from "./networks.js";
import { isEquality, type NormalForm } from "./normal-form.js";
import { bucket, bucketsOf, Partition } from "./partition.js";

/** A variable that no step derives: a decision, a fixed variable, or one that the rows do not settle. */
export const UNDERIVED = -1;

/** A variable goes as low (`FLOOR`) or as high (`CEILING`) as its step's rows and its bounds allow. */
export const FLOOR = 0;
export const CEILING = 1;
/** The variables make the step's one equality hold. There are several only if they are slacks, in no other row. */
export const DEFINITION = 2;
/** The least values that meet the step's rows. Each row has one of them, or two with opposite coefficients. */
export const POTENTIALS = 3;
/** The step's rows are the conservation rows of a network, and those that bound one of its arcs. */
export const FLOW = 4;

export interface Derivation {
  /** Of each step, in dependency order: a step reads only underived variables and those of earlier steps. */
  readonly kinds: Uint8Array;
  /** The step that derives each variable, or `UNDERIVED`. */
  readonly stepOfVariable: Int32Array;
  /** The step that reads each row, or -1 for a row that is only checked. */
  readonly stepOfRow: Int32Array;
  /** By step, for those of kind `FLOW`. */
  readonly networks: ReadonlyMap<number, Network>;
  readonly derivedCount: number;
}

/** Derives what it can without touching the variables marked in `isDecision`. */
export function* findDerivation(form: NormalForm, isDecision: Uint8Array): Pausing<Derivation> {
  const peeler = new Peeler(form, isDecision);
  yield;
  peeler.defineForwards();
  peeler.takeFlows();
  yield;
  peeler.startBackwards();
  peeler.peelSinks();
  yield;
  peeler.takePotentials();
  yield;
  peeler.peelTheRest();
  return peeler.result();
}

class Peeler {
  private readonly kinds: number[] = [];
  private readonly networks = new Map<number, Network>();
  private readonly stepOfVariable: Int32Array;
  private readonly stepOfRow: Int32Array;
  private forwardSteps = 0;
  /** A decision, fixed, or derived forwards. */
  private readonly isKnown: Uint8Array;
  private readonly unknowns: Int32Array;
  /** A row with a peeled variable, which no step that is peeled later may read. */
  private readonly isClosed: Uint8Array;
  /** The cost, with what a variable passes on through the steps that read it. */
  private readonly pressure: Float64Array;
  /** Of each variable: its open equalities, and its open inequalities with other unknowns, by its sign in them. */
  private readonly equalities: Int32Array;
  private readonly positives: Int32Array;
  private readonly negatives: Int32Array;
  /** Of each row: the unknowns, integer and not, whose cost it holds back. */
  private readonly heldIntegers: Int32Array;
  private readonly heldReals: Int32Array;
  private readonly sinks: number[] = [];

  constructor(
    private readonly form: NormalForm,
    isDecision: Uint8Array,
  ) {
    const { variableCount, rowCount, columns, lower, upper } = form;
    this.stepOfVariable = new Int32Array(variableCount).fill(UNDERIVED);
    this.stepOfRow = new Int32Array(rowCount).fill(-1);
    this.isKnown = new Uint8Array(variableCount);
    this.unknowns = new Int32Array(rowCount);
    this.isClosed = new Uint8Array(rowCount);
    this.pressure = form.cost.slice();
    this.equalities = new Int32Array(variableCount);
    this.positives = new Int32Array(variableCount);
    this.negatives = new Int32Array(variableCount);
    this.heldIntegers = new Int32Array(rowCount);
    this.heldReals = new Int32Array(rowCount);
    for (let j = 0; j < variableCount; j++) {
      if (isDecision[j] || lower[j] === upper[j]) this.isKnown[j] = 1;
      else for (let k = columns.start[j]; k < columns.start[j + 1]; k++) this.unknowns[columns.index[k]]++;
    }
  }

  defineForwards(): void {
    const { form, unknowns, isKnown } = this;
    const { rows, columns } = form;
    const isReady = (row: number): boolean => unknowns[row] === 1 && isEquality(form, row);
    const ready = Array.from(indicesWhere(form.rowCount, isReady));
    for (const row of ready) {
      if (unknowns[row] !== 1) continue;
      let k = rows.start[row];
      while (isKnown[rows.index[k]]) k++;
      const j = rows.index[k];
      this.stepOfRow[row] = this.kinds.push(DEFINITION) - 1;
      this.makeKnown(j);
      for (k = columns.start[j]; k < columns.start[j + 1]; k++)
        if (isReady(columns.index[k])) ready.push(columns.index[k]);
    }
  }

  takeFlows(): void {
    const { start, index } = this.form.columns;
    for (const network of findNetworks(this.form, this.isKnown, this.unknowns)) {
      const step = this.kinds.push(FLOW) - 1;
      this.networks.set(step, network);
      for (const row of network.rows) this.stepOfRow[row] = step;
      for (const j of network.variables) {
        for (let k = start[j]; k < start[j + 1]; k++)
          if (this.unknowns[index[k]] === 1) this.stepOfRow[index[k]] = step;
      }
    }
    for (const [step, { variables }] of this.networks) for (const j of variables) this.makeKnown(j, step);
  }

  private makeKnown(j: number, step = this.kinds.length - 1): void {
    const { start, index } = this.form.columns;
    this.stepOfVariable[j] = step;
    this.isKnown[j] = 1;
    for (let k = start[j]; k < start[j + 1]; k++) this.unknowns[index[k]]--;
  }

  startBackwards(): void {
    const { form } = this;
    const { start, index, value } = form.columns;
    this.forwardSteps = this.kinds.length;
    for (let j = 0; j < form.variableCount; j++) {
      if (this.isKnown[j]) continue;
      const held = form.isInteger[j] ? this.heldIntegers : this.heldReals;
      for (let k = start[j]; k < start[j + 1]; k++) {
        this.count(j, index[k], value[k], 1);
        if (form.cost[j] * value[k] < 0) held[index[k]]++;
      }
    }
    for (const j of this.openByRowCount()) if (this.isSink(j)) this.sinks.push(j);
  }

  /** Where an equality could define several variables, or variables hold each other, the one in fewest rows yields. */
  private openByRowCount(): Int32Array {
    const { start } = this.form.columns;
    const lengths = new Int32Array(this.form.variableCount);
    for (let j = 0; j < lengths.length; j++) lengths[j] = this.isOpen(j) ? start[j + 1] - start[j] : -1;
    return bucketsOf(lengths, this.form.rowCount + 1).items;
  }

  private count(j: number, row: number, coefficient: number, change: number): void {
    if (isEquality(this.form, row)) this.equalities[j] += change;
    else if (this.unknowns[row] > 1) (coefficient > 0 ? this.positives : this.negatives)[j] += change;
  }

  private isOpen(j: number): boolean {
    return !this.isKnown[j] && this.stepOfVariable[j] === UNDERIVED;
  }

  /** Whether no other unknown may need `j` to be derived first. */
  private isSink(j: number): boolean {
    if (this.equalities[j] > 0) return this.equalities[j] === 1 && this.positives[j] + this.negatives[j] === 0;
    return (this.pressure[j] < 0 ? this.negatives : this.positives)[j] === 0;
  }

  peelSinks(): void {
    for (let next = 0; next < this.sinks.length; next++) {
      const j = this.sinks[next];
      if (this.isOpen(j) && this.isSink(j)) this.peel(j);
    }
    this.sinks.length = 0;
  }

  /** Derives those that are not sinks, as a product is not while rows hold it below its factors. */
  peelTheRest(): void {
    for (const j of this.openByRowCount()) {
      if (this.isOpen(j) && (this.equalities[j] === 0 || this.isSink(j))) this.peel(j);
      this.peelSinks();
    }
  }

  private peel(j: number): void {
    if (this.equalities[j] > 0) this.peelDefinition(j);
    else this.peelEnvelope(j);
  }

  private peelDefinition(j: number): void {
    const { rows, columns, isBinary } = this.form;
    if (isBinary[j]) return;
    let entry = columns.start[j];
    while (this.isClosed[columns.index[entry]] || !isEquality(this.form, columns.index[entry])) entry++;
    const row = columns.index[entry];
    const step = this.kinds.push(DEFINITION) - 1;
    const isSlack = (i: number): boolean => !isBinary[i] && columns.start[i + 1] - columns.start[i] === 1;
    this.stepOfRow[row] = step;
    this.stepOfVariable[j] = step;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const i = rows.index[k];
      if (!this.isOpen(i)) continue;
      if (isSlack(j) && isSlack(i)) this.stepOfVariable[i] = step;
      else this.pressure[i] -= (this.pressure[j] * rows.value[k]) / columns.value[entry];
    }
    this.closeRowsOf(j);
  }

  private peelEnvelope(j: number): void {
    const { form, pressure } = this;
    const { rows, columns } = form;
    const sign = pressure[j] < 0 ? 1 : -1;
    const own = form.cost[j] * sign < 0 ? 1 : 0;
    let holders = 0;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const row = columns.index[k];
      if (isEquality(form, row) && form.isBinary[j]) return;
      if (isEquality(form, row) || columns.value[k] * sign < 0) continue;
      const rivals = this.heldReals[row] + (form.isInteger[j] ? this.heldIntegers[row] : 0) - own;
      if (this.isClosed[row] || rivals > 0) return;
      if (form.isBinary[j] && form.cost[j] === 0 && this.unknowns[row] > 1) return;
      holders++;
    }
    if (holders === 0) return;
    const step = this.kinds.push(sign < 0 ? FLOOR : CEILING) - 1;
    this.stepOfVariable[j] = step;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const row = columns.index[k];
      if (isEquality(form, row) || columns.value[k] * sign < 0) continue;
      this.stepOfRow[row] = step;
      for (let e = rows.start[row]; e < rows.start[row + 1]; e++) {
        if (pressure[rows.index[e]] === 0 && pressure[j] !== 0) pressure[rows.index[e]] = rows.value[e];
      }
    }
    this.closeRowsOf(j);
  }

  private closeRowsOf(j: number): void {
    const { rows, columns } = this.form;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const row = columns.index[k];
      if (this.isClosed[row]) continue;
      this.isClosed[row] = 1;
      if (this.unknowns[row] < 2) continue;
      for (let e = rows.start[row]; e < rows.start[row + 1]; e++) {
        const i = rows.index[e];
        if (!this.isOpen(i)) continue;
        const wasSink = this.isSink(i);
        this.count(i, row, rows.value[e], -1);
        if (!wasSink && this.isSink(i)) this.sinks.push(i);
      }
    }
  }

  /** One step for each set of variables that rows of differences connect. */
  takePotentials(): void {
    const { form } = this;
    const { start, index, value } = form.rows;
    const sets = new Partition(form.variableCount);
    const isPotential = new Uint8Array(form.variableCount);
    const heads = new Int32Array(form.rowCount).fill(-1);
    for (let row = 0; row < form.rowCount; row++) {
      if (this.isClosed[row] || this.unknowns[row] === 0) continue;
      let first = -1;
      let last = -1;
      let count = 0;
      for (let k = start[row]; k < start[row + 1] && count < 3; k++) {
        if (form.isBinary[index[k]] || !this.isOpen(index[k])) continue;
        if (count++ === 0) first = k;
        last = k;
      }
      if (count === 1 && value[first] < 0) heads[row] = index[first];
      if (count !== 2 || value[first] !== -value[last]) continue;
      heads[row] = index[first];
      sets.join(index[first], index[last]);
      isPotential[index[first]] = isPotential[index[last]] = 1;
    }
    const roots = new Int32Array(form.variableCount);
    for (let j = 0; j < roots.length; j++) roots[j] = isPotential[j] ? sets.find(j) : -1;
    const members = bucketsOf(roots, roots.length);
    for (let root = 0; root < roots.length; root++) {
      if (roots[root] !== root) continue;
      const step = this.kinds.push(POTENTIALS) - 1;
      for (const j of bucket(members, root)) this.stepOfVariable[j] = step;
    }
    for (let row = 0; row < form.rowCount; row++) {
      if (heads[row] >= 0 && isPotential[heads[row]]) this.stepOfRow[row] = this.stepOfVariable[heads[row]];
    }
    for (const j of members.items) this.closeRowsOf(j);
    this.peelSinks();
  }

  result(): Derivation {
    const { forwardSteps, stepOfVariable, stepOfRow, networks } = this;
    const kinds = Uint8Array.from(this.kinds);
    kinds.subarray(forwardSteps).reverse();
    for (const steps of [stepOfVariable, stepOfRow]) {
      for (let k = 0; k < steps.length; k++) {
        if (steps[k] >= forwardSteps) steps[k] = kinds.length - 1 + forwardSteps - steps[k];
      }
    }
    let derivedCount = 0;
    for (let j = 0; j < stepOfVariable.length; j++) if (stepOfVariable[j] !== UNDERIVED) derivedCount++;
    return { kinds, stepOfVariable, stepOfRow, networks, derivedCount };
  }
}
