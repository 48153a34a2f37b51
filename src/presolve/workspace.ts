// The problem while it is being reduced. Variables and rows keep their original indices: a reduction changes
// bounds and costs in place and marks what goes, and `sweep` then rebuilds the matrix without it.
// Round-off is accounted for: some best solution meets every row to within that row's `sideError`.

import { copyRange } from "../model/grow.js";
import type { Int } from "../model/int.js";
import { clamp, emptyMatrix, type Problem, type SparseMatrix, transpose } from "../model/problem.js";
import { ActivityRange } from "./activity-range.js";
import { AccurateSum, EPSILON, roundedDown, roundedUp } from "./round-off.js";
import { RowRoom } from "./row-room.js";
import { UndoLog } from "./undo.js";

// What a sweep does with a variable's entries, other than delete them.
const STAYS = 1;
const SHIFTS = 2;

/** A row to be added. */
export interface NewRow {
  readonly index: readonly Int[];
  readonly value: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

export class Workspace implements Problem {
  readonly variableCount: Int;
  rowCount: Int;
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
  work = 0.0;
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

  isDropped(row: Int): boolean {
    return this.rowLower[row] === -Infinity && this.rowUpper[row] === Infinity;
  }

  /** Neither removed nor waiting, as a fixed variable, for the next sweep. */
  isOpen(variable: Int): boolean {
    return !this.isRemoved[variable] && this.lower[variable] < this.upper[variable];
  }

  isBinary(variable: Int): boolean {
    return this.isInteger[variable] === 1 && this.lower[variable] === 0 && this.upper[variable] === 1;
  }

  rowLength(row: Int): Int {
    return this.rows.start[row + 1] - this.rows.start[row];
  }

  columnLength(variable: Int): Int {
    return this.columns.start[variable + 1] - this.columns.start[variable];
  }

  dropRow(row: Int): void {
    this.rowLower[row] = -Infinity;
    this.rowUpper[row] = Infinity;
    this.noteRemoval();
  }

  fix(variable: Int, value: number): void {
    this.lower[variable] = value;
    this.upper[variable] = value;
    this.noteRemoval();
  }

  /** Removes a variable, whose value postsolve will take from `row` as it stands now. The caller rewrites the row. */
  define(variable: Int, row: Int): void {
    this.log.defineByRow(this, variable, row);
    this.remove(variable);
  }

  /** For a variable that the log can give a value. */
  remove(variable: Int): void {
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
  setSide(row: Int, sign: number, side: AccurateSum): void {
    const isSlight = side.excessError <= this.allowedError / 4;
    const error = isSlight ? 0 : side.error;
    if (sign > 0) this.rowUpper[row] = roundedUp(side.value, error);
    else this.rowLower[row] = roundedDown(side.value, error);
    if (isSlight) this.sideError[row] += side.excessError;
  }

  /** Adds to a row's error, once both of its sides are set. */
  addError(row: Int, error: number): void {
    const total = this.sideError[row] + error;
    this.sideError[row] = total > this.allowedError ? 0 : total;
    if (total <= this.allowedError) return;
    this.rowLower[row] = roundedDown(this.rowLower[row], total);
    this.rowUpper[row] = roundedUp(this.rowUpper[row], total);
  }

  /** Lets a best solution's variable be moved this far, if its rows and its cost hardly notice. */
  absorbShift(variable: Int, distance: number): boolean {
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
  shiftSide(row: Int, sign: number, a: number, b: number): void {
    const side = sign > 0 ? this.rowUpper[row] : this.rowLower[row];
    if (!Number.isFinite(side) || a * b === 0) return;
    if (Number.isFinite(a * b)) {
      this.sum.start(side).add(-a, b);
      this.setSide(row, sign, this.sum);
    } else if (sign > 0) this.rowUpper[row] = Infinity;
    else this.rowLower[row] = -Infinity;
  }

  /** Rewrites a row for the removal of a variable that may take any value within its bounds. */
  widenRowByTerm(row: Int, variable: Int, coefficient: number): void {
    this.shiftSide(row, 1, coefficient, coefficient > 0 ? this.lower[variable] : this.upper[variable]);
    this.shiftSide(row, -1, coefficient, coefficient > 0 ? this.upper[variable] : this.lower[variable]);
    this.addError(row, 0);
  }

  /** Appends rows that the others imply. It ends with a sweep. */
  addRows(added: readonly NewRow[]): void {
    const { rows, rowCount } = this;
    let size = rows.start[rowCount];
    let entryCount = size;
    for (let k = 0; k < added.length; k++) entryCount += added[k].index.length;
    this.rowCount += added.length;
    const longer = emptyMatrix(this.rowCount, entryCount);
    longer.start.set(rows.start);
    copyRange(rows.index, 0, longer.index, 0, size);
    copyRange(rows.value, 0, longer.value, 0, size);
    this.rowLower = lengthened(this.rowLower, this.rowCount);
    this.rowUpper = lengthened(this.rowUpper, this.rowCount);
    this.sideError = lengthened(this.sideError, this.rowCount);
    for (let row = rowCount; row < this.rowCount; row++) {
      const { index, value, lower, upper } = added[row - rowCount];
      for (let k = 0; k < index.length; k++, size++) {
        longer.index[size] = index[k];
        longer.value[size] = value[k];
      }
      longer.start[row + 1] = size;
      this.rowLower[row] = lower;
      this.rowUpper[row] = upper;
    }
    this.sweep(longer);
  }

  /** Moves fixed variables into the rows' sides, and takes them, zeros and all that was removed out of the rows. */
  sweep(rewritten?: SparseMatrix): void {
    if (!this.needsSweep && !rewritten) return;
    const rows = rewritten ? rewritten : this.rows;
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
    this.columns = transpose(swept, this.variableCount);
    this.work += 3 * (rows.start[this.rowCount] + this.variableCount + this.rowCount);
  }

  private sweepRows(rows: SparseMatrix, states: Uint8Array): SparseMatrix {
    const { start: oldStart, index: oldIndex, value: oldValue } = rows;
    const { rowCount } = this;
    const swept = emptyMatrix(rowCount, oldStart[rowCount]);
    const { start, index, value } = swept;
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
    return swept;
  }

  /** Subtracts from a row's sides the terms of a matrix's `line` that these bounds fix. */
  moveFixedTerms(
    row: Int,
    { start, index, value }: SparseMatrix,
    line: Int,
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

function lengthened(values: Float64Array, length: Int): Float64Array {
  const longer = new Float64Array(length);
  longer.set(values);
  return longer;
}

/** Whether a computed number is whole but for its last few places. */
export function isWholeOrInfinite(value: number): boolean {
  const size = Math.abs(value);
  return size === Infinity || (size <= 1e9 && Math.abs(size - Math.round(size)) <= 1e-13 + 4 * EPSILON * size);
}
