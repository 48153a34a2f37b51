// Complemented mixed-integer rounding (Marchand and Wolsey). On a row of the tableau it gives Gomory's cut.
import type { Int } from "../../model/int.js";
import type { Knapsack } from "./knapsack.js";

/** A side nearer than this to a whole number gives a cut that is weak or rests on round-off. */
const LEAST_FRACTION = 0.01;
const LARGEST_SIDE = 1e6;
const LEAST_DEPTH = 1e-6;
const MOST_DIVISORS = 8;
const MOST_COMPLEMENTS = 12;

/** Writes the deepest cut found into the knapsack. Returns false if none is violated. */
export function roundKnapsack(knapsack: Knapsack): boolean {
  const { weight, value, range, items: inside } = knapsack;
  let insideCount = 0;
  for (let k = 0; k < knapsack.count; k++) if (value[k] > 1e-6 && value[k] < range[k] - 1e-6) inside[insideCount++] = k;
  let best = 1.0;
  let deepest = round(knapsack, 1);
  for (let at = 0, tries = 1; at < insideCount && tries < MOST_DIVISORS; at++) {
    const divisor = Math.abs(weight[inside[at]]);
    if (divisor <= 1e-4 || divisor === 1 || isRepeated(knapsack, at)) continue;
    tries++;
    const depth = round(knapsack, divisor);
    if (depth <= deepest) continue;
    deepest = depth;
    best = divisor;
  }
  if (deepest <= LEAST_DEPTH) return false;
  for (let divisor = best / 2, last = best / 8; divisor >= last; divisor /= 2) {
    const depth = round(knapsack, divisor);
    if (depth <= deepest) continue;
    deepest = depth;
    best = divisor;
  }
  for (let at = 0; at < Math.min(insideCount, MOST_COMPLEMENTS); at++) {
    if (range[inside[at]] > LARGEST_SIDE) continue;
    knapsack.complement(inside[at]);
    const depth = round(knapsack, best);
    if (depth > deepest) deepest = depth;
    else knapsack.complement(inside[at]);
  }
  return round(knapsack, best) > 0;
}

function isRepeated({ weight, items }: Knapsack, at: Int): boolean {
  for (let earlier = 0; earlier < at; earlier++) {
    if (Math.abs(weight[items[earlier]]) === Math.abs(weight[items[at]])) return true;
  }
  return false;
}

/** Rounds the row divided by `divisor`, and returns the cut's depth. */
function round(knapsack: Knapsack, divisor: number): number {
  const { weight, value, coefficient, count } = knapsack;
  const capacity = knapsack.capacity / divisor;
  const side = Math.floor(capacity);
  const fraction = capacity - side;
  if (fraction < LEAST_FRACTION || fraction > 1 - LEAST_FRACTION || Math.abs(side) > LARGEST_SIDE) return 0;
  const stretch = 1 / (1 - fraction);
  knapsack.side = side;
  knapsack.slackFactor = stretch / divisor;
  let violation = -side - knapsack.slackFactor * knapsack.slack;
  let squares = knapsack.slackFactor ** 2 * knapsack.slackSquares;
  for (let k = 0; k < count; k++) {
    const scaled = weight[k] / divisor;
    const whole = Math.floor(scaled);
    const rounded = whole + Math.max(0, scaled - whole - fraction) * stretch;
    coefficient[k] = rounded;
    violation += rounded * value[k];
    squares += rounded * rounded;
  }
  knapsack.work += 10 + 3 * count;
  return squares > 0 ? violation / Math.sqrt(squares) : 0;
}
