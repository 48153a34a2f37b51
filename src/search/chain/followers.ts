// A follower is a variable that mends its rows at a price: a makespan, a penalty, the switch of a flow.
// A chain does not search its value but lets it follow the others.

import type { Int } from "../../model/int.js";
import { perProblem } from "../../model/per-problem.js";
import type { Problem } from "../../model/problem.js";

/** No row resists the direction that costs, so it can always mend its rows. */
const FREE = 2;
/** Continuous, and resisted only by inequalities. Those often have followers in turn, as in a cascade of costs. */
const RESISTED = 1;
const NO_FOLLOWER = 0;

/** For each row, the position in `problem.rows` of its one follower of the freest kind, or -1. */
export const findFollowers = perProblem((problem: Problem): Int32Array => {
  const { rows, rowCount, variableCount } = problem;
  const kinds = new Uint8Array(variableCount);
  for (let j = 0; j < variableCount; j++) kinds[j] = kindOf(problem, j);
  const entries = new Int32Array(rowCount).fill(-1);
  for (let row = 0; row < rowCount; row++) {
    let freest = NO_FOLLOWER;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      if (kinds[j] === NO_FOLLOWER || kinds[j] < freest || resists(problem, row, rows.value[k] * problem.cost[j]))
        continue;
      entries[row] = kinds[j] > freest ? k : -1;
      freest = kinds[j];
    }
  }
  return entries;
});

function resists({ rowLower, rowUpper }: Problem, row: Int, change: number): boolean {
  return Number.isFinite(change > 0 ? rowUpper[row] : rowLower[row]);
}

function kindOf(problem: Problem, variable: Int): Int {
  const { columns, cost, isInteger } = problem;
  if (cost[variable] === 0) return NO_FOLLOWER;
  let kind = FREE;
  for (let k = columns.start[variable]; k < columns.start[variable + 1]; k++) {
    const change = columns.value[k] * cost[variable];
    if (!resists(problem, columns.index[k], change)) continue;
    if (isInteger[variable] || resists(problem, columns.index[k], -change)) return NO_FOLLOWER;
    kind = RESISTED;
  }
  return kind;
}
