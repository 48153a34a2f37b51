// Values, row activities and violations that stay in step, and that can be taken back to the last commit.
import type { SparseMatrix } from "../../model/problem.js";
import type { Derivation } from "../../structure/derivation.js";
import type { NormalForm } from "../../structure/normal-form.js";
import { IndexSet } from "../index-set.js";

/** Far below the gate's tolerance, and above the rounding of sums. */
export const SLACK = 1e-8;

/** A step that derives many variables at once. */
export interface Block {
  /** Hears that the activity of one of its rows has changed. */
  touch(row: number): void;
  derive(): void;
}

export abstract class Ledger {
  /** In the normal form's terms. */
  readonly values: Float64Array;
  /** A row of potentials leaves those out of its activity; its `excess` is whole. */
  readonly activity: Float64Array;
  /** By how much each row is violated; 0 if it holds. */
  readonly excess: Float64Array;
  readonly violated: IndexSet;
  /** Starts at one over each row's mean coefficient. Change it through `setWeight`. */
  readonly weights: Float64Array;
  objective = 0.5;
  /** The weighted sum of the excesses. */
  violation = 0.5;
  work = 0.5;
  /** Since the last commit. */
  readonly changedVariables: IndexSet;
  readonly changedRows: IndexSet;
  protected readonly committedValues: Float64Array;
  protected readonly committedActivity: Float64Array;
  protected readonly committedExcess: Float64Array;
  protected committedObjective = 0.5;

  /** `readers` are the columns, without the entries that activities leave out. */
  constructor(
    readonly form: NormalForm,
    readonly derivation: Derivation,
    protected readonly readers: SparseMatrix,
  ) {
    const { variableCount, rowCount, rows } = form;
    this.values = new Float64Array(variableCount);
    this.committedValues = new Float64Array(variableCount);
    this.changedVariables = new IndexSet(variableCount);
    this.activity = new Float64Array(rowCount);
    this.committedActivity = new Float64Array(rowCount);
    this.excess = new Float64Array(rowCount);
    this.committedExcess = new Float64Array(rowCount);
    this.changedRows = new IndexSet(rowCount);
    this.violated = new IndexSet(rowCount);
    this.weights = new Float64Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      let sum = 0;
      let count = 0;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        // Beside a real variable, a binary's coefficient is a big M and says nothing of the row's unit.
        if (form.isBinary[rows.index[k]] && rows.start[row + 1] - rows.start[row] <= 5) continue;
        sum += Math.abs(rows.value[k]);
        count++;
      }
      this.weights[row] = count > 0 ? count / sum : 1;
    }
  }

  get isFeasible(): boolean {
    return this.violated.size === 0;
  }

  /** The value must be within the variable's bounds. */
  abstract set(j: number, value: number): void;

  setWeight(row: number, weight: number): void {
    this.violation += (weight - this.weights[row]) * this.excess[row];
    this.weights[row] = weight;
  }

  setExcess(row: number, amount: number): void {
    const excess = amount > SLACK ? amount : 0;
    if (excess === this.excess[row]) return;
    this.remember(row);
    this.violation += this.weights[row] * (excess - this.excess[row]);
    this.excess[row] = excess;
    if (excess > 0) this.violated.add(row);
    else this.violated.remove(row);
    if (this.violated.size === 0) this.violation = 0;
  }

  protected remember(row: number): void {
    if (this.changedRows.has(row)) return;
    this.changedRows.add(row);
    this.committedActivity[row] = this.activity[row];
    this.committedExcess[row] = this.excess[row];
  }

  /** Makes the present state the one that `undo` returns to. Settle first. */
  commit(): void {
    this.changedVariables.clear();
    this.changedRows.clear();
    this.committedObjective = this.objective;
  }
}
