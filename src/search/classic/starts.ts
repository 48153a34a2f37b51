// Where the search starts and restarts. These write the values only: the caller rebuilds the state.
import { clamp } from "../../model/problem.js";
import { tightenedSide } from "./form.js";
import type { State } from "./state.js";

/** The nearest value that the search may give the variable. */
export function intoDomain({ form, problem }: State, j: number, value: number): number {
  return clamp(problem.isInteger[j] ? Math.round(value) : value, form.low[j], form.high[j]) + 0;
}

/** A warm start overrides the start method wherever it is not NaN. */
export function placeStart(state: State, warmStart: Float64Array | undefined): void {
  const startValue = START_VALUES[state.settings.start];
  for (let j = 0; j < state.values.length; j++) {
    const given = warmStart?.[j] ?? Number.NaN;
    state.values[j] = intoDomain(state, j, Number.isNaN(given) ? startValue(state, j) : given);
  }
}

export function placeRestart(state: State): void {
  const { values, best, random } = state;
  const method = state.objective.hasSolution ? state.settings.restart : "random";
  for (let j = 0; j < values.length; j++) {
    const fromBest = method === "best" || (method === "hybrid" && random.float() < 0.5);
    values[j] = intoDomain(state, j, fromBest ? best.values[j] : randomRestartValue(state, j));
  }
}

const START_VALUES = {
  zero: () => 0,
  random: (state: State, j: number) => (state.problem.isInteger[j] && isBounded(state, j) ? uniformValue(state, j) : 0),
  objective: costPreferredValue,
  locks: leastLockedValue,
};

function isBounded({ form }: State, j: number): boolean {
  return form.lower[j] > -Infinity && form.upper[j] < Infinity;
}

function uniformValue({ form, problem, random }: State, j: number): number {
  const width = form.high[j] - form.low[j];
  return form.low[j] + (problem.isInteger[j] ? Math.floor(random.float() * (width + 1)) : random.float() * width);
}

function finiteOrZero(bound: number): number {
  return Number.isFinite(bound) ? bound : 0;
}

function costPreferredValue({ form, problem }: State, j: number): number {
  return problem.cost[j] === 0 ? 0 : finiteOrZero(form.preferredBound(j));
}

function leastLockedValue(state: State, j: number): number {
  const { form } = state;
  const { start, index, value } = state.problem.columns;
  let upLocksOverDown = 0;
  for (let k = start[j]; k < start[j + 1]; k++) {
    const side = tightenedSide(index[k], value[k]);
    upLocksOverDown += +form.isLive(side) - +form.isLive(side ^ 1);
  }
  if (upLocksOverDown === 0) return costPreferredValue(state, j);
  return finiteOrZero(upLocksOverDown > 0 ? form.lower[j] : form.upper[j]);
}

/** An unbounded variable has no uniform draw: it takes its best value, or else its one finite bound. */
function randomRestartValue(state: State, j: number): number {
  if (isBounded(state, j)) return uniformValue(state, j);
  if (state.objective.hasSolution) return state.best.values[j];
  return finiteOrZero(state.form.lower[j] > -Infinity ? state.form.lower[j] : state.form.upper[j]);
}
