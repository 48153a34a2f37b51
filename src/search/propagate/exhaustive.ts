// Depth-first branch and bound with propagation alone. It finishes only small all-integer problems,
// but for those it turns a good solution into a proved one at once.
import type { Problem } from "../../model/problem.js";
import type { Propagator } from "../../presolve/propagator.js";

const MOST_VARIABLES = 300;
const LARGEST_BOUND = 1e6;
const WORK_BETWEEN_PAUSES = 10_000;

export function isEnumerable({ variableCount, isInteger, lower, upper }: Problem): boolean {
  const isSmallInteger = (flag: number, j: number): boolean =>
    flag === 1 && Math.max(-lower[j], upper[j]) <= LARGEST_BOUND;
  return variableCount <= MOST_VARIABLES && isInteger.every(isSmallInteger);
}

/** Visits every point that propagation cannot rule out and whose objective is at most `limit()`, which may fall. */
export function* enumerate(
  domains: Propagator,
  limit: () => number,
  visit: (values: Float64Array) => void,
): Generator<undefined, void> {
  const { lower, upper, problem } = domains;
  /** The trail size, variable and bounds of each branch not yet taken. */
  const branches: [number, number, number, number][] = [];
  let nextPause = domains.work + WORK_BETWEEN_PAUSES;
  for (let holds = true; ; ) {
    if (domains.work >= nextPause) {
      nextPause = domains.work + WORK_BETWEEN_PAUSES;
      yield;
    }
    const isOpen = holds && domains.limitObjective(limit(), undefined);
    const j = isOpen ? branchingVariable(domains) : -1;
    if (j >= 0) {
      const middle = Math.floor((lower[j] + upper[j]) / 2);
      const [first, second] = problem.cost[j] < 0 ? [1, 0] : [0, 1];
      const halves = [
        [lower[j], middle],
        [middle + 1, upper[j]],
      ];
      branches.push([domains.trailSize, j, halves[second][0], halves[second][1]]);
      holds = domains.decide(j, halves[first][0], halves[first][1]);
      continue;
    }
    if (isOpen) visit(lower.slice());
    const branch = branches.pop();
    if (!branch) return;
    domains.undoTo(branch[0]);
    holds = domains.decide(branch[1], branch[2], branch[3]);
  }
}

/** The open variable that can move the objective most, else the first open one; -1 when all are fixed. */
function branchingVariable(domains: Propagator): number {
  const { cost, variableCount } = domains.problem;
  let best = -1;
  let bestSwing = -1;
  for (let j = 0; j < variableCount; j++) {
    const width = domains.upper[j] - domains.lower[j];
    if (width === 0 || Math.abs(cost[j]) * width <= bestSwing) continue;
    best = j;
    bestSwing = Math.abs(cost[j]) * width;
  }
  domains.work += 30 + variableCount;
  return best;
}
