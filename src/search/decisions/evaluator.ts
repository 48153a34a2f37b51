// Keeps the derived variables, every row and the objective up to date as decisions change.
// A move is: `set` some decisions, `settle`, read `objective` and `violation`, then `commit` or `undo`.
import { clamp, objectiveOf, type SparseMatrix, sizeOf } from "../../model/problem.js";
import { DEFINITION, type Derivation, FLOOR, POTENTIALS } from "../../structure/derivation.js";
import { type NormalForm, translated } from "../../structure/normal-form.js";
import { type Buckets, bucket, bucketsOf } from "../../structure/partition.js";
import { FlowBlock } from "./flow-block.js";
import { type Block, Ledger, SLACK } from "./ledger.js";
import { PotentialBlock } from "./potential-block.js";
import { StepQueue } from "./step-queue.js";

export class Evaluator extends Ledger {
  private readonly kinds: Uint8Array;
  private readonly stepOfRow: Int32Array;
  private readonly stepOfVariable: Int32Array;
  private readonly variablesOf: Buckets;
  private readonly rowsOf: Buckets;
  private readonly blocks: (Block | undefined)[];
  private readonly queue: StepQueue;
  /** In a row that an envelope reads, the envelope's coefficient. */
  private readonly pivots: Float64Array;

  /** Starts with every underived variable as near zero as its bounds allow. */
  constructor(form: NormalForm, derivation: Derivation) {
    super(form, derivation, readersOf(form, derivation));
    const { kinds, stepOfRow, stepOfVariable, networks } = derivation;
    this.kinds = kinds;
    this.stepOfRow = stepOfRow;
    this.stepOfVariable = stepOfVariable;
    this.variablesOf = bucketsOf(stepOfVariable, kinds.length);
    this.rowsOf = bucketsOf(stepOfRow, kinds.length);
    this.queue = new StepQueue(kinds.length);
    this.pivots = new Float64Array(form.rowCount);
    const { start, index, value } = form.columns;
    for (const j of this.variablesOf.items) {
      for (let k = start[j]; k < start[j + 1]; k++) {
        if (stepOfRow[index[k]] === stepOfVariable[j]) this.pivots[index[k]] = value[k];
      }
    }
    const places = { ofRow: new Int32Array(form.rowCount), ofVariable: new Int32Array(form.variableCount) };
    this.blocks = Array.from(kinds, (kind, step) => {
      const network = networks.get(step);
      if (network) return new FlowBlock(this, network, bucket(this.rowsOf, step), places.ofRow);
      if (kind !== POTENTIALS) return undefined;
      return new PotentialBlock(this, bucket(this.variablesOf, step), bucket(this.rowsOf, step), places);
    });
    this.load(this.values);
  }

  /** Takes the underived variables from `values` (in the normal form's terms), computes the rest afresh, and commits. */
  load(values: Float64Array): void {
    const { form, activity, stepOfRow } = this;
    const { start, index, value } = this.readers;
    activity.fill(0);
    for (let j = 0; j < form.variableCount; j++) {
      const given = this.stepOfVariable[j] >= 0 ? 0 : form.isInteger[j] ? Math.round(values[j]) + 0 : values[j];
      const x = clamp(given, form.lower[j], form.upper[j]);
      this.values[j] = x;
      if (x !== 0) for (let k = start[j]; k < start[j + 1]; k++) activity[index[k]] += value[k] * x;
    }
    this.excess.fill(0);
    this.violated.clear();
    this.violation = 0;
    for (let row = 0; row < form.rowCount; row++) {
      const step = stepOfRow[row];
      if (step >= 0) this.blocks[step]?.touch(row);
      if (step < 0 || this.kinds[step] !== POTENTIALS) this.check(row);
    }
    for (let step = 0; step < this.kinds.length; step++) this.queue.add(step);
    this.settle();
    this.objective = objectiveOf(form, this.values);
    this.work += sizeOf(form);
    this.commit();
  }

  /** All variables in the user's terms, computed afresh so that no rounding of past moves is in them. Commits. */
  solution(): Float64Array {
    this.load(this.values);
    return translated(this.form, this.values);
  }

  set(j: number, x: number): void {
    const { values, activity, stepOfRow, kinds } = this;
    const change = x - values[j];
    if (change === 0) return;
    if (!this.changedVariables.has(j)) {
      this.changedVariables.add(j);
      this.committedValues[j] = values[j];
    }
    values[j] = x;
    this.objective += this.form.cost[j] * change;
    const { start, index, value } = this.readers;
    const own = this.stepOfVariable[j];
    const end = start[j + 1];
    this.work += 4 + 3 * (end - start[j]);
    for (let k = start[j]; k < end; k++) {
      const row = index[k];
      const step = stepOfRow[row];
      const before = activity[row];
      this.remember(row);
      const after = before + value[k] * change;
      // What is left when a big M goes out again is rounding.
      activity[row] = Math.abs(after) < 1e-14 * Math.abs(before) ? 0 : after;
      if (step < 0 || kinds[step] !== POTENTIALS) this.check(row);
      if (step < 0 || step === own) continue;
      if (kinds[step] > DEFINITION) this.blocks[step]?.touch(row);
      else if (kinds[step] !== DEFINITION && !this.mayMoveEnvelope(step, row, before)) continue;
      this.queue.add(step);
    }
  }

  /** Only a row that is now violated, or that has stopped holding the envelope off its bound, can move it. */
  private mayMoveEnvelope(step: number, row: number, before: number): boolean {
    if (this.excess[row] > 0) return true;
    const { lower, upper, rowUpper, isInteger } = this.form;
    const j = this.variablesOf.items[this.variablesOf.start[step]];
    if (this.activity[row] > before || this.values[j] === (this.kinds[step] === FLOOR ? lower[j] : upper[j]))
      return false;
    return rowUpper[row] - before < (isInteger[j] ? Math.abs(this.pivots[row]) : 0) + 100 * SLACK;
  }

  private check(row: number): void {
    const { rowLower, rowUpper } = this.form;
    const activity = this.activity[row];
    this.setExcess(row, activity > rowUpper[row] ? activity - rowUpper[row] : rowLower[row] - activity);
  }

  /** Brings the derived variables up to date. */
  settle(): void {
    while (this.queue.size > 0) {
      const step = this.queue.takeFirst();
      const kind = this.kinds[step];
      if (kind < DEFINITION) this.deriveEnvelope(step, kind === FLOOR ? 1 : -1);
      else if (kind === DEFINITION) this.deriveDefinition(step);
      else this.blocks[step]?.derive();
    }
  }

  /** Works on `sign` times the variable, which is to be as small as it can. */
  private deriveEnvelope(step: number, sign: number): void {
    const { lower, upper, rowUpper, isInteger } = this.form;
    const { start, items } = this.rowsOf;
    const j = this.variablesOf.items[this.variablesOf.start[step]];
    let rise = -Infinity;
    for (let k = start[step]; k < start[step + 1]; k++) {
      const row = items[k];
      const needed = (this.activity[row] - rowUpper[row]) / Math.abs(this.pivots[row]);
      if (needed > rise) rise = needed;
    }
    this.work += 4 + start[step + 1] - start[step];
    if (isInteger[j]) rise = Math.ceil(rise - 1e-12);
    this.set(j, clamp(this.values[j] + sign * rise, lower[j], upper[j]));
  }

  /** Slacks start at zero or their nearest bound. Then the one that closes the gap most cheaply moves, and so on. */
  private deriveDefinition(step: number): void {
    const { lower, upper, rowUpper, cost, isInteger, columns } = this.form;
    const { start, items } = this.variablesOf;
    const { values } = this;
    const row = this.rowsOf.items[this.rowsOf.start[step]];
    const count = start[step + 1] - start[step];
    for (let k = start[step]; count > 1 && k < start[step + 1]; k++) {
      this.set(items[k], clamp(0, lower[items[k]], upper[items[k]]));
    }
    for (let round = 0; round < count; round++) {
      const gap = rowUpper[row] - this.activity[row];
      let chosen = -1;
      let chosenChange = 0;
      for (let k = start[step]; k < start[step + 1] && gap !== 0; k++) {
        const j = items[k];
        const change = gap / (count > 1 ? columns.value[columns.start[j]] : this.pivots[row]);
        if (values[j] === (change > 0 ? upper[j] : lower[j])) continue;
        if (chosen >= 0 && cost[j] * change >= cost[chosen] * chosenChange) continue;
        chosen = j;
        chosenChange = change;
      }
      this.work += 4 + count;
      if (chosen < 0) return;
      const x = values[chosen] + chosenChange;
      this.set(chosen, clamp(isInteger[chosen] ? Math.round(x) + 0 : x, lower[chosen], upper[chosen]));
    }
  }

  /** Returns to the last commit, settled or not. */
  undo(): void {
    const { changedVariables, changedRows } = this;
    for (let k = 0; k < changedVariables.size; k++) {
      const j = changedVariables.members[k];
      this.values[j] = this.committedValues[j];
    }
    for (let k = 0; k < changedRows.size; k++) {
      const row = changedRows.members[k];
      const step = this.stepOfRow[row];
      this.activity[row] = this.committedActivity[row];
      this.setExcess(row, this.committedExcess[row]);
      if (step >= 0 && this.kinds[step] > DEFINITION) this.blocks[step]?.touch(row);
    }
    this.work += changedVariables.size + 2 * changedRows.size;
    this.objective = this.committedObjective;
    while (this.queue.size > 0) this.queue.takeFirst();
    this.commit();
  }
}

/** A potential is in as many rows as there are nodes, nearly all switched off. Its block reads those that are on. */
function readersOf(form: NormalForm, { kinds, stepOfRow, stepOfVariable }: Derivation): SparseMatrix {
  const { columns, variableCount } = form;
  if (!kinds.includes(POTENTIALS)) return columns;
  const start = new Int32Array(variableCount + 1);
  const index = new Int32Array(columns.index.length);
  const value = new Float64Array(columns.index.length);
  let size = 0;
  for (let j = 0; j < variableCount; j++) {
    const step = stepOfVariable[j];
    const isPotential = step >= 0 && kinds[step] === POTENTIALS;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      if (isPotential && stepOfRow[columns.index[k]] === step) continue;
      index[size] = columns.index[k];
      value[size++] = columns.value[k];
    }
    start[j + 1] = size;
  }
  return { start, index, value };
}
