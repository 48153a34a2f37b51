// Scales rows and columns so that the entries lie around 1. The factors are powers of two, so nothing is rounded.
import type { Problem, SparseMatrix } from "../../model/problem.js";

const PASSES = 2;
/** A matrix whose entries are all within this factor of 1 is left as it is. */
const HARMLESS_SPREAD = 16;

export interface Scaling {
  /** A scaled entry is the entry times the factors of its row and its column. */
  readonly rowFactor: Float64Array;
  readonly columnFactor: Float64Array;
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
}

export function powerOfTwoNear(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** `given`: the column factors of a problem with nearly the same rows, which are kept. */
export function scale({ rows, columns, rowCount, variableCount }: Problem, given?: Float64Array): Scaling {
  const rowFactor = new Float64Array(rowCount).fill(1);
  const columnFactor = given ? given : new Float64Array(variableCount).fill(1);
  if (!given) {
    if (isHarmless(rows.value)) return { rowFactor, columnFactor, rows, columns };
    for (let pass = 0; pass < PASSES; pass++) {
      balance(rows, rowFactor, columnFactor, false);
      balance(columns, columnFactor, rowFactor, false);
    }
    for (let j = 0; j < variableCount; j++) columnFactor[j] = powerOfTwoNear(columnFactor[j]);
  }
  balance(rows, rowFactor, columnFactor, true);
  for (let row = 0; row < rowCount; row++) rowFactor[row] = powerOfTwoNear(rowFactor[row]);
  return {
    rowFactor,
    columnFactor,
    rows: scaled(rows, rowFactor, columnFactor),
    columns: scaled(columns, columnFactor, rowFactor),
  };
}

function isHarmless(entries: Float64Array): boolean {
  for (let k = 0; k < entries.length; k++) {
    const size = Math.abs(entries[k]);
    if (size > HARMLESS_SPREAD || size * HARMLESS_SPREAD < 1) return false;
  }
  return true;
}

/** Brings to 1 each line's largest entry, or else the geometric mean of its smallest and its largest. */
function balance(lines: SparseMatrix, own: Float64Array, cross: Float64Array, byLargest: boolean): void {
  const { start, index, value } = lines;
  for (let line = 0; line < own.length; line++) {
    let smallest = Infinity;
    let largest = 0.0;
    for (let k = start[line]; k < start[line + 1]; k++) {
      const size = Math.abs(value[k]) * cross[index[k]];
      if (size < smallest) smallest = size;
      if (size > largest) largest = size;
    }
    if (largest > 0) own[line] = 1 / (byLargest ? largest : Math.sqrt(smallest) * Math.sqrt(largest));
  }
}

function scaled({ start, index, value }: SparseMatrix, own: Float64Array, cross: Float64Array): SparseMatrix {
  const result = new Float64Array(value.length);
  for (let line = 0; line < own.length; line++) {
    for (let k = start[line]; k < start[line + 1]; k++) result[k] = value[k] * own[line] * cross[index[k]];
  }
  return { start, index, value: result };
}
