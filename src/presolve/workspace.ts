// The problem while it is being reduced. Variables and rows keep their original indices: a reduction changes
// bounds and costs in place and marks what goes, and `sweep` then rebuilds the matrix without it.
import { indicesWhere } from "../model/indices.js";
import { clamp, inUsualShape, type Problem, type SparseMatrix, transpose } from "../model/problem.js";
import { type Allocator, PRIVATE } from "../model/shared-arrays.js";
import { ActivityRange } from "./activity-range.js";
import type { Undo } from "./undo.js";

export class Workspace implements Problem {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly cost: Float64Array;
  offset: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isInteger: Uint8Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  columns: SparseMatrix;
  rows: SparseMatrix;

  /** For any reduction to measure a row with. */
  readonly range = new ActivityRange();
  readonly isRemoved: Uint8Array;
  isInfeasible = false;
  /** Some variable can improve the objective for ever without breaking a row. */
  hasRay = false;
  /** Counts reductions, to tell when a round has stopped paying. */
  changes = 0;
  work = 0;
  /** Whether the matrix still holds something that was removed. */
  needsSweep = false;

  private readonly base: Float64Array;
  private readonly definitions: number[] = [];
  private readonly termStart = [0];
  private readonly termIndex: number[] = [];
  private readonly termValue: number[] = [];

  constructor(
    problem: Problem,
    lower: Float64Array,
    upper: Float64Array,
    readonly tolerance: number,
  ) {
    this.variableCount = problem.variableCount;
    this.rowCount = problem.rowCount;
    this.cost = problem.cost.slice();
    this.offset = problem.offset;
    this.lower = lower.slice();
    this.upper = upper.slice();
    this.isInteger = problem.isInteger.slice();
    this.rowLower = problem.rowLower.slice();
    this.rowUpper = problem.rowUpper.slice();
    this.columns = problem.columns;
    this.rows = problem.rows;
    this.isRemoved = new Uint8Array(problem.variableCount);
    this.base = new Float64Array(problem.variableCount);
  }

  isDropped(row: number): boolean {
    return this.rowLower[row] === -Infinity && this.rowUpper[row] === Infinity;
  }

  /** Neither removed nor waiting, as a fixed variable, for the next sweep. */
  isOpen(variable: number): boolean {
    return !this.isRemoved[variable] && this.lower[variable] < this.upper[variable];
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
    const { start, index, value } = this.rows;
    let coefficient = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (index[k] === variable) coefficient = value[k];
      else {
        this.termIndex.push(index[k]);
        this.termValue.push(value[k]);
      }
    }
    this.termStart.push(this.termIndex.length);
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    this.definitions.push(variable, coefficient, this.rowLower[row], this.rowUpper[row], lower, upper);
    this.definitions.push(this.isInteger[variable]);
    this.base[variable] = clamp(0, lower, upper);
    this.isRemoved[variable] = 1;
    this.noteRemoval();
  }

  private noteRemoval(): void {
    this.changes++;
    this.needsSweep = true;
  }

  /** Rewrites a row for the removal of a variable that may take any value within its bounds. */
  widenRowByTerm(row: number, variable: number, coefficient: number): void {
    const atLower = coefficient * this.lower[variable];
    const atUpper = coefficient * this.upper[variable];
    if (this.rowLower[row] > -Infinity) this.rowLower[row] -= Math.max(atLower, atUpper);
    if (this.rowUpper[row] < Infinity) this.rowUpper[row] -= Math.min(atLower, atUpper);
  }

  /** Moves fixed variables into the rows' sides, and takes them, removed variables and dropped rows out of `rows`. */
  sweep(rows: SparseMatrix = this.rows): void {
    if (!this.needsSweep && rows === this.rows) return;
    this.needsSweep = false;
    const { lower, upper, isRemoved } = this;
    const start = new Int32Array(this.rowCount + 1);
    const index = new Int32Array(rows.start[this.rowCount]);
    const value = new Float64Array(index.length);
    let size = 0;
    for (let row = 0; row < this.rowCount; row++) {
      const end = this.isDropped(row) ? 0 : rows.start[row + 1];
      let fixedPart = 0;
      for (let k = rows.start[row]; k < end; k++) {
        const j = rows.index[k];
        if (isRemoved[j]) continue;
        if (lower[j] === upper[j]) fixedPart += rows.value[k] * lower[j];
        else {
          index[size] = j;
          value[size++] = rows.value[k];
        }
      }
      this.rowLower[row] -= fixedPart;
      this.rowUpper[row] -= fixedPart;
      start[row + 1] = size;
    }
    for (let j = 0; j < this.variableCount; j++) {
      if (isRemoved[j] || lower[j] !== upper[j]) continue;
      isRemoved[j] = 1;
      this.base[j] = lower[j];
      this.offset += this.cost[j] * lower[j];
    }
    this.rows = { start, index: index.subarray(0, size), value: value.subarray(0, size) };
    this.columns = transpose(this.rows, this.variableCount, PRIVATE);
    this.work += 3 * (index.length + this.variableCount + this.rowCount);
  }

  /** Renumbers what is left. Call it after a sweep. */
  finish(allocator: Allocator): { problem: Problem; undo: Undo } {
    const kept = indicesWhere(this.variableCount, (j) => !this.isRemoved[j]);
    const keptRows = indicesWhere(this.rowCount, (row) => !this.isDropped(row));
    const newIndex = new Int32Array(this.variableCount);
    for (let j = 0; j < kept.length; j++) newIndex[kept[j]] = j;
    const entryCount = this.rows.index.length;
    const rows = {
      start: allocator.int32(keptRows.length + 1),
      index: allocator.int32(entryCount),
      value: allocator.float64(entryCount),
    };
    for (let row = 0; row < keptRows.length; row++) rows.start[row + 1] = this.rows.start[keptRows[row] + 1];
    for (let k = 0; k < entryCount; k++) rows.index[k] = newIndex[this.rows.index[k]];
    rows.value.set(this.rows.value);
    const pick = (source: Float64Array, indices: Int32Array): Float64Array => {
      const picked = allocator.float64(indices.length);
      for (let k = 0; k < indices.length; k++) picked[k] = source[indices[k]];
      return picked;
    };
    const problem = inUsualShape({
      variableCount: kept.length,
      rowCount: keptRows.length,
      cost: pick(this.cost, kept),
      offset: this.offset,
      lower: pick(this.lower, kept),
      upper: pick(this.upper, kept),
      isInteger: new Uint8Array(pick(new Float64Array(this.isInteger), kept)),
      rowLower: pick(this.rowLower, keptRows),
      rowUpper: pick(this.rowUpper, keptRows),
      columns: transpose(rows, kept.length, allocator),
      rows,
    });
    const terms = {
      start: Int32Array.from(this.termStart),
      index: Int32Array.from(this.termIndex),
      value: Float64Array.from(this.termValue),
    };
    return { problem, undo: { kept, base: this.base, definitions: Float64Array.from(this.definitions), terms } };
  }
}

export function isWholeOrInfinite(value: number): boolean {
  return !Number.isFinite(value) || Math.abs(value - Math.round(value)) <= 1e-11;
}
