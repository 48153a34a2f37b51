// A tightening for proofs to rest on. It keeps every variable, every row and every exactly feasible integer point,
// and only rounds sides, narrows the bounds of integers and shrinks big-M coefficients.
import { inUsualShape, type Problem, transpose } from "../model/problem.js";
import { strengthenCoefficients } from "./coefficients.js";
import { ImpliedBounds } from "./implied-bounds.js";
import { roundSides } from "./whole-sides.js";

const MOST_ROUNDS = 5;
const PASSES = 10;

/** Gives undefined if no point is feasible, even with the tolerance. */
export function tightenSafely(original: Problem, tolerance: number): Problem | undefined {
  if (hasEmptyRange(original, tolerance)) return undefined;
  const { variableCount, rowCount, isInteger } = original;
  let problem = inUsualShape({
    ...original,
    lower: original.lower.slice(),
    upper: original.upper.slice(),
    rowLower: original.rowLower.slice(),
    rowUpper: original.rowUpper.slice(),
    rows: { ...original.rows, value: original.rows.value.slice() },
  });
  const noError = new Float64Array(rowCount);
  for (let round = 0, isChanged = true; round < MOST_ROUNDS && isChanged; round++) {
    isChanged = false;
    for (let row = 0; row < rowCount; row++) {
      if (roundSides(problem, row, tolerance, 0) !== "infeasible") continue;
      return round === 0 ? undefined : unlessOnlyExactlyInfeasible(original, tolerance);
    }
    const implied = new ImpliedBounds(problem, tolerance, noError);
    if (!implied.propagate(PASSES)) return unlessOnlyExactlyInfeasible(original, tolerance);
    for (let j = 0; j < variableCount; j++) {
      if (!isInteger[j]) continue;
      problem.lower[j] = implied.narrowed.lower[j];
      problem.upper[j] = implied.narrowed.upper[j];
    }
    for (let row = 0; row < rowCount; row++) if (strengthenCoefficients(implied.narrowed, row, 0)) isChanged = true;
    if (isChanged) problem = inUsualShape({ ...problem, columns: transpose(problem.rows, variableCount) });
  }
  return problem;
}

/** Whether the two ends of some bound or row leave nothing between them. */
export function hasEmptyRange({ lower, upper, rowLower, rowUpper }: Problem, tolerance: number): boolean {
  return crosses(lower, upper, tolerance) || crosses(rowLower, rowUpper, tolerance);
}

function crosses(lower: Float64Array, upper: Float64Array, tolerance: number): boolean {
  for (let k = 0; k < lower.length; k++) {
    if (lower[k] === Infinity || upper[k] === -Infinity) return true;
    if (lower[k] - upper[k] > 2 * tolerance + 8 * Number.EPSILON * Math.abs(lower[k])) return true;
  }
  return false;
}

/** The problem whose exactly feasible points are those that the given one accepts within the tolerance. */
export function widenedByTolerance(problem: Problem, tolerance: number): Problem {
  const { isInteger } = problem;
  return inUsualShape({
    ...problem,
    lower: problem.lower.map((bound, j) => (isInteger[j] ? bound : bound - tolerance)),
    upper: problem.upper.map((bound, j) => (isInteger[j] ? bound : bound + tolerance)),
    rowLower: problem.rowLower.map((side) => side - tolerance),
    rowUpper: problem.rowUpper.map((side) => side + tolerance),
  });
}

/** Continuous bounds are deduced without the tolerance, and a chain of them may miss a row that the tolerance meets. */
function unlessOnlyExactlyInfeasible(problem: Problem, tolerance: number): Problem | undefined {
  if (!problem.isInteger.includes(0)) return undefined;
  const widened = widenedByTolerance(problem, tolerance);
  const implied = new ImpliedBounds(widened, 0, new Float64Array(problem.rowCount));
  return implied.propagate(MOST_ROUNDS * PASSES) ? problem : undefined;
}
