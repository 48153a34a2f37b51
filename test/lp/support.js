import { kernel } from "../../src/kernels/scope.js";
import { Barrier } from "../../src/lp/barrier/barrier.js";
import { Ordering } from "../../src/lp/barrier/ordering.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, between, binary, equal, integer, problemOf, real } from "../classic/helpers.js";

/** A feasible, bounded problem around a hidden point. Small whole coefficients make it degenerate. */
export function drawProblem(seed, variableCount, rowCount, integerShare = 0) {
  const random = new Random(seed);
  const cost = () => random.below(19) - 9;
  const variables = Array.from({ length: variableCount }, () => {
    if (random.float() >= integerShare) return real(-random.below(3), 1 + random.below(9), cost());
    return random.below(4) ? binary(cost()) : integer(-1, 2, cost());
  });
  const point = variables.map(({ lower, upper }) => lower + random.below(upper - lower + 1));
  const rows = Array.from({ length: rowCount }, () => {
    const terms = variables.map(() => (random.float() < 5 / variableCount ? random.below(15) - 5 : 0));
    const at = terms.reduce((sum, term, j) => sum + term * point[j], 0);
    const slack = random.below(6) / 2;
    const kind = random.below(8);
    if (kind < 6) return kind % 2 ? atLeast(terms, at - slack) : atMost(terms, at + slack);
    return kind === 6 ? between(at - slack, terms, at + 1) : equal(terms, at);
  });
  return problemOf({ variables, rows });
}

export function solveByBarrier(problem) {
  const ordering = kernel(Ordering, problem);
  ordering.run(Infinity);
  const barrier = kernel(Barrier, problem, ordering);
  let status = "paused";
  while (status === "paused") status = barrier.run(1e5);
  return { status, values: barrier.values().slice(), duals: barrier.duals().slice() };
}

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);
