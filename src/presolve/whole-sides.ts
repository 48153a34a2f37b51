// A row of integers moves in steps of its coefficients' greatest common divisor, so its sides round to such a step.
import type { Int } from "../model/int.js";
import type { Problem } from "../model/problem.js";
import { decimalScale, EPSILON } from "./round-off.js";

/** Rounds the sides of one row in place. Each may be off by `sideError`. */
export function roundSides(
  problem: Problem,
  row: Int,
  tolerance: number,
  sideError: number,
): "same" | "rounded" | "infeasible" {
  const { rowLower, rowUpper, isInteger } = problem;
  const { start, index, value } = problem.rows;
  // The step is `divisor / scale`.
  let scale = 1.0;
  let divisor = 0.0;
  const hasWholeSides = Math.floor(rowLower[row]) === rowLower[row] && Math.floor(rowUpper[row]) === rowUpper[row];
  for (let k = start[row]; k < start[row + 1]; k++) {
    if (!isInteger[index[k]]) return "same";
    const size = Math.abs(value[k]);
    if (size === 1 && hasWholeSides) return "same";
    if (size === divisor && scale === 1) continue;
    const ownScale = decimalScale(size);
    if (ownScale === 0) return "same";
    if (ownScale > scale) {
      divisor *= ownScale / scale;
      scale = ownScale;
    }
    const digits = Math.round(size * ownScale) * (scale / ownScale);
    if (!Number.isSafeInteger(digits) || !Number.isSafeInteger(divisor)) return "same";
    divisor = greatestCommonDivisor(digits, divisor);
  }
  if (divisor === 0) return "same";
  const lower = 0 - stepAtMost(-rowLower[row], tolerance + sideError, divisor, scale);
  const upper = stepAtMost(rowUpper[row], tolerance + sideError, divisor, scale);
  if (lower - upper > Math.max(0, rowLower[row] - rowUpper[row])) return "infeasible";
  // Where the tolerance spans several steps, rounding would only widen the row.
  const isFine = 2 * (tolerance + sideError) * scale >= divisor;
  if (isFine || (lower === rowLower[row] && upper === rowUpper[row])) return "same";
  rowLower[row] = lower;
  rowUpper[row] = upper;
  return "rounded";
}

/** The last step that the side allows, or the side itself where it is too large to tell steps apart. */
function stepAtMost(side: number, slack: number, divisor: number, scale: number): number {
  const error = 4 * EPSILON * Math.abs(side);
  if (!(4 * error * scale < divisor)) return side;
  const digits = Math.floor(((side + slack + error) * scale) / divisor) * divisor;
  return Number.isSafeInteger(digits) ? digits / scale + 0 : side;
}

function greatestCommonDivisor(first: number, second: number): number {
  let a = first;
  let b = second;
  while (b > 0) {
    const remainder = a % b;
    a = b;
    b = remainder;
  }
  return a;
}
