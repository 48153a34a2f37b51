// In a one-sided row, an integer's coefficient need be no larger than the most that the row can be violated by: one
// step of the integer already makes the row redundant. This is what shrinks a big M. The integer points stay the same.
import type { Int } from "../model/int.js";
import type { Problem } from "../model/problem.js";
import { AccurateSum, isExact, roundedUp } from "./round-off.js";
import { worstViolation } from "./row-room.js";

/** Smaller coefficients would only hurt the row's scaling. */
const LEAST_COEFFICIENT = 1e-3;

const sum = new AccurateSum();

/**
 * Rewrites one row's entries in `problem.rows.value`, and its side, in place; returns whether it did. The new row
 * implies the old one, so the bounds of continuous variables may be ones that the rows only imply.
 */
export function strengthenCoefficients(problem: Problem, row: Int, sideError: number): boolean {
  const { rowLower, rowUpper, lower, upper, isInteger } = problem;
  const { start, index, value } = problem.rows;
  const sign = rowUpper[row] < Infinity ? 1 : -1;
  if (Number.isFinite(rowUpper[row]) === Number.isFinite(rowLower[row])) return false;
  const side = sign > 0 ? rowUpper[row] : -rowLower[row];
  let largest = 0.0;
  let roughExcess = -side;
  let magnitude = Math.abs(side);
  for (let k = start[row]; k < start[row + 1]; k++) {
    const j = index[k];
    const term = sign * value[k] * (sign * value[k] > 0 ? upper[j] : lower[j]);
    roughExcess += term;
    magnitude += Math.abs(term);
    if (isInteger[j]) largest = Math.max(largest, Math.abs(value[k]));
  }
  // A plain sum rules out most rows.
  if (largest === 0 || !(1.0005 * (roughExcess - 1e-14 * magnitude) < largest)) return false;

  const excess = roundedUp(worstViolation(problem, row, sign, sign * side), sideError);
  if (!(excess < largest)) return false;
  const size = excess <= 0 ? 1 : withFewDigits(Math.max(excess, LEAST_COEFFICIENT));
  if (!(largest > 1.001 * size)) return false;

  sum.start(side);
  for (let k = start[row]; k < start[row + 1]; k++) {
    if (!isInteger[index[k]] || Math.abs(value[k]) <= size) continue;
    const worst = sign * value[k] > 0 ? upper[index[k]] : lower[index[k]];
    sum.add(-sign * value[k], worst);
    value[k] = Math.sign(value[k]) * size;
    sum.add(sign * value[k], worst);
  }
  if (sign > 0) rowUpper[row] = roundedUp(sum.value, sum.error);
  else rowLower[row] = 0 - roundedUp(sum.value, sum.error);
  return true;
}

/** Rounds up to a decimal of ten digits or so, which later sums can take as written. */
function withFewDigits(size: number): number {
  if (isExact(size)) return size;
  const scale = 10 ** Math.max(0, 9 - Math.floor(Math.log10(size)));
  return Math.ceil(size * scale * (1 + 1e-15)) / scale;
}
