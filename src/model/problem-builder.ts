import { EntryList } from "./entry-list.js";
import { grown } from "./grow.js";
import { LogicBuilder } from "./logic-builder.js";
import type { Problem } from "./problem.js";
import { sharedFloat64, sharedUint8 } from "./shared-arrays.js";

/** A bound this large is no bound. */
export const INFINITE_BOUND = 1e30;

/** An integer's bound this close to a whole number is that number: 2.9999999 was meant as 3. */
const WHOLE_TOLERANCE = 1e-6;

/**
 * Collects variables, rows and entries in any order. It checks nothing: callers know how to name a fault.
 * The arrays may be written to directly, but are replaced as they grow, so never keep one across an `add`.
 */
export class ProblemBuilder {
  variableCount = 0;
  rowCount = 0;
  /** The objective's constant and `cost` are in the user's sense. */
  offset = 0;
  cost = new Float64Array(16);
  lower = new Float64Array(16);
  upper = new Float64Array(16);
  isInteger = new Uint8Array(16);
  rowLower = new Float64Array(16);
  rowUpper = new Float64Array(16);
  readonly logic = new LogicBuilder();
  private readonly entries = new EntryList();

  /** Entries added so far, repeats included. */
  get entryCount(): number {
    return this.entries.count;
  }

  /** Makes room for this many in all. Growing step by step costs a small model more than filling it does. */
  reserveVariables(count: number): void {
    if (count <= this.cost.length) return;
    this.cost = grown(this.cost, count);
    this.lower = grown(this.lower, count);
    this.upper = grown(this.upper, count);
    this.isInteger = grown(this.isInteger, count);
  }

  reserveRows(count: number): void {
    if (count <= this.rowLower.length) return;
    this.rowLower = grown(this.rowLower, count);
    this.rowUpper = grown(this.rowUpper, count);
  }

  addVariable(lower: number, upper: number, cost: number, isInteger: boolean): number {
    const variable = this.variableCount++;
    if (variable === this.cost.length) this.reserveVariables(variable + 1);
    this.cost[variable] = cost;
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    this.isInteger[variable] = isInteger ? 1 : 0;
    return variable;
  }

  addRow(lower: number, upper: number): number {
    const row = this.rowCount++;
    if (row === this.rowLower.length) this.reserveRows(row + 1);
    this.rowLower[row] = lower;
    this.rowUpper[row] = upper;
    return row;
  }

  /** Repeated entries add up, and zeros are dropped. The row and the variable must exist by the time of `build`. */
  addEntry(row: number, variable: number, value: number): void {
    if (value !== 0) this.entries.add(row, variable, value);
  }

  /** Gives back the memory of the entries, for a caller that will not build again. */
  release(): void {
    this.entries.release();
  }

  /** Negates the objective when `maximize`, and rounds integer bounds inward. The builder stays usable. */
  build(maximize = false): Problem {
    const { variableCount, rowCount } = this;
    const sign = maximize ? -1 : 1;
    const lower = sharedCopy(this.lower, variableCount, 1);
    const upper = sharedCopy(this.upper, variableCount, 1);
    const isInteger = sharedUint8(variableCount);
    isInteger.set(this.isInteger.subarray(0, variableCount));
    for (let j = 0; j < variableCount; j++) {
      if (!isInteger[j]) continue;
      if (!Number.isInteger(lower[j])) lower[j] = Math.ceil(lower[j] - WHOLE_TOLERANCE) + 0;
      if (!Number.isInteger(upper[j])) upper[j] = Math.floor(upper[j] + WHOLE_TOLERANCE);
    }
    const { columns, rows } = this.entries.compress(rowCount, variableCount);
    return {
      variableCount,
      rowCount,
      cost: sharedCopy(this.cost, variableCount, sign),
      offset: sign * this.offset + 0,
      lower,
      upper,
      isInteger,
      rowLower: sharedCopy(this.rowLower, rowCount, 1),
      rowUpper: sharedCopy(this.rowUpper, rowCount, 1),
      columns,
      rows,
      logic: this.logic.build(variableCount, rowCount),
    };
  }
}

function sharedCopy(source: Float64Array, length: number, sign: number): Float64Array {
  const copy = sharedFloat64(length);
  // Adding 0 turns -0 into 0.
  for (let k = 0; k < length; k++) copy[k] = sign * source[k] + 0;
  return copy;
}
