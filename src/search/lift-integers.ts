// One pass that takes each integer toward its cheaper bound, as far as the rows allow. After an LP has routed the flows of a
// rounding, this turns off the switches that they no longer use.
import { rowActivities } from "../model/check.js";
import type { Problem } from "../model/problem.js";

const ROUND_OFF = 1e-9;

/** Undefined if none can move. */
export function liftIntegers(problem: Problem, solution: Float64Array): Float64Array | undefined {
  const { variableCount, cost, lower, upper, isInteger, rowLower, rowUpper } = problem;
  const { start, index, value } = problem.columns;
  const activities = rowActivities(problem, solution);
  let lifted: Float64Array | undefined;
  for (let j = 0; j < variableCount; j++) {
    if (!isInteger[j] || cost[j] === 0) continue;
    const direction = -Math.sign(cost[j]);
    let distance = direction > 0 ? upper[j] - solution[j] : solution[j] - lower[j];
    for (let k = start[j]; k < start[j + 1] && distance >= 1; k++) {
      const row = index[k];
      const room = value[k] * direction > 0 ? rowUpper[row] - activities[row] : activities[row] - rowLower[row];
      distance = Math.min(distance, Math.floor((room + ROUND_OFF) / Math.abs(value[k])));
    }
    if (!(distance >= 1 && distance < Infinity)) continue;
    lifted ??= solution.slice();
    lifted[j] += direction * distance;
    for (let k = start[j]; k < start[j + 1]; k++) activities[index[k]] += value[k] * direction * distance;
  }
  return lifted;
}
