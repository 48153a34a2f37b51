import { isFeasible } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { ProblemBuilder } from "../../src/model/problem-builder.js";
import { ClassicSearch } from "../../src/search/classic/classic-search.js";
import { defaultsOf, SOLVER_PARAMETERS } from "../../src/solver/parameters.js";

export const binary = (cost = 0) => ({ lower: 0, upper: 1, cost, isInteger: true });
export const integer = (lower, upper, cost = 0) => ({ lower, upper, cost, isInteger: true });
export const real = (lower, upper, cost = 0) => ({ lower, upper, cost, isInteger: false });
export const between = (lower, coefficients, upper) => ({ lower, coefficients, upper });
export const atMost = (coefficients, upper) => between(-Infinity, coefficients, upper);
export const atLeast = (coefficients, lower) => between(lower, coefficients, Infinity);
export const equal = (coefficients, rhs) => between(rhs, coefficients, rhs);

export function problemOf({ variables, rows = [], offset = 0 }) {
  const builder = new ProblemBuilder();
  builder.offset = offset;
  for (const { lower, upper, cost, isInteger } of variables) builder.addVariable(lower, upper, cost, isInteger);
  for (const { lower, coefficients, upper } of rows) {
    const row = builder.addRow(lower, upper);
    for (const [j, coefficient] of coefficients.entries()) builder.addEntry(row, j, coefficient);
  }
  return builder.build();
}

/** `options` are settings, plus `from` (a warm start) and the hooks. */
export function searchOn(model, { from, callbacks, neighbors, userData, ...settings } = {}) {
  return new ClassicSearch(
    problemOf(model),
    { ...defaultsOf(SOLVER_PARAMETERS), ...settings },
    { warmStart: from && Float64Array.from(from), hooks: { callbacks, neighbors, userData } },
  );
}

export function after(steps, model, options) {
  const search = searchOn(model, options);
  search.run(Infinity, steps);
  return search;
}

export const pointOf = (search) => Array.from(search.state.values);

/** The point after each step. */
export function pathOf(search, steps) {
  return Array.from({ length: steps }, () => {
    search.run(Infinity, 1);
    return pointOf(search);
  });
}

/** Infinity when no integer point is feasible. */
export function optimumByEnumeration(problem) {
  const values = new Float64Array(problem.variableCount);
  const bestFrom = (j) => {
    if (j === values.length) return isFeasible(problem, values, 1e-6) ? objectiveOf(problem, values) : Infinity;
    let best = Infinity;
    for (values[j] = problem.lower[j]; values[j] <= problem.upper[j]; values[j]++)
      best = Math.min(best, bestFrom(j + 1));
    return best;
  };
  return bestFrom(0);
}
