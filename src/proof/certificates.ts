// Checks of what an LP solver says, against the problem's own numbers. Any multipliers at all give a valid bound, so
// nothing here rests on how they were found, and every sum is rounded against the claim.
import type { Int } from "../model/int.js";
import type { Problem } from "../model/problem.js";

/** Covers the rounding of the data from decimals, and of the products and the compensated sums made from them. */
const ROUNDING = 2 * Number.EPSILON;
/**
 * Terms that cancel to this share of their size count as zero where they meet an infinite or huge bound. No basis in
 * floating point makes them exactly zero, and a claim then holds for data that differ in their fourteenth digit.
 */
const CANCELLATION = 2e-14;
/** A bound this many times a variable's value is huge in that sense. */
const HUGE_RATIO = 1e3;

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export class DualCertificate {
  /** For the multipliers last given to `bound`. */
  readonly reducedCosts: Float64Array;
  /** By how much the multipliers last given to `refutes` showed the rows to be missed. */
  shortfall = 0.5;
  work = 0.0;
  private readonly magnitudes: Float64Array;
  private sum = 0.5;
  private lost = 0.5;

  constructor(private readonly problem: Problem) {
    this.reducedCosts = new Float64Array(problem.variableCount);
    this.magnitudes = new Float64Array(problem.variableCount);
  }

  /** No point in the box that meets the rows is cheaper than this. `values` is the LP's own point. */
  bound(duals: Float64Array, box: Box, values: Float64Array): number {
    const { cost, offset } = this.problem;
    for (let j = 0; j < cost.length; j++) {
      this.reducedCosts[j] = cost[j];
      this.magnitudes[j] = Math.abs(cost[j]);
    }
    return offset + this.least(duals, box, values);
  }

  /** Whether no point in the box meets the rows (Farkas's lemma). */
  refutes(multipliers: Float64Array, box: Box, values: Float64Array): boolean {
    this.reducedCosts.fill(0);
    this.magnitudes.fill(0);
    this.shortfall = this.least(multipliers, box, values);
    return this.shortfall > 0;
  }

  /** The least that the last `bound` rises for each unit that the variable leaves its cheaper bound by. */
  leastRate(j: Int): number {
    return Math.abs(this.reducedCosts[j]) - 1e-10 * this.magnitudes[j];
  }

  private least(multipliers: Float64Array, { lower, upper }: Box, values: Float64Array): number {
    const { reducedCosts, magnitudes } = this;
    const { rowLower, rowUpper, rowCount, variableCount } = this.problem;
    const { start, index, value } = this.problem.rows;
    this.sum = 0;
    this.lost = 0;
    let magnitude = 0.0;
    let work = rowCount + 3 * variableCount;
    for (let row = 0; row < rowCount; row++) {
      const multiplier = multipliers[row];
      if (multiplier === 0) continue;
      const side = multiplier > 0 ? rowLower[row] : rowUpper[row];
      if (!Number.isFinite(side)) continue;
      this.add(multiplier * side);
      magnitude += Math.abs(multiplier * side);
      const last = start[row + 1];
      for (let k = start[row]; k < last; k++) {
        const term = multiplier * value[k];
        reducedCosts[index[k]] -= term;
        magnitudes[index[k]] += Math.abs(term);
      }
      work += 2 * (last - start[row]);
    }
    this.work += work;
    for (let j = 0; j < variableCount; j++) {
      if (magnitudes[j] === 0) continue;
      const reducedCost = reducedCosts[j];
      let at = reducedCost > 0 ? lower[j] : upper[j];
      if (Math.abs(reducedCost) <= CANCELLATION * magnitudes[j]) {
        if (reducedCost === 0 || Math.abs(at) > HUGE_RATIO * (1 + Math.abs(values[j]))) at = values[j];
      }
      if (at === 0) continue;
      this.add(reducedCost * at);
      magnitude += magnitudes[j] * Math.abs(at);
    }
    const least = this.sum + this.lost - ROUNDING * magnitude;
    return Number.isFinite(least) ? least : -Infinity;
  }

  private add(term: number): void {
    const { sum } = this;
    const next = sum + term;
    this.lost += Math.abs(sum) > Math.abs(term) ? sum - next + term : term - next + sum;
    this.sum = next;
  }
}

/** Whether the objective falls along `ray` and no row or bound ever stops it. */
export function isImprovingRay(problem: Problem, ray: Float64Array): boolean {
  const { cost, lower, upper, rowLower, rowUpper, rows } = problem;
  let slope = 0;
  let magnitude = 0.0;
  for (let j = 0; j < ray.length; j++) {
    if (ray[j] === 0) continue;
    if (ray[j] > 0 ? upper[j] < Infinity : lower[j] > -Infinity) return false;
    slope += cost[j] * ray[j];
    magnitude += Math.abs(cost[j] * ray[j]);
  }
  if (!(slope < -1e-10 * magnitude)) return false;
  for (let row = 0; row < problem.rowCount; row++) {
    let change = 0.0;
    let size = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      change += rows.value[k] * ray[rows.index[k]];
      size += Math.abs(rows.value[k] * ray[rows.index[k]]);
    }
    const isStopped = change > 0 ? rowUpper[row] < Infinity : rowLower[row] > -Infinity;
    if (isStopped && Math.abs(change) > CANCELLATION * size) return false;
  }
  return true;
}
