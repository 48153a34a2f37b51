// Moves a point onto its variables' domains, so that what the tolerance must excuse lies in the rows alone.
import { heaviestWindow } from "./logic.js";
import { nearestInDomain, type Problem } from "./problem.js";

/** In place. Integers become whole, and what a semi-continuous variable or an ordered set wants at zero is exactly zero. */
export function snapToDomains(problem: Problem, values: Float64Array): void {
  const { variableCount, isInteger, lower, upper, logic } = problem;
  const snapped = (j: number, value: number): number => {
    const isEmpty = lower[j] > upper[j] && !logic?.isSemi[j];
    return isEmpty ? (isInteger[j] ? Math.round(value) : value) + 0 : nearestInDomain(problem, j, value);
  };
  for (let j = 0; j < variableCount; j++) values[j] = snapped(j, values[j]);
  if (!logic) return;
  const { type, start, variable } = logic.sets;
  for (let set = 0; set < type.length; set++) {
    const first = heaviestWindow(logic.sets, set, values);
    for (let k = start[set]; k < start[set + 1]; k++) {
      if (k < first || k >= first + type[set]) values[variable[k]] = snapped(variable[k], 0);
    }
  }
}
