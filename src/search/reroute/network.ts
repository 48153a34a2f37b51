// The flow network inside a problem: rows that conserve flow are its nodes, and the columns that join them its arcs.
// Every other row is a side row. A relief is a column that makes room in one, such as a switch, a module or overtime.
import type { Int } from "../../model/int.js";
import type { Pausing } from "../../model/pausing.js";
import { emptyMatrix, type Problem, type SparseMatrix, transpose } from "../../model/problem.js";
import { findNodes } from "./nodes.js";

export interface Network {
  readonly isNode: Uint8Array;
  /** By column, an arc's one or two nodes. Where it has one, its other end is the outside world. */
  readonly ends: SparseMatrix;
  /** The same by node. */
  readonly arcs: SparseMatrix;
  /** By column: the side rows that raising it takes room in. */
  readonly loads: SparseMatrix;
  /** By side row. */
  readonly reliefs: SparseMatrix;
  /** By row: whether every column only helps it. Those are mostly cuts, which hold again once all flow is routed. */
  readonly isCover: Uint8Array;
  /** By row: whether one of its reliefs can take another's place, as the sizes of a link can. */
  readonly isExchangeable: Uint8Array;
}

/** Of all columns, the least that join two nodes. */
const LEAST_INNER_SHARE = 0.1;
/** Arcs that a side row needs, as a tour's visits and a fleet's flights, cannot be emptied for a shorter way. */
const MOST_NEEDED_SHARE = 0.3;

/** Undefined where the problem has no network with paths to choose among. */
export function* findNetwork(problem: Problem): Pausing<Network | undefined> {
  const { rowCount, variableCount, lower } = problem;
  const isNode = findNodes(problem);
  if (!isNode) return undefined;
  yield;
  const inNodes = entriesWhere(problem, (_, row) => isNode[row] === 1);
  const isArc = Uint8Array.from(lower, (bound, j) => Number(bound > -Infinity && joinsNodes(inNodes, j)));
  const ends = entriesWhere(problem, (j, row) => isArc[j] === 1 && isNode[row] === 1);
  yield;
  const isSideLimit = (row: Int, change: number): boolean => !isNode[row] && isLimited(problem, row, change);
  const relieves = (j: Int, row: Int, entry: number): boolean =>
    lengthOf(inNodes, j) === 0 && lower[j] > -Infinity && isSideLimit(row, -entry);
  const reliefs = transpose(entriesWhere(problem, relieves), rowCount);
  yield;
  const isTotal = (row: Int): boolean => problem.rowLower[row] === problem.rowUpper[row] && lengthOf(reliefs, row) > 0;
  const needs = entriesWhere(problem, (j, row, entry) => isArc[j] === 1 && isSideLimit(row, -entry) && !isTotal(row));
  const countOf = (test: (j: Int) => boolean): Int => isArc.reduce((sum, is, j) => sum + Number(is && test(j)), 0);
  if (countOf((j) => lengthOf(ends, j) === 2) < LEAST_INNER_SHARE * variableCount) return undefined;
  if (countOf((j) => lengthOf(needs, j) > 0) > MOST_NEEDED_SHARE * countOf(() => true)) return undefined;
  yield;
  const loads = entriesWhere(problem, (_, row, entry) => isSideLimit(row, entry));
  const isCover = findCovers(problem);
  const isExchangeable = findExchangeable(problem, { reliefs, loads, isCover });
  return { isNode, ends, arcs: transpose(ends, rowCount), loads, reliefs, isCover, isExchangeable };
}

/** Whether the row has a side in the direction of this change. */
export function isLimited(problem: Problem, row: Int, change: number): boolean {
  return Number.isFinite(change > 0 ? problem.rowUpper[row] : problem.rowLower[row]);
}

function lengthOf({ start }: SparseMatrix, line: Int): Int {
  return start[line + 1] - start[line];
}

function joinsNodes(inNodes: SparseMatrix, j: Int): boolean {
  const { start, value } = inNodes;
  const count = lengthOf(inNodes, j);
  return count > 0 && count <= 2 && Math.abs(value[start[j]]) === 1 && Math.abs(value[start[j + 1] - 1]) === 1;
}

function findCovers(problem: Problem): Uint8Array {
  const { rows, rowCount } = problem;
  const isCover = new Uint8Array(rowCount).fill(1);
  for (let row = 0; row < rowCount; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1] && isCover[row]; k++) {
      if (isLimited(problem, row, rows.value[k])) isCover[row] = 0;
    }
  }
  return isCover;
}

/** Such reliefs are whole, serve one link in one or both directions, and take room only in a row that chooses among them. */
function findExchangeable(
  { isInteger }: Problem,
  { reliefs, loads, isCover }: Pick<Network, "reliefs" | "loads" | "isCover">,
): Uint8Array {
  const servedCounts = new Int32Array(isInteger.length);
  for (let row = 0; row < isCover.length; row++) {
    for (let k = reliefs.start[row]; k < reliefs.start[row + 1] && !isCover[row]; k++) servedCounts[reliefs.index[k]]++;
  }
  const choiceOf = (j: Int): Int => (lengthOf(loads, j) === 0 ? -1 : loads.index[loads.start[j]]);
  const isSize = (j: Int): boolean => isInteger[j] === 1 && servedCounts[j] <= 2 && lengthOf(loads, j) <= 1;
  return isCover.map((_, row) => {
    if (lengthOf(reliefs, row) < 2) return 0;
    const sizes = reliefs.index.subarray(reliefs.start[row], reliefs.start[row + 1]);
    return Number(sizes.every((j) => isSize(j) && choiceOf(j) === choiceOf(sizes[0])));
  });
}

/** By column. */
function entriesWhere(problem: Problem, test: (j: Int, row: Int, entry: number) => boolean): SparseMatrix {
  const { columns, variableCount } = problem;
  const { start, index, value } = emptyMatrix(variableCount, columns.index.length);
  let count = 0;
  for (let j = 0; j < variableCount; j++) {
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      if (!test(j, columns.index[k], columns.value[k])) continue;
      index[count] = columns.index[k];
      value[count++] = columns.value[k];
    }
    start[j + 1] = count;
  }
  return { start, index: index.slice(0, count), value: value.slice(0, count) };
}
