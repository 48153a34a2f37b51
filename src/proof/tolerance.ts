// The model as every proof sees it. Proofs are about points that meet the rows exactly, so where the tolerance matters
// it is written into the rows, and presolve, our simplex and HiGHS all get the same model.
import { inUsualShape, type Problem } from "../model/problem.js";

/** A tolerance up to this only allows for round-off. A larger one is the user's statement about their data. */
const ROUND_OFF_TOLERANCE = 1e-6;

function widened(problem: Problem, amountOf: (row: number) => number): Problem {
  const rowLower = problem.rowLower.map((side, row) => side - amountOf(row));
  const rowUpper = problem.rowUpper.map((side, row) => side + amountOf(row));
  return inUsualShape({ ...problem, rowLower, rowUpper });
}

function hasOnlyIntegers({ rows, isInteger }: Problem, row: number): boolean {
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) if (!isInteger[rows.index[k]]) return false;
  return true;
}

/** Whether whole numbers meet the row exactly or miss it by at least 1. */
export function isWholeRow(problem: Problem, row: number): boolean {
  const { rows, rowLower, rowUpper } = problem;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) if (!Number.isInteger(rows.value[k])) return false;
  const isWhole = (side: number): boolean => Number.isInteger(side) || !Number.isFinite(side);
  return isWhole(rowLower[row]) && isWhole(rowUpper[row]) && hasOnlyIntegers(problem, row);
}

/** Rows of integers alone get a raised tolerance from the start, as nothing in them can spend it on the objective. */
export function strictProblem(problem: Problem, tolerance: number): Problem {
  if (tolerance <= ROUND_OFF_TOLERANCE) return problem;
  return widened(problem, (row) => (hasOnlyIntegers(problem, row) && !isWholeRow(problem, row) ? tolerance : 0));
}

/** For when the strict problem has no solution: every row has the tolerance. Undefined if that changes nothing. */
export function looseProblem(problem: Problem, tolerance: number): Problem | undefined {
  const amounts = problem.rowLower.map((_, row) => (isWholeRow(problem, row) ? 0 : tolerance));
  const crosses = (j: number): boolean => !problem.isInteger[j] && problem.lower[j] > problem.upper[j];
  const crossed = problem.lower.some((_, j) => crosses(j));
  if (!crossed && amounts.every((amount) => amount === 0)) return undefined;
  const loose = widened(problem, (row) => amounts[row]);
  if (!crossed) return loose;
  const lower = problem.lower.map((bound, j) => (crosses(j) ? bound - tolerance : bound));
  const upper = problem.upper.map((bound, j) => (crosses(j) ? bound + tolerance : bound));
  return inUsualShape({ ...loose, lower, upper });
}
