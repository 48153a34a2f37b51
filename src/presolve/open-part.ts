// Cuts the variables that narrower bounds leave open, and the rows that can still be violated, out of a problem.
// It never reads the column of a variable that is fixed at zero, so it costs far less than a pass over the matrix.
import type { Int } from "../model/int.js";
import { emptyMatrix, type Problem, type SparseMatrix, transpose } from "../model/problem.js";

import { pick, pickFlags } from "./renumber.js";
import { AccurateSum, EPSILON, isExact } from "./round-off.js";
import { Workspace } from "./workspace.js";

// One record a row: the sums of the fixed terms that are whole, of the others and of those others' sizes,
// and the least and the most of the open terms.
const WHOLE = 0;
const INEXACT = 1;
const MAGNITUDE = 2;
const LEAST = 3;
const MOST = 4;
const FIELDS = 5;

/** Up to here, any number of whole terms that fits in memory adds up exactly. */
const LARGEST_WHOLE_TERM = 1e8;

const sum = new AccurateSum();

export interface OpenPart {
  readonly space: Workspace;
  /** The index in the whole of each of its variables. */
  readonly variables: Int32Array;
}

export function cutOpenPart(whole: Problem, lower: Float64Array, upper: Float64Array, tolerance: number): OpenPart {
  const { variableCount, rowCount, columns, cost } = whole;
  const records = new Float64Array(FIELDS * rowCount);
  const open = new Int32Array(variableCount);
  const keptRows = new Int32Array(rowCount);
  const newRow = new Int32Array(rowCount);
  let openCount = 0;
  let visited = 0;
  sum.start(whole.offset);
  for (let j = 0; j < variableCount; j++) {
    if (lower[j] !== upper[j] || !Number.isFinite(lower[j])) {
      open[openCount++] = j;
      addOpenColumn(whole, j, lower[j], upper[j], records);
    } else if (lower[j] !== 0) {
      sum.add(cost[j], lower[j]);
      addFixedColumn(whole, j, lower[j], records);
    } else continue;
    visited += columns.start[j + 1] - columns.start[j];
  }
  const variables = open.slice(0, openCount);
  const keptCount = numberRows(whole, records, tolerance, keptRows, newRow);
  const partColumns = cutColumns(whole, variables, newRow);
  const part: Problem = {
    variableCount: openCount,
    rowCount: keptCount,
    cost: pick(cost, variables, openCount),
    offset: sum.value,
    lower: pick(lower, variables, openCount),
    upper: pick(upper, variables, openCount),
    isInteger: pickFlags(whole.isInteger, variables),
    rowLower: pick(whole.rowLower, keptRows, keptCount),
    rowUpper: pick(whole.rowUpper, keptRows, keptCount),
    columns: partColumns,
    rows: transpose(partColumns, keptCount),
    logic: undefined,
  };
  const space = new Workspace(part, tolerance);
  for (let row = 0; row < keptCount; row++) {
    if (!shiftQuickly(space, row, whole, keptRows[row], records))
      space.moveFixedTerms(row, whole.rows, keptRows[row], lower, upper);
  }
  space.work += 2 * (variableCount + rowCount + visited) + 4 * partColumns.start[openCount];
  return { space, variables };
}

function addOpenColumn({ columns }: Problem, j: Int, lower: number, upper: number, records: Float64Array): void {
  const { start, index, value } = columns;
  for (let k = start[j], end = start[j + 1]; k < end; k++) {
    records[FIELDS * index[k] + LEAST] += value[k] * (value[k] > 0 ? lower : upper);
    records[FIELDS * index[k] + MOST] += value[k] * (value[k] > 0 ? upper : lower);
  }
}

function addFixedColumn({ columns }: Problem, j: Int, fixed: number, records: Float64Array): void {
  const { start, index, value } = columns;
  const isWhole = Math.floor(fixed) === fixed;
  for (let k = start[j], end = start[j + 1]; k < end; k++) {
    const term = value[k] * fixed;
    const at = FIELDS * index[k];
    if (isWhole && Math.floor(value[k]) === value[k] && Math.abs(term) <= LARGEST_WHOLE_TERM)
      records[at + WHOLE] += term;
    else {
      records[at + INEXACT] += term;
      records[at + MAGNITUDE] += Math.abs(term);
    }
  }
}

/** Lists the rows that can be violated, and gives each its new number, or -1; returns how many. */
function numberRows(
  whole: Problem,
  records: Float64Array,
  tolerance: number,
  keptRows: Int32Array,
  newRow: Int32Array,
): Int {
  const { rowLower, rowUpper } = whole;
  let count = 0;
  for (let row = 0, at = 0; row < whole.rowCount; row++, at += FIELDS) {
    const fixed = records[at + WHOLE] + records[at + INEXACT];
    const margin = tolerance / 100 - 4 * EPSILON * records[at + MAGNITUDE];
    const isSlack =
      fixed + records[at + MOST] <= rowUpper[row] + margin && fixed + records[at + LEAST] >= rowLower[row] - margin;
    newRow[row] = isSlack ? -1 : count;
    if (!isSlack) keptRows[count++] = row;
  }
  return count;
}

function cutColumns({ columns }: Problem, variables: Int32Array, newRow: Int32Array): SparseMatrix {
  let entryCount = 0;
  for (let j = 0; j < variables.length; j++)
    entryCount += columns.start[variables[j] + 1] - columns.start[variables[j]];
  const part = emptyMatrix(variables.length, entryCount);
  const { start, index, value } = part;
  let size = 0;
  for (let j = 0; j < variables.length; j++) {
    for (let k = columns.start[variables[j]], end = columns.start[variables[j] + 1]; k < end; k++) {
      const row = newRow[columns.index[k]];
      if (row < 0) continue;
      index[size] = row;
      value[size++] = columns.value[k];
    }
    start[j + 1] = size;
  }
  return part;
}

/** Moves the fixed terms into the sides by their plain sums. Returns false if those are not accurate enough. */
function shiftQuickly(space: Workspace, row: Int, whole: Problem, wholeRow: Int, records: Float64Array): boolean {
  const { rowLower, rowUpper } = space;
  const magnitude = records[FIELDS * wholeRow + MAGNITUDE];
  const fixed = records[FIELDS * wholeRow + WHOLE] + records[FIELDS * wholeRow + INEXACT];
  if (magnitude === 0 && fixed === 0) return true;
  const below = rowLower[row] === -Infinity ? 0 : rowLower[row];
  const above = rowUpper[row] === Infinity ? 0 : rowUpper[row];
  if (magnitude > 0 || !isExact(below) || !isExact(above)) {
    const length = whole.rows.start[wholeRow + 1] - whole.rows.start[wholeRow];
    const error = EPSILON * ((4 + length / 2) * magnitude + 2 * (Math.abs(fixed) + Math.abs(below) + Math.abs(above)));
    if (!(error <= space.allowedError / 100)) return false;
    space.sideError[row] = error;
  }
  rowLower[row] -= fixed;
  rowUpper[row] -= fixed;
  return true;
}
