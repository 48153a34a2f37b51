// A follower is a variable that can always mend its rows, at a price: a makespan, a penalty, the switch of a flow.
// A chain does not search its value but lets it follow the others.
import type { Problem } from "../../model/problem.js";
import { perProblem } from "../per-problem.js";

/** For each row, the position in `problem.rows` of its one follower, or -1. */
export const findFollowers = perProblem((problem): Int32Array => {
  const { rows, rowCount, variableCount } = problem;
  const follows = new Uint8Array(variableCount);
  for (let j = 0; j < variableCount; j++) follows[j] = isFollower(problem, j) ? 1 : 0;
  const entries = new Int32Array(rowCount).fill(-1);
  for (let row = 0; row < rowCount; row++) {
    let count = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (!follows[rows.index[k]]) continue;
      entries[row] = ++count === 1 ? k : -1;
    }
  }
  return entries;
});

/** Whether the direction that costs is one that no row resists. */
function isFollower({ columns, cost, rowLower, rowUpper }: Problem, variable: number): boolean {
  if (cost[variable] === 0) return false;
  for (let k = columns.start[variable]; k < columns.start[variable + 1]; k++) {
    const raisesActivity = columns.value[k] * cost[variable] > 0;
    if (Number.isFinite(raisesActivity ? rowUpper[columns.index[k]] : rowLower[columns.index[k]])) return false;
  }
  return true;
}
