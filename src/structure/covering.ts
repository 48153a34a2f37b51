// A covering: binaries that each cost something at one of their values, in rows that ask for at least one of them to
// have it. Set covering and domination are such; so, by the vertices left out, are independent sets and cliques.
import { type SparseMatrix, transpose } from "../model/problem.js";
import { lengthOf, literalLimit } from "./choices.js";
import { isEquality, type NormalForm } from "./normal-form.js";

/** The share of the entries that may be in rows of another kind. */
const MOST_SIDE_ENTRIES = 0.1;

/** Each variable is a set, which is taken when it has its dearer value. */
export interface Covering {
  /** The sets of each element, and the elements of each set. */
  readonly holders: SparseMatrix;
  readonly members: SparseMatrix;
  /** How many of its sets each element needs. */
  readonly needs: Int32Array;
  readonly sideRows: Int32Array;
}

export function findCovering(form: NormalForm): Covering | undefined {
  const { rows, cost } = form;
  for (let j = 0; j < form.variableCount; j++) {
    if (form.lower[j] < form.upper[j] && (!form.isBinary[j] || cost[j] === 0)) return undefined;
  }
  const elements: number[] = [];
  const sideRows: number[] = [];
  const start = [0];
  for (let row = 0; row < form.rowCount; row++) {
    let isElement = !isEquality(form, row);
    for (let k = rows.start[row]; isElement && k < rows.start[row + 1]; k++) {
      isElement = rows.value[k] === -Math.sign(cost[rows.index[k]]);
    }
    if (isElement) start.push(start[elements.push(row) - 1] + lengthOf(rows, row));
    else sideRows.push(row);
  }
  if (elements.length < 2 || start[elements.length] < (1 - MOST_SIDE_ENTRIES) * rows.start[form.rowCount])
    return undefined;
  const index = new Int32Array(start[elements.length]);
  for (const [element, row] of elements.entries()) {
    for (let k = rows.start[row], slot = start[element]; k < rows.start[row + 1]; k++) index[slot++] = rows.index[k];
  }
  const holders = { start: Int32Array.from(start), index, value: new Float64Array(index.length).fill(1) };
  return {
    holders,
    members: transpose(holders, form.variableCount),
    needs: Int32Array.from(elements, (row) => lengthOf(rows, row) - literalLimit(form, row)),
    sideRows: Int32Array.from(sideRows),
  };
}
