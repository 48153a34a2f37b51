import { indicesWhere } from "./indices.js";
import { emptyMatrix, inUsualShape, type Problem, transpose } from "./problem.js";

/** The same problem with each row of two sides as two rows, so that a search can weigh each side for itself. */
export function withOneSidedRows(problem: Problem): Problem {
  const { rowCount, rows } = problem;
  const twoSided = indicesWhere(rowCount, (row) => Number.isFinite(problem.rowUpper[row] - problem.rowLower[row]));
  if (twoSided.length === 0) return problem;
  const count = rowCount + twoSided.length;
  const entryCount = twoSided.reduce((sum, row) => sum + rows.start[row + 1] - rows.start[row], rows.start[rowCount]);
  const longer = emptyMatrix(count, entryCount);
  const rowLower = new Float64Array(count).fill(-Infinity);
  const rowUpper = new Float64Array(count);
  rowLower.set(problem.rowLower);
  rowUpper.set(problem.rowUpper);
  longer.start.set(rows.start);
  longer.index.set(rows.index.subarray(0, rows.start[rowCount]));
  longer.value.set(rows.value.subarray(0, rows.start[rowCount]));
  twoSided.forEach((row, k) => {
    let at = longer.start[rowCount + k];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++, at++) {
      longer.index[at] = rows.index[entry];
      longer.value[at] = rows.value[entry];
    }
    longer.start[rowCount + k + 1] = at;
    rowUpper[rowCount + k] = rowUpper[row];
    rowUpper[row] = Infinity;
  });
  const columns = transpose(longer, problem.variableCount);
  return inUsualShape({ ...problem, rowCount: count, rowLower, rowUpper, rows: longer, columns });
}
