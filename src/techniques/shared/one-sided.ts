import { withCuts } from "../../lp/cuts/cut.js";
import { indicesWhere } from "../../model/indices.js";
import type { Problem } from "../../model/problem.js";

/** The same problem with each row of two sides as two rows, so that a search can weigh each side for itself. */
export function withOneSidedRows(problem: Problem): Problem {
  const { rowCount, rows, rowLower, rowUpper } = problem;
  const twoSided = indicesWhere(rowCount, (row) => Number.isFinite(rowUpper[row] - rowLower[row]));
  if (twoSided.length === 0) return problem;
  const upperSides = Array.from(twoSided, (row) => ({
    index: rows.index.subarray(rows.start[row], rows.start[row + 1]),
    value: rows.value.subarray(rows.start[row], rows.start[row + 1]),
    side: rowUpper[row],
    isLocal: false,
  }));
  const opened = rowUpper.slice();
  for (const row of twoSided) opened[row] = Infinity;
  return withCuts({ ...problem, rowUpper: opened }, upperSides);
}
