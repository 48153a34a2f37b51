// The problem while it is being reduced. Variables and rows keep their original indices: a reduction changes
// bounds and costs in place and marks what goes, and `sweep` then rebuilds the matrix without it.
// Round-off is accounted for: some best solution meets every row to within that row's `sideError`.
import { clamp, type Problem, type SparseMatrix, transpose } from "../model/problem.js";
import { PRIVATE } from "../model/shared-arrays.js";
import { ActivityRange } from "./activity-range.js";
import { AccurateSum, EPSILON, roundedDown, roundedUp } from "./round-off.js";
import { RowRoom } from "./row-room.js";
import { UndoLog } from "./undo.js";

// What a sweep does with a variable's entries, other than delete them.
const STAYS = 1;
const SHIFTS = 2;

/** A row to be added. */
export interface NewRow {
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

export class Workspace implements Problem {
  readonly variableCount: number;
  rowCount: number;
  readonly cost: Float64Array;
  offset: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isInteger: Uint8Array;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  columns: SparseMatrix;
  rows: SparseMatrix;

  /** For any reduction to measure a row with. */
  readonly range = new ActivityRange();
  readonly room = new RowRoom();
  sideError: Float64Array;
  /** The most that `sideError` reaches, well within the tolerance. Any more is spent on widening the row. */
  readonly allowedError: number;
  readonly log: UndoLog;
  readonly isRemoved: Uint8Array;
  isInfeasible = false;
  /** Some variable can improve the objective for ever without breaking a row. */
  hasRay = false;
  /** Counts reductions, to tell when a round has stopped paying. */
  changes = 0;
  work = 0;
  /** Whether the matrix still holds something that was removed. */
  needsSweep = false;

  private readonly sum = new AccurateSum();
  private readonly offsetSum = new AccurateSum();

  constructor(
    problem: Problem,
    readonly tolerance: number,
  ) {
    this.variableCount = problem.variableCount;
    this.rowCount = problem.rowCount;
    this.cost = problem.cost.slice();
    this.offset = problem.offset;
    this.lower = problem.lower.slice();
    this.upper = problem.upper.slice();
    this.isInteger = problem.isInteger.slice();
    this.rowLower = problem.rowLower.slice();
    this.rowUpper = problem.rowUpper.slice();
    this.columns = problem.columns;
    this.rows = problem.rows;
    this.isRemoved = new Uint8Array(problem.variableCount);
    this.sideError = new Float64Array(problem.rowCount);
    this.allowedError = clamp(tolerance / 10, 1e-12, 1e-7);
    this.log = new UndoLog(problem.variableCount);
    this.offsetSum.start(problem.offset);
  }

  isDropped(row: number): boolean {
    return this.rowLower[row] === -Infinity && this.rowUpper[row] === Infinity;
  }

  /** Neither removed nor waiting, as a fixed variable, for the next sweep. */
  isOpen(variable: number): boolean {
    return !this.isRemoved[variable] && this.lower[variable] < this.upper[variable];
  }

  isBinary(variable: number): boolean {
    return this.isInteger[variable] === 1 && this.lower[variable] === 0 && this.upper[variable] === 1;
  }

  rowLength(row: number): number {
    return this.rows.start[row + 1] - this.rows.start[row];
  }

  columnLength(variable: number): number {
    return this.columns.start[variable + 1] - this.columns.start[variable];
  }

  dropRow(row: number): void {
    this.rowLower[row] = -Infinity;
    this.rowUpper[row] = Infinity;
    this.noteRemoval();
  }

  fix(variable: number, value: number): void {
    this.lower[variable] = value;
    this.upper[variable] = value;
    this.noteRemoval();
  }

  /** Removes a variable, whose value postsolve will take from `row` as it stands now. The caller rewrites the row. */
  define(variable: number, row: number): void {
    this.log.defineByRow(this, variable, row);
    this.remove(variable);
  }

  /** For a variable that the log can give a value. */
  remove(variable: number): void {
    this.isRemoved[variable] = 1;
    this.noteRemoval();
  }

  private noteRemoval(): void {
    this.changes++;
    this.needsSweep = true;
  }

  addToOffset(a: number, b: number): void {
    this.offsetSum.add(a, b);
    this.offset = this.offsetSum.value;
  }

  /** Sets the upper side (`sign` 1) or the lower (-1) to a computed value. */
  setSide(row: number, sign: number, side: AccurateSum): void {
    const isSlight = side.excessError <= this.allowedError / 4;
    const error = isSlight ? 0 : side.error;
    if (sign > 0) this.rowUpper[row] = roundedUp(side.value, error);
    else this.rowLower[row] = roundedDown(side.value, error);
    if (isSlight) this.sideError[row] += side.excessError;
  }

  /** Adds to a row's error, once both of its sides are set. */
  addError(row: number, error: number): void {
    const total = this.sideError[row] + error;
    this.sideError[row] = total > this.allowedError ? 0 : total;
    if (total <= this.allowedError) return;
    this.rowLower[row] = roundedDown(this.rowLower[row], total);
    this.rowUpper[row] = roundedUp(this.rowUpper[row], total);
  }

  /** Lets a best solution's variable be moved this far, if its rows and its cost hardly notice. */
  absorbShift(variable: number, distance: number): boolean {
    if (distance <= 0) return true;
    const { start, index, value } = this.columns;
    this.work += 2 * this.columnLength(variable);
    if (!(distance * Math.abs(this.cost[variable]) <= this.allowedError)) return false;
    for (let k = start[variable]; k < start[variable + 1]; k++) {
      if (this.sideError[index[k]] + distance * Math.abs(value[k]) > this.allowedError) return false;
    }
    for (let k = start[variable]; k < start[variable + 1]; k++)
      this.sideError[index[k]] += distance * Math.abs(value[k]);
    return true;
  }

  /** Subtracts `a * b` from a finite side. */
  shiftSide(row: number, sign: number, a: number, b: number): void {
    const side = sign > 0 ? this.rowUpper[row] : this.rowLower[row];
    if (!Number.isFinite(side) || a * b === 0) return;
    if (Number.isFinite(a * b)) {
      this.sum.start(side).add(-a, b);
      this.setSide(row, sign, this.sum);
    } else if (sign > 0) this.rowUpper[row] = Infinity;
    else this.rowLower[row] = -Infinity;
  }

  /** Rewrites a row for the removal of a variable that may take any value within its bounds. */
  widenRowByTerm(row: number, variable: number, coefficient: number): void {
    this.shiftSide(row, 1, coefficient, coefficient > 0 ? this.lower[variable] : this.upper[variable]);
    this.shiftSide(row, -1, coefficient, coefficient > 0 ? this.upper[variable] : this.lower[variable]);
    this.addError(row, 0);
  }

  /** Appends rows that the others imply. It ends with a sweep. */
  addRows(added: readonly NewRow[]): void {
    const { rows, rowCount } = this;
    let size = rows.start[rowCount];
    const entryCount = added.reduce((count, { index }) => count + index.length, size);
    this.rowCount += added.length;
    const start = copyInto(new Int32Array(this.rowCount + 1), rows.start);
    const index = copyInto(new Int32Array(entryCount), rows.index.subarray(0, size));
    const value = copyInto(new Float64Array(entryCount), rows.value.subarray(0, size));
    this.rowLower = copyInto(new Float64Array(this.rowCount), this.rowLower);
    this.rowUpper = copyInto(new Float64Array(this.rowCount), this.rowUpper);
    this.sideError = copyInto(new Float64Array(this.rowCount), this.sideError);
    for (const [position, row] of added.entries()) {
      index.set(row.index, size);
      value.set(row.value, size);
      size += row.index.length;
      start[rowCount + position + 1] = size;
      this.rowLower[rowCount + position] = row.lower;
      this.rowUpper[rowCount + position] = row.upper;
    }
    this.sweep({ start, index, value });
  }

  /** Moves fixed variables into the rows' sides, and takes them, zeros and all that was removed out of `rows`. */
  sweep(rows: SparseMatrix = this.rows): void {
    if (!this.needsSweep && rows === this.rows) return;
    this.needsSweep = false;
    const { lower, upper, isRemoved } = this;
    const states = new Uint8Array(this.variableCount);
    for (let j = 0; j < states.length; j++) {
      if (!isRemoved[j]) states[j] = lower[j] !== upper[j] ? STAYS : lower[j] === 0 ? 0 : SHIFTS;
    }
    const swept = this.sweepRows(rows, states);
    for (let j = 0; j < this.variableCount; j++) {
      if (isRemoved[j] || lower[j] !== upper[j]) continue;
      isRemoved[j] = 1;
      this.log.base[j] = lower[j];
      this.addToOffset(this.cost[j], lower[j]);
    }
    this.rows = swept;
    this.columns = transpose(swept, this.variableCount, PRIVATE);
    this.work += 3 * (rows.start[this.rowCount] + this.variableCount + this.rowCount);
  }

  private sweepRows(rows: SparseMatrix, states: Uint8Array): SparseMatrix {
    const { start: oldStart, index: oldIndex, value: oldValue } = rows;
    const { rowCount } = this;
    const start = new Int32Array(rowCount + 1);
    const index = new Int32Array(oldStart[rowCount]);
    const value = new Float64Array(index.length);
    let size = 0;
    for (let row = 0; row < rowCount; row++) {
      let seen = 0;
      for (let k = oldStart[row], end = this.isDropped(row) ? 0 : oldStart[row + 1]; k < end; k++) {
        const state = states[oldIndex[k]];
        seen |= state;
        if (state !== STAYS || oldValue[k] === 0) continue;
        index[size] = oldIndex[k];
        value[size++] = oldValue[k];
      }
      if (seen & SHIFTS) this.moveFixedTerms(row, rows, row, this.lower, this.upper);
      start[row + 1] = size;
    }
    return { start, index: index.subarray(0, size), value: value.subarray(0, size) };
  }

  /** Subtracts from a row's sides the terms of a matrix's `line` that these bounds fix. */
  moveFixedTerms(
    row: number,
    { start, index, value }: SparseMatrix,
    line: number,
    lower: Float64Array,
    upper: Float64Array,
  ): void {
    const { sum } = this;
    for (let sign = -1; sign <= 1; sign += 2) {
      const side = sign > 0 ? this.rowUpper[row] : this.rowLower[row];
      if (!Number.isFinite(side)) continue;
      sum.start(side);
      for (let k = start[line]; k < start[line + 1]; k++) {
        if (lower[index[k]] === upper[index[k]]) sum.add(-value[k], lower[index[k]]);
      }
      this.setSide(row, sign, sum);
    }
    this.addError(row, 0);
  }
}

function copyInto<Values extends Int32Array | Float64Array>(longer: Values, values: ArrayLike<number>): Values {
  longer.set(values);
  return longer;
}

/** Whether a computed number is whole but for its last few places. */
export function isWholeOrInfinite(value: number): boolean {
  const size = Math.abs(value);
  return size === Infinity || (size <= 1e9 && Math.abs(size - Math.round(size)) <= 1e-13 + 4 * EPSILON * size);
}
