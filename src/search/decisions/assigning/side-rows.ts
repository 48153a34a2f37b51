// The few rows that a mechanism leaves over, kept up to date so that its search can refuse to break them.
import { type SparseMatrix, transpose } from "../../../model/problem.js";
import { lengthOf } from "../../../structure/choices.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { SLACK } from "../ledger.js";
import type { Effort } from "./stepped-search.js";

export class SideRows {
  readonly count: number;
  /** The sum of the rows' excesses, each in units of its largest coefficient; exactly 0 when all hold. */
  violation = 0.5;
  private readonly columns: SparseMatrix;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly weights: Float64Array;
  private readonly activity: Float64Array;
  private violatedCount = 0;

  constructor(
    form: NormalForm,
    rows: Int32Array,
    private readonly effort: Effort,
  ) {
    this.count = rows.length;
    const start = new Int32Array(rows.length + 1);
    for (const [k, row] of rows.entries()) start[k + 1] = start[k] + lengthOf(form.rows, row);
    const index = new Int32Array(start[rows.length]);
    const value = new Float64Array(index.length);
    this.weights = new Float64Array(rows.length).fill(1);
    for (const [k, row] of rows.entries()) {
      for (let entry = form.rows.start[row], slot = start[k]; slot < start[k + 1]; entry++, slot++) {
        index[slot] = form.rows.index[entry];
        value[slot] = form.rows.value[entry];
        this.weights[k] = Math.min(this.weights[k], 1 / Math.abs(value[slot]));
      }
    }
    this.columns = transpose({ start, index, value }, form.variableCount);
    this.lower = Float64Array.from(rows, (row) => form.rowLower[row]);
    this.upper = Float64Array.from(rows, (row) => form.rowUpper[row]);
    this.activity = new Float64Array(rows.length);
    this.violation = 0;
  }

  has(variable: number): boolean {
    return lengthOf(this.columns, variable) > 0;
  }

  load(values: Float64Array): void {
    this.activity.fill(0);
    this.violation = 0;
    this.violatedCount = 0;
    if (this.count === 0) return;
    for (let row = 0; row < this.count; row++) this.account(row, 1);
    for (let j = 0; j < values.length; j++) if (values[j] !== 0) this.change(j, values[j]);
    this.effort.work += values.length;
  }

  change(variable: number, amount: number): void {
    const { start, index, value } = this.columns;
    for (let k = start[variable]; k < start[variable + 1]; k++) {
      this.account(index[k], -1);
      this.activity[index[k]] += value[k] * amount;
      this.account(index[k], 1);
      this.effort.work += 4;
    }
  }

  private account(row: number, sign: number): void {
    const excess = Math.max(this.activity[row] - this.upper[row], this.lower[row] - this.activity[row]);
    if (excess <= SLACK) return;
    this.violatedCount += sign;
    this.violation = this.violatedCount === 0 ? 0 : this.violation + sign * excess * this.weights[row];
  }
}
