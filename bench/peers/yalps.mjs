import { solve } from "yalps";
import { entriesOf, runPeer } from "./peer.mjs";

/** YALPS knows only variables from 0 up, so each of ours is `base` plus one or two signed ones of those. */
function substitution(lower, upper) {
  if (lower > -Infinity) return { base: lower, signs: [1], width: upper - lower };
  return upper < Infinity
    ? { base: upper, signs: [-1], width: Infinity }
    : { base: 0, signs: [1, -1], width: Infinity };
}

await runPeer((problem) => {
  const [variables, constraints, integers] = [new Map(), new Map(), []];
  const bases = new Float64Array(problem.variableCount);
  const shifts = new Float64Array(problem.rowCount);
  for (let j = 0; j < problem.variableCount; j++) {
    const { base, signs, width } = substitution(problem.lower[j], problem.upper[j]);
    const entries = entriesOf(problem.columns, j);
    bases[j] = base;
    for (const [row, value] of entries) shifts[row] += value * base;
    if (width < Infinity) constraints.set(`upper${j}`, { max: width });
    for (const sign of signs) {
      const key = { j, sign };
      const column = [["cost", problem.cost[j]], [`upper${j}`, 1], ...entries];
      variables.set(
        key,
        column.map(([row, value]) => [row, row === `upper${j}` ? value : sign * value]),
      );
      if (problem.isInteger[j]) integers.push(key);
    }
  }
  for (const [row, shift] of shifts.entries()) {
    constraints.set(row, { min: problem.rowLower[row] - shift, max: problem.rowUpper[row] - shift });
  }
  return ({ seconds }) => {
    // Its default caps on pivots and nodes would stop it long before the time limit.
    const options = { timeout: 1000 * seconds, maxPivots: Infinity, maxIterations: Infinity };
    const solution = solve({ direction: "minimize", objective: "cost", constraints, variables, integers }, options);
    if (!Number.isFinite(solution.result)) return undefined;
    const values = bases.slice();
    for (const [{ j, sign }, value] of solution.variables) values[j] += sign * value;
    return values;
  };
});
