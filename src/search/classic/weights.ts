// The weight update made at a local optimum.
import type { State } from "./state.js";

export function updateWeights(state: State): void {
  const { settings } = state;
  if (settings.weight === "smooth" && state.random.below(10000) < settings.smoothProb) lowerSatisfied(state);
  else raiseViolated(state);
}

function raiseViolated(state: State): void {
  const { rows, form } = state;
  const { members, size } = rows.violated;
  for (let k = 0; k < size; k++) {
    const side = form.weightSide(members[k]);
    rows.setWeight(side, rows.weight(side) + 1);
  }
  if (size === 0) state.objective.weight++;
  state.work += 4 * size;
}

function lowerSatisfied(state: State): void {
  const { rows, form, objective } = state;
  const sideCount = 2 * state.problem.rowCount;
  for (let side = 0; side < sideCount; side++) {
    const isViolated = rows.violated.has(side) || (form.isUnsplit[side >> 1] && rows.violated.has(side ^ 1));
    if (!isViolated && rows.weight(side) > 0) rows.setWeight(side, Math.max(0, rows.weight(side) - 1));
  }
  if (objective.hasSolution && objective.isBreakthrough) objective.weight = Math.max(0, objective.weight - 1);
  state.work += 2 * sideCount;
}

export function resetWeights(state: State): void {
  state.rows.resetWeights();
  state.objective.weight = 1;
}
