// Gaussian elimination of a basis: logicals and singletons first, and then the kernel by Markowitz's rule with
// threshold pivoting. Columns are named by their position in the basis.
import type { Int } from "../../model/int.js";
import type { SparseMatrix } from "../../model/problem.js";
import { CountLists } from "./count-lists.js";
import { Lines, Triplets } from "./lines.js";

const SMALLEST_PIVOT = 1e-11;
const NEGLIGIBLE = 1e-15;
/** Looking at more lines for a pivot gives hardly less fill. */
const LINES_SEARCHED = 4;

export class Elimination {
  /** Multipliers, with the pivot's row as their column. */
  readonly lower = new Triplets();
  readonly upper = new Triplets();
  /** The pivot rows in order, and by row the pivot and its position; -1 for a row that a singular basis left over. */
  readonly order: Int32Array;
  readonly pivots: Float64Array;
  readonly positionOf: Int32Array;
  readonly rowOf: Int32Array;
  pivotCount = 0;
  /** The least share of its column's largest entry that a pivot may have. */
  threshold = 0.1;
  work = 0.0;

  private readonly columns: Lines;
  private readonly rows: Lines;
  private readonly columnLists: CountLists;
  private readonly rowLists: CountLists;
  private readonly counts: Int32Array;
  private readonly stack: Int32Array;
  private readonly multipliers: Float64Array;
  private readonly seenIn: Int32Array;
  /** Of each active column; negative when it has to be found again. */
  private readonly largest: Float64Array;
  private positionCount = 0;
  private chosenRow = 0;
  private chosenColumn = 0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly size: Int,
  ) {
    this.order = new Int32Array(size);
    this.pivots = new Float64Array(size);
    this.positionOf = new Int32Array(size);
    this.rowOf = new Int32Array(size);
    this.columns = new Lines(size);
    this.rows = new Lines(size);
    this.columnLists = new CountLists(size);
    this.rowLists = new CountLists(size);
    this.counts = new Int32Array(size);
    this.stack = new Int32Array(size);
    this.multipliers = new Float64Array(size);
    this.seenIn = new Int32Array(size);
    this.largest = new Float64Array(size);
  }

  /** The first `count` of `basic` are columns of the matrix, or past them the logicals, which are unit columns. */
  run(basic: Int32Array, count: Int): void {
    const columnCount = this.matrix.start.length - 1;
    this.positionCount = count;
    this.lower.count = 0;
    this.upper.count = 0;
    this.pivotCount = 0;
    this.positionOf.fill(-1);
    this.rowOf.fill(-1);
    for (let position = 0; position < count; position++) {
      if (basic[position] >= columnCount) this.record(basic[position] - columnCount, position, 1);
    }
    this.work += 12 * this.size;
    if (this.pivotCount === count) return;
    this.indexRows(basic);
    this.takeColumnSingletons(basic);
    this.takeRowSingletons(basic);
    if (this.pivotCount === count) return;
    this.loadKernel(basic);
    while (this.pivotCount < count && this.choosePivot()) this.eliminate(this.chosenRow, this.chosenColumn);
  }

  private record(row: Int, position: Int, pivot: number): void {
    this.order[this.pivotCount++] = row;
    this.pivots[row] = pivot;
    this.positionOf[row] = position;
    this.rowOf[position] = row;
  }

  /** Lists the open columns of each open row, and counts the open entries of each open column. */
  private indexRows(basic: Int32Array): void {
    const { size, rows, counts, rowOf, positionOf } = this;
    const { start, index } = this.matrix;
    rows.end.fill(0);
    for (let position = 0; position < this.positionCount; position++) {
      if (rowOf[position] >= 0) continue;
      const j = basic[position];
      let count = 0;
      for (let k = start[j]; k < start[j + 1]; k++) {
        if (positionOf[index[k]] >= 0) continue;
        rows.end[index[k]]++;
        count++;
      }
      counts[position] = count;
      this.work += 3 * (start[j + 1] - start[j]);
    }
    rows.reset();
    for (let row = 0; row < size; row++) if (positionOf[row] < 0) rows.open(row, rows.end[row]);
    for (let position = 0; position < this.positionCount; position++) {
      if (rowOf[position] >= 0) continue;
      const j = basic[position];
      for (let k = start[j]; k < start[j + 1]; k++) {
        if (positionOf[index[k]] < 0) rows.index[rows.end[index[k]]++] = position;
      }
    }
  }

  private takeColumnSingletons(basic: Int32Array): void {
    const { rows, counts, stack, rowOf, positionOf } = this;
    const { start, index, value } = this.matrix;
    let depth = 0;
    for (let position = 0; position < this.positionCount; position++) {
      if (rowOf[position] < 0 && counts[position] === 1) stack[depth++] = position;
    }
    while (depth > 0) {
      const position = stack[--depth];
      if (counts[position] !== 1) continue;
      let entry = start[basic[position]];
      while (positionOf[index[entry]] >= 0) entry++;
      if (Math.abs(value[entry]) < SMALLEST_PIVOT) continue;
      const row = index[entry];
      this.takeSingleton(basic[position], position, entry);
      for (let k = rows.start[row]; k < rows.end[row]; k++) {
        if (--counts[rows.index[k]] === 1) stack[depth++] = rows.index[k];
      }
    }
  }

  private takeRowSingletons(basic: Int32Array): void {
    const { rows, counts, stack, rowOf, positionOf } = this;
    const { start, index, value } = this.matrix;
    let depth = 0;
    for (let row = 0; row < this.size; row++) {
      counts[row] = positionOf[row] < 0 ? rows.length(row) : 0;
      if (counts[row] === 1) stack[depth++] = row;
    }
    while (depth > 0) {
      const row = stack[--depth];
      if (counts[row] !== 1) continue;
      let slot = rows.start[row];
      while (rowOf[rows.index[slot]] >= 0) slot++;
      const position = rows.index[slot];
      const j = basic[position];
      let entry = start[j];
      while (index[entry] !== row) entry++;
      if (Math.abs(value[entry]) < SMALLEST_PIVOT) continue;
      this.takeSingleton(j, position, entry);
      for (let k = start[j]; k < start[j + 1]; k++) if (--counts[index[k]] === 1) stack[depth++] = index[k];
    }
  }

  /** A singleton changes no other column, so its own goes into the factors as it is. */
  private takeSingleton(j: Int, position: Int, entry: Int): void {
    const { start, index, value } = this.matrix;
    for (let k = start[j]; k < start[j + 1]; k++) {
      if (this.positionOf[index[k]] >= 0) this.upper.add(index[k], position, value[k]);
      else if (k !== entry) this.lower.add(index[k], index[entry], value[k] / value[entry]);
    }
    this.record(index[entry], position, value[entry]);
  }

  private loadKernel(basic: Int32Array): void {
    const { size, rows, columns, rowOf, positionOf } = this;
    const { start, index, value } = this.matrix;
    rows.reset();
    columns.reset();
    this.rowLists.clear();
    this.columnLists.clear();
    for (let row = 0; row < size; row++) if (positionOf[row] < 0) rows.open(row, 2 * this.counts[row]);
    for (let position = 0; position < this.positionCount; position++) {
      if (rowOf[position] >= 0) continue;
      const j = basic[position];
      columns.open(position, 2 * (start[j + 1] - start[j]));
      for (let k = start[j]; k < start[j + 1]; k++) {
        if (positionOf[index[k]] >= 0) this.upper.add(index[k], position, value[k]);
        else {
          columns.push(position, index[k], value[k]);
          rows.push(index[k], position, 0);
        }
      }
      this.largest[position] = -1;
      this.columnLists.add(position, columns.length(position));
    }
    for (let row = 0; row < size; row++) if (positionOf[row] < 0) this.rowLists.add(row, rows.length(row));
  }

  private leastPivotIn(column: Int): number {
    if (this.largest[column] < 0) {
      const { start, end, value } = this.columns;
      let largest = 0.0;
      for (let k = start[column]; k < end[column]; k++) largest = Math.max(largest, Math.abs(value[k]));
      this.largest[column] = largest;
    }
    return Math.max(SMALLEST_PIVOT, this.threshold * this.largest[column]);
  }

  /** Returns false when no entry that is left will do. */
  private choosePivot(): boolean {
    const { columns, rows, columnLists, rowLists } = this;
    let leastFill = Infinity;
    let searched = 0;
    for (let count = 1; count <= this.size - this.pivotCount; count++) {
      for (let column = columnLists.first[count]; column >= 0; column = columnLists.next[column]) {
        const least = this.leastPivotIn(column);
        for (let k = columns.start[column]; k < columns.end[column]; k++) {
          const fill = (count - 1) * (rows.length(columns.index[k]) - 1);
          if (fill >= leastFill || Math.abs(columns.value[k]) < least) continue;
          leastFill = fill;
          this.chosenRow = columns.index[k];
          this.chosenColumn = column;
        }
        this.work += 4 + 2 * count;
        if (leastFill <= (count - 1) ** 2 || (++searched >= LINES_SEARCHED && leastFill < Infinity)) return true;
      }
      for (let row = rowLists.first[count]; row >= 0; row = rowLists.next[row]) {
        for (let k = rows.start[row]; k < rows.end[row]; k++) {
          const column = rows.index[k];
          const fill = (count - 1) * (columns.length(column) - 1);
          if (fill >= leastFill) continue;
          let entry = columns.start[column];
          while (columns.index[entry] !== row) entry++;
          if (Math.abs(columns.value[entry]) < this.leastPivotIn(column)) continue;
          leastFill = fill;
          this.chosenRow = row;
          this.chosenColumn = column;
        }
        this.work += 4 + 4 * count;
        if (leastFill <= count * (count - 1) || (++searched >= LINES_SEARCHED && leastFill < Infinity)) return true;
      }
    }
    return leastFill < Infinity;
  }

  private eliminate(row: Int, column: Int): void {
    const { columns, rows, lower, multipliers } = this;
    const pivot = columns.remove(column, row);
    rows.remove(row, column);
    this.columnLists.remove(column);
    this.rowLists.remove(row);
    this.record(row, column, pivot);
    const first = lower.count;
    for (let k = columns.start[column]; k < columns.end[column]; k++) {
      const other = columns.index[k];
      multipliers[other] = columns.value[k] / pivot;
      this.seenIn[other] = -1;
      lower.add(other, row, multipliers[other]);
      rows.remove(other, column);
      this.rowLists.remove(other);
      this.work += 8 + (rows.length(other) >> 1);
    }
    for (let k = rows.start[row]; k < rows.end[row]; k++) {
      const other = rows.index[k];
      const entry = columns.remove(other, row);
      this.upper.add(row, other, entry);
      this.columnLists.remove(other);
      if (lower.count > first) this.subtractMultiples(other, entry, first);
      this.largest[other] = -1;
      this.columnLists.add(other, columns.length(other));
      this.work += 8 + 2 * columns.length(other);
    }
    for (let k = first; k < lower.count; k++) {
      multipliers[lower.row[k]] = 0;
      this.rowLists.add(lower.row[k], rows.length(lower.row[k]));
    }
  }

  /** Subtracts `entry` times the multipliers, which `lower` lists from `first` on, from a column. */
  private subtractMultiples(column: Int, entry: number, first: Int): void {
    const { columns, rows, lower, multipliers, seenIn } = this;
    const { index, value, end } = columns;
    let missing = lower.count - first;
    for (let k = end[column] - 1; k >= columns.start[column]; k--) {
      const row = index[k];
      if (multipliers[row] === 0) continue;
      seenIn[row] = column;
      missing--;
      value[k] -= multipliers[row] * entry;
      if (Math.abs(value[k]) > NEGLIGIBLE) continue;
      const last = --end[column];
      index[k] = index[last];
      value[k] = value[last];
      rows.remove(row, column);
    }
    for (let k = first; missing > 0 && k < lower.count; k++) {
      const row = lower.row[k];
      if (seenIn[row] === column) continue;
      missing--;
      columns.push(column, row, -lower.value[k] * entry);
      rows.push(row, column, 0);
    }
  }
}
