// Matrix entries in the order they came, and their conversion to compressed rows and columns.
// They are kept in blocks, so growing never copies and never holds twice the memory.
import { type SparseMatrix, transpose } from "./problem.js";
import { sharedFloat64, sharedInt32 } from "./shared-arrays.js";

const FIRST_BLOCK = 256;
const LARGEST_BLOCK = 1 << 20;

class Block {
  size = 0;
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;

  constructor(capacity: number) {
    this.row = new Int32Array(capacity);
    this.column = new Int32Array(capacity);
    this.value = new Float64Array(capacity);
  }
}

export class EntryList {
  count = 0;
  private last = new Block(FIRST_BLOCK);
  private readonly blocks = [this.last];
  private lastRow = 0;
  private lastColumn = 0;
  private inRowOrder = true;
  private inColumnOrder = true;

  add(row: number, column: number, value: number): void {
    if (this.last.size === this.last.row.length) this.addBlock();
    const block = this.last;
    const at = block.size++;
    block.row[at] = row;
    block.column[at] = column;
    block.value[at] = value;
    if (row < this.lastRow) this.inRowOrder = false;
    if (column < this.lastColumn) this.inColumnOrder = false;
    this.lastRow = row;
    this.lastColumn = column;
    this.count++;
  }

  /** Every line comes out sorted, so the matrix does not depend on the order of the entries. */
  compress(rowCount: number, columnCount: number): { rows: SparseMatrix; columns: SparseMatrix } {
    if (this.inColumnOrder) {
      const rows = mergeRepeats(this.group("row", "column", rowCount));
      return { rows, columns: transpose(rows, columnCount) };
    }
    const columns = mergeRepeats(
      this.inRowOrder
        ? this.group("column", "row", columnCount)
        : transpose(this.group("row", "column", rowCount), columnCount),
    );
    return { columns, rows: transpose(columns, rowCount) };
  }

  private addBlock(): void {
    this.last = new Block(Math.min(2 * this.last.size, LARGEST_BLOCK));
    this.blocks.push(this.last);
  }

  /** A stable counting sort into lines, with repeats still in them. */
  private group(by: "row" | "column", other: "row" | "column", lineCount: number): SparseMatrix {
    const start = sharedInt32(lineCount + 1);
    const matrix = { start, index: sharedInt32(this.count), value: sharedFloat64(this.count) };
    for (const block of this.blocks) countLines(block[by], block.size, start);
    for (let line = 0; line < lineCount; line++) start[line + 1] += start[line];
    const next = start.slice(0, lineCount);
    for (const block of this.blocks) scatter(block, block[by], block[other], next, matrix);
    return matrix;
  }
}

function countLines(lines: Int32Array, size: number, start: Int32Array): void {
  for (let k = 0; k < size; k++) start[lines[k] + 1]++;
}

function scatter(block: Block, lines: Int32Array, crossing: Int32Array, next: Int32Array, into: SparseMatrix): void {
  const { index, value } = into;
  for (let k = 0; k < block.size; k++) {
    const slot = next[lines[k]]++;
    index[slot] = crossing[k];
    value[slot] = block.value[k];
  }
}

/** Sums the neighbours with one index in each sorted line and drops zeros, in place. */
function mergeRepeats({ start, index, value }: SparseMatrix): SparseMatrix {
  let kept = 0;
  let k = 0;
  for (let line = 1; line < start.length; line++) {
    const end = start[line];
    while (k < end) {
      const crossing = index[k];
      let sum = value[k++];
      while (k < end && index[k] === crossing) sum += value[k++];
      if (sum === 0) continue;
      index[kept] = crossing;
      value[kept++] = sum;
    }
    start[line] = kept;
  }
  return { start, index: index.subarray(0, kept), value: value.subarray(0, kept) };
}
