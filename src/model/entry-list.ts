// Matrix entries in the order they came, and their conversion to compressed rows and columns.
// They are kept in blocks, so growing never copies and never holds twice the memory.
import { type SparseMatrix, sharedTranspose } from "./problem.js";
import { sharedFloat64, sharedInt32 } from "./shared-arrays.js";

const FIRST_BLOCK = 256;
const LARGEST_BLOCK = 1 << 20;

type Axis = "row" | "column";

class Block {
  size = 0;
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;

  constructor(capacity: number) {
    // One allocation, as each costs a small model more than its entries do.
    const buffer = new ArrayBuffer(16 * capacity);
    this.value = new Float64Array(buffer, 0, capacity);
    this.row = new Int32Array(buffer, 8 * capacity, capacity);
    this.column = new Int32Array(buffer, 12 * capacity, capacity);
  }
}

export class EntryList {
  count = 0;
  private last = new Block(FIRST_BLOCK);
  private readonly blocks = [this.last];
  private lastRow = -1;
  private lastColumn = -1;
  private inRowOrder = true;
  private inColumnOrder = true;
  /** Whether each entry is past the one before it in its row or its column. */
  private advancing = true;

  add(row: number, column: number, value: number): void {
    if (this.last.size === this.last.row.length) this.addBlock();
    const block = this.last;
    const at = block.size++;
    block.row[at] = row;
    block.column[at] = column;
    block.value[at] = value;
    if (row < this.lastRow) this.inRowOrder = false;
    if (column < this.lastColumn) this.inColumnOrder = false;
    if (row <= this.lastRow && column <= this.lastColumn) this.advancing = false;
    this.lastRow = row;
    this.lastColumn = column;
    this.count++;
  }

  /** Every line comes out sorted, so the matrix does not depend on the order of the entries. */
  compress(rowCount: number, columnCount: number): { rows: SparseMatrix; columns: SparseMatrix } {
    if (this.advancing && this.inColumnOrder) {
      const columns = this.copy("column", "row", columnCount);
      return { columns, rows: sharedTranspose(columns, rowCount) };
    }
    if (this.advancing && this.inRowOrder) {
      const rows = this.copy("row", "column", rowCount);
      return { rows, columns: sharedTranspose(rows, columnCount) };
    }
    if (this.inColumnOrder) {
      const rows = mergeRepeats(this.group("row", "column", rowCount));
      return { rows, columns: sharedTranspose(rows, columnCount) };
    }
    const columns = mergeRepeats(
      this.inRowOrder
        ? this.group("column", "row", columnCount)
        : sharedTranspose(this.group("row", "column", rowCount), columnCount),
    );
    return { columns, rows: sharedTranspose(columns, rowCount) };
  }

  /**
   * Frees the large blocks now, after which the list is unusable. A thread that only waits for its workers may never
   * collect garbage, and a buffer that is sent to a closed port is freed without that.
   */
  release(): void {
    const large = this.blocks.filter((block) => block.row.length === LARGEST_BLOCK);
    if (large.length === 0) return;
    const { port1, port2 } = new MessageChannel();
    port1.close();
    port2.close();
    const buffers = large.map(({ value }) => value.buffer as ArrayBuffer);
    port1.postMessage(null, buffers);
  }

  private addBlock(): void {
    this.last = new Block(Math.min(2 * this.last.size, LARGEST_BLOCK));
    this.blocks.push(this.last);
  }

  /** For entries that came sorted and with no repeat, as most files have them. */
  private copy(by: Axis, other: Axis, lineCount: number): SparseMatrix {
    const matrix = this.emptyLines(by, lineCount);
    let at = 0;
    for (const block of this.blocks) {
      matrix.index.set(block[other].subarray(0, block.size), at);
      matrix.value.set(block.value.subarray(0, block.size), at);
      at += block.size;
    }
    return matrix;
  }

  /** A stable counting sort into lines, with repeats still in them. */
  private group(by: Axis, other: Axis, lineCount: number): SparseMatrix {
    const matrix = this.emptyLines(by, lineCount);
    const next = matrix.start.slice(0, lineCount);
    for (const block of this.blocks) scatter(block, block[by], block[other], next, matrix);
    return matrix;
  }

  private emptyLines(by: Axis, lineCount: number): SparseMatrix {
    const start = sharedInt32(lineCount + 1);
    for (const block of this.blocks) countLines(block[by], block.size, start);
    for (let line = 0; line < lineCount; line++) start[line + 1] += start[line];
    return { start, index: sharedInt32(this.count), value: sharedFloat64(this.count) };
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
