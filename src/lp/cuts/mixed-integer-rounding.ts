// Complemented mixed-integer rounding (Marchand and Wolsey). On a row of the tableau it gives Gomory's cut.
import type { Knapsack } from "./knapsack.js";

/** A side nearer than this to a whole number gives a cut that is weak or rests on round-off. */
const LEAST_FRACTION = 0.01;
const LARGEST_SIDE = 1e6;
const MOST_DIVISORS = 8;
const MOST_COMPLEMENTS = 12;

/** Writes the deepest cut found into the knapsack. Returns false if none is violated. */
export function roundKnapsack(knapsack: Knapsack): boolean {
  const { weight, value, range } = knapsack;
  const inside: number[] = [];
  for (let k = 0; k < knapsack.count; k++) if (value[k] > 1e-6 && value[k] < range[k] - 1e-6) inside.push(k);
  const divisors = new Set([1]);
  for (const k of inside)
    if (divisors.size < MOST_DIVISORS && Math.abs(weight[k]) > 1e-4) divisors.add(Math.abs(weight[k]));
  let best = 0;
  let deepest = 1e-6;
  const improves = (divisor: number): boolean => {
    const depth = round(knapsack, divisor);
    if (depth <= deepest) return false;
    deepest = depth;
    best = divisor;
    return true;
  };
  for (const divisor of divisors) improves(divisor);
  if (best === 0) return false;
  for (const divisor of [best / 2, best / 4, best / 8]) improves(divisor);
  for (const k of inside.slice(0, MOST_COMPLEMENTS)) {
    if (range[k] > LARGEST_SIDE) continue;
    knapsack.complement(k);
    if (!improves(best)) knapsack.complement(k);
  }
  return round(knapsack, best) > 0;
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
