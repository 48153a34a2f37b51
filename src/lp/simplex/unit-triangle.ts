// The lower factor, whose diagonal is 1. Most of its rows and columns are empty, so unless a vector is very sparse a
// solve goes through a list of the others.
import type { Int } from "../../model/int.js";
import type { Lines, Triplets } from "./lines.js";
import type { Snapshot } from "./snapshot.js";
import { CANCELLED, type SparseVector } from "./sparse-vector.js";
import { NEGLIGIBLE, Triangle } from "./triangle.js";

/** Skipping this many lines costs as much as tracking one entry of the vector. */
const LINES_PER_ENTRY = 24;

export class UnitTriangle {
  private readonly whole: Triangle;
  /** The pivots whose columns, and whose rows, are not empty, in the order in which a solve takes them. */
  private readonly usedColumns: Int32Array;
  private readonly usedRows: Int32Array;
  private columnCount = 0;
  private rowCount = 0;

  constructor(size: Int) {
    this.whole = new Triangle(size, 0);
    this.usedColumns = new Int32Array(size);
    this.usedRows = new Int32Array(size);
  }

  get work(): number {
    return this.whole.work;
  }

  /** `order` has the pivot rows as they were eliminated. */
  load(multipliers: Triplets, order: Int32Array): void {
    const { whole } = this;
    multipliers.sortInto(whole.columns, multipliers.column, multipliers.row);
    multipliers.sortInto(whole.rows, multipliers.row, multipliers.column);
    whole.rankCount = 0;
    this.columnCount = 0;
    this.rowCount = 0;
    for (let rank = 0; rank < order.length; rank++) {
      const fromEnd = order[order.length - 1 - rank];
      whole.placeLast(fromEnd);
      if (whole.columns.length(order[rank]) > 0) this.usedColumns[this.columnCount++] = order[rank];
      if (whole.rows.length(fromEnd) > 0) this.usedRows[this.rowCount++] = fromEnd;
    }
  }

  solve(vector: SparseVector): void {
    if (this.columnCount > LINES_PER_ENTRY * (vector.count + 8)) this.whole.solve(vector);
    else this.apply(vector, this.whole.columns, this.usedColumns, this.columnCount);
  }

  solveTransposed(vector: SparseVector): void {
    if (this.rowCount > LINES_PER_ENTRY * (vector.count + 8)) this.whole.solveTransposed(vector);
    else this.apply(vector, this.whole.rows, this.usedRows, this.rowCount);
  }

  transfer(snapshot: Snapshot): void {
    this.whole.transfer(snapshot);
    this.columnCount = snapshot.int(this.columnCount);
    this.rowCount = snapshot.int(this.rowCount);
    snapshot.ints(this.usedColumns, this.columnCount);
    snapshot.ints(this.usedRows, this.rowCount);
  }

  private apply(vector: SparseVector, lines: Lines, pivots: Int32Array, pivotCount: Int): void {
    const { start, end, index, value } = lines;
    const { value: dense, index: listed } = vector;
    let { count } = vector;
    let work = pivotCount >> 2;
    for (let step = 0; step < pivotCount; step++) {
      const pivot = pivots[step];
      const result = dense[pivot];
      if (Math.abs(result) < NEGLIGIBLE) continue;
      const last = end[pivot];
      work += 1 + last - start[pivot];
      for (let k = start[pivot]; k < last; k++) {
        const at = index[k];
        const old = dense[at];
        if (old === 0) listed[count++] = at;
        const sum = old - result * value[k];
        dense[at] = sum === 0 ? CANCELLED : sum;
      }
    }
    vector.count = count;
    this.whole.work += work;
  }
}
