// How far a model's numbers allow HiGHS to be believed, and what to tell a user whose numbers prevent a proof.
import type { FrozenModel } from "../model/frozen-model.js";
import { perProblem } from "../model/per-problem.js";
import type { Problem } from "../model/problem.js";

/** HiGHS takes an integer within 1e-6 for whole, so a row that spans a million lets a whole unit through. */
const MOST_SPREAD = 2e5;
const LARGEST_ENTRY = 1e6;
/** Beyond this, HiGHS's absolute tolerances are finer than the arithmetic. */
const LARGEST_VALUE = 1e9;

/** The entry that is furthest in size from 1 or from the rest of its row, as a multiple of what is harmless. */
function worstEntry({ rows, rowCount }: Problem): { row: number; entry: number; excess: number } {
  let worst = { row: -1, entry: -1, excess: 0 };
  for (let row = 0; row < rowCount; row++) {
    const [first, end] = [rows.start[row], rows.start[row + 1]];
    if (first === end) continue;
    let smallestAt = first;
    let largestAt = first;
    for (let k = first; k < end; k++) {
      if (Math.abs(rows.value[k]) < Math.abs(rows.value[smallestAt])) smallestAt = k;
      if (Math.abs(rows.value[k]) > Math.abs(rows.value[largestAt])) largestAt = k;
    }
    const smallest = Math.abs(rows.value[smallestAt]);
    const largest = Math.abs(rows.value[largestAt]);
    const excess = Math.max(largest / smallest / MOST_SPREAD, largest / LARGEST_ENTRY, 1 / smallest / LARGEST_ENTRY);
    if (excess > worst.excess) worst = { row, entry: largest * smallest >= 1 ? largestAt : smallestAt, excess };
  }
  return worst;
}

export const suitsHighs = perProblem((problem): boolean => {
  const { cost, lower, upper, rowLower, rowUpper } = problem;
  const isHuge = (value: number): boolean => Math.abs(value) > LARGEST_VALUE && Number.isFinite(value);
  const largestCost = cost.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isNegligible = (value: number): boolean => value !== 0 && Math.abs(value) < 1e-6 * Math.min(1, largestCost);
  const hasHugeValue = [cost, lower, upper, rowLower, rowUpper].some((values) => values.some(isHuge));
  return !hasHugeValue && !cost.some(isNegligible) && worstEntry(problem).excess <= 1;
});

export function scalingWarning({ problem, rowNames, variableNames }: FrozenModel): string {
  const opening = "round-off kept the result from being proved";
  const { row, entry, excess } = worstEntry(problem);
  if (excess < 0.01) return `${opening}: choose units that bring the costs, bounds and right-hand sides nearer to 1`;
  const j = problem.rows.index[entry];
  const coefficient = problem.rows.value[entry];
  const advice =
    problem.isInteger[j] && Math.abs(coefficient) > 1
      ? "if that is a big M, use the smallest value that is large enough, or bound the row's other variables"
      : "choose units that bring the row's coefficients nearer to 1";
  const place = `row ${rowNames.nameAt(row)} has the coefficient ${coefficient} on ${variableNames.nameAt(j)}`;
  return `${opening}: ${place}; ${advice}`;
}
