// Collects numbers that belong to pairs of options, such as conflicts and quadratic costs, into a symmetric matrix.
import { grown } from "../model/grow.js";
import { type SparseMatrix, transpose } from "../model/problem.js";

export class PairList {
  private count = 0;
  private ends = new Int32Array(32);
  private values = new Float64Array(16);

  add(first: number, second: number, value: number): void {
    if (this.count === this.values.length) {
      this.values = grown(this.values, this.count + 1);
      this.ends = grown(this.ends, 2 * this.values.length);
    }
    this.ends[2 * this.count] = first;
    this.ends[2 * this.count + 1] = second;
    this.values[this.count++] = value;
  }

  /** Each line is sorted by index, and repeats are added up. */
  toMatrix(size: number): SparseMatrix {
    const { ends, values } = this;
    const entryCount = 2 * this.count;
    const start = new Int32Array(size + 1);
    for (let k = 0; k < entryCount; k++) start[ends[k] + 1]++;
    for (let line = 0; line < size; line++) start[line + 1] += start[line];
    const next = start.slice();
    const index = new Int32Array(entryCount);
    const value = new Float64Array(entryCount);
    for (let k = 0; k < entryCount; k++) {
      const slot = next[ends[k]]++;
      index[slot] = ends[k ^ 1];
      value[slot] = values[k >> 1];
    }
    return withoutRepeats(transpose({ start, index, value }, size));
  }
}

function withoutRepeats({ start, index, value }: SparseMatrix): SparseMatrix {
  let size = 0;
  for (let line = 0, k = 0; line + 1 < start.length; line++) {
    for (const end = start[line + 1]; k < end; k++) {
      if (size > start[line] && index[size - 1] === index[k]) value[size - 1] += value[k];
      else {
        index[size] = index[k];
        value[size++] = value[k];
      }
    }
    start[line + 1] = size;
  }
  return { start, index: index.subarray(0, size), value: value.subarray(0, size) };
}

/** Where a sorted line has the index `wanted`; -1 if nowhere. */
function findEntry({ start, index }: SparseMatrix, line: number, wanted: number): number {
  let low = start[line];
  let high = start[line + 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (index[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low < start[line + 1] && index[low] === wanted ? low : -1;
}

export function valueAt(matrix: SparseMatrix, line: number, wanted: number): number {
  const entry = findEntry(matrix, line, wanted);
  return entry < 0 ? 0 : matrix.value[entry];
}
