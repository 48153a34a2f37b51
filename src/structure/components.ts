// The independent parts of a problem: sets of variables that share no row with any other.
import { emptyMatrix, inUsualShape, type Problem, transpose } from "../model/problem.js";

/** The variables of each, in ascending order. */
export function findComponents({ variableCount, rowCount, rows }: Problem): number[][] {
  const parent = Int32Array.from({ length: variableCount }, (_, j) => j);
  const rootOf = (first: number): number => {
    let j = first;
    for (; parent[j] !== j; j = parent[j]) parent[j] = parent[parent[j]];
    return j;
  };
  for (let row = 0; row < rowCount; row++) {
    const root = rows.start[row] < rows.start[row + 1] ? rootOf(rows.index[rows.start[row]]) : -1;
    for (let k = rows.start[row] + 1; k < rows.start[row + 1]; k++) parent[rootOf(rows.index[k])] = root;
  }
  const byRoot = new Map<number, number[]>();
  for (let j = 0; j < variableCount; j++) {
    const members = byRoot.get(rootOf(j));
    if (members) members.push(j);
    else byRoot.set(rootOf(j), [j]);
  }
  return [...byRoot.values()];
}

/** The problem on these variables, which must be whole components, and their rows. It has no offset. */
export function partOn(problem: Problem, variables: readonly number[]): Problem {
  const { start, index, value } = problem.columns;
  const entryCount = variables.reduce((count, j) => count + start[j + 1] - start[j], 0);
  const columns = emptyMatrix(variables.length, entryCount);
  const used = new Set<number>();
  for (const j of variables) for (let k = start[j]; k < start[j + 1]; k++) used.add(index[k]);
  const keptRows = Int32Array.from(used).sort();
  const newRow = new Map(Array.from(keptRows, (row, position) => [row, position]));
  let size = 0;
  for (const [position, j] of variables.entries()) {
    for (let k = start[j]; k < start[j + 1]; k++, size++) {
      columns.index[size] = newRow.get(index[k]) as number;
      columns.value[size] = value[k];
    }
    columns.start[position + 1] = size;
  }
  return inUsualShape({
    variableCount: variables.length,
    rowCount: keptRows.length,
    cost: Float64Array.from(variables, (j) => problem.cost[j]),
    offset: 0,
    lower: Float64Array.from(variables, (j) => problem.lower[j]),
    upper: Float64Array.from(variables, (j) => problem.upper[j]),
    isInteger: Uint8Array.from(variables, (j) => problem.isInteger[j]),
    rowLower: Float64Array.from(keptRows, (row) => problem.rowLower[row]),
    rowUpper: Float64Array.from(keptRows, (row) => problem.rowUpper[row]),
    columns,
    rows: transpose(columns, keptRows.length),
  });
}
