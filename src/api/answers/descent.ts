// Lowers the total violation of a point that is no solution, one variable at a time. Searches count violated rows,
// and so cannot tell a row that is nearly met from one that is far off.
import { rowActivities } from "../../model/check.js";
import { isRowActive } from "../../model/logic.js";
import type { Problem } from "../../model/problem.js";

/** Some tens of milliseconds, as it may come after the time limit. */
const MOST_WORK = 1e6;
const MOST_PASSES = 20;

const excess = (activity: number, lower: number, upper: number): number =>
  Math.max(0, lower - activity) + Math.max(0, activity - upper);

export function totalViolation(problem: Problem, values: Float64Array): number {
  const { rowLower, rowUpper, logic } = problem;
  const add = (total: number, activity: number, row: number): number =>
    isRowActive(logic, row, values) ? total + excess(activity, rowLower[row], rowUpper[row]) : total;
  return rowActivities(problem, values).reduce(add, 0);
}

/** Variables whose moves could break the logic, or change which rows hold. */
function boundByLogic({ logic, variableCount }: Problem): Uint8Array {
  const isBound = logic?.isSemi.slice() ?? new Uint8Array(variableCount);
  for (const j of [...(logic?.indicator ?? []), ...(logic?.sets.variable ?? [])]) if (j >= 0) isBound[j] = 1;
  return isBound;
}

export function descend(problem: Problem, from: Float64Array): Float64Array {
  const { variableCount, columns, lower, upper, isInteger, rowLower, rowUpper, logic } = problem;
  const { start, index, value } = columns;
  const values = from.slice();
  const activities = rowActivities(problem, values);
  const isBound = boundByLogic(problem);
  let work = 0;

  const violationAt = (j: number, at: number): number => {
    let total = 0;
    for (let k = start[j]; k < start[j + 1]; k++) {
      const row = index[k];
      if (!isRowActive(logic, row, values)) continue;
      total += excess(activities[row] + value[k] * (at - values[j]), rowLower[row], rowUpper[row]);
    }
    work += 1 + start[j + 1] - start[j];
    return total;
  };

  /** Far to the left the violation falls at the rate of all rows that are violated there, and each side ends some. */
  const lowestPoint = (j: number): number => {
    const sides: [at: number, rate: number][] = [];
    let slope = 0;
    for (let k = start[j]; k < start[j + 1]; k++) {
      const row = index[k];
      if (!isRowActive(logic, row, values)) continue;
      const rate = Math.abs(value[k]);
      if (Number.isFinite(value[k] > 0 ? rowLower[row] : rowUpper[row])) slope -= rate;
      for (const side of [rowLower[row], rowUpper[row]]) {
        if (Number.isFinite(side)) sides.push([values[j] + (side - activities[row]) / value[k], rate]);
      }
    }
    work += 10 * sides.length;
    for (const [at, rate] of sides.sort((a, b) => a[0] - b[0])) {
      slope += rate;
      if (slope > 0) return at;
    }
    return sides[sides.length - 1][0];
  };

  for (let pass = 0, hasMoved = true; hasMoved && pass < MOST_PASSES; pass++) {
    hasMoved = false;
    for (let j = 0; j < variableCount && work < MOST_WORK; j++) {
      let least = isBound[j] || lower[j] >= upper[j] ? 0 : violationAt(j, values[j]);
      if (least === 0) continue;
      const lowest = Math.min(Math.max(lowestPoint(j), lower[j]), upper[j]);
      let best = values[j];
      for (const at of isInteger[j] ? [Math.floor(lowest), Math.ceil(lowest)] : [lowest]) {
        const violation = violationAt(j, at);
        if (violation < least * (1 - 1e-9)) [best, least] = [at + 0, violation];
      }
      if (best === values[j]) continue;
      for (let k = start[j]; k < start[j + 1]; k++) activities[index[k]] += value[k] * (best - values[j]);
      values[j] = best;
      hasMoved = true;
    }
  }
  return values;
}
