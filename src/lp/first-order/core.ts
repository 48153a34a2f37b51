// The core of a wide model: the few columns a row that a relaxation finds most promising. Covering and partitioning
// models mostly have a very good solution among them.
import { sortedIndices } from "../../model/indices.js";
import type { Problem } from "../../model/problem.js";

/** A value further than this from its lower bound is in use. */
const LEAST_USE = 1e-3;

/**
 * Marks the core: each row's `perRow` integer columns of least reduced cost, every column that `values` uses, and
 * those that cannot be left out, being continuous or unbounded below. The rest are meant to stay at their lower bounds.
 */
export function pickCore(
  problem: Problem,
  values: Float64Array,
  reducedCosts: Float64Array,
  perRow: number,
): Uint8Array {
  const { lower, upper, isInteger, variableCount } = problem;
  const { start, index } = problem.columns;
  const isInCore = new Uint8Array(variableCount);
  const taken = new Int32Array(problem.rowCount);
  const order = sortedIndices(reducedCosts);
  for (let position = 0; position < variableCount; position++) {
    const j = order[position];
    if (!isInteger[j] || values[j] - lower[j] > LEAST_USE) isInCore[j] = 1;
    if (!isInteger[j] || lower[j] === upper[j]) continue;
    for (let k = start[j]; k < start[j + 1]; k++) if (taken[index[k]]++ < perRow) isInCore[j] = 1;
  }
  return isInCore;
}
