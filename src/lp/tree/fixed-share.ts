import type { Propagator } from "../../presolve/propagator.js";

/** The share of the integers that the domains fix, each weighed by the length of its column. */
export function fixedShare({ problem, lower, upper }: Propagator): number {
  const { isInteger, columns } = problem;
  let fixed = 0;
  let all = 0;
  for (let j = 0; j < lower.length; j++) {
    if (!isInteger[j]) continue;
    const weight = 1 + columns.start[j + 1] - columns.start[j];
    all += weight;
    if (lower[j] === upper[j]) fixed += weight;
  }
  return fixed / Math.max(1, all);
}
