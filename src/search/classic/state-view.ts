// The search's state as callbacks see it. It is read through functions, so nothing is copied and nothing can be written.
import { rowActivity } from "../../model/check.js";
import type { ClassicModel, SharedContext } from "./contexts.js";
import { checkIndex, type RowNumbering } from "./model-view.js";
import { directionOf, type State } from "./state.js";

/** Freezes `members` together with a read-only field for each reader. */
export function withLiveFields<Fields, Members extends object>(
  readers: { [Key in keyof Fields]: () => Fields[Key] },
  members: Members,
): Readonly<Fields & Members> {
  for (const key in readers) Object.defineProperty(members, key, { get: readers[key], enumerable: true });
  return Object.freeze(members as Fields & Members);
}

export function viewState(state: State, model: ClassicModel, numbering: RowNumbering): SharedContext {
  const { form, rows, objective, values, lastMoved, allowedFrom } = state;
  const { violated } = rows;
  const checked = (variable: number): number => checkIndex(variable, values.length, "variable");

  function violatedPosition(row: number): number {
    if (row === 0) return -1;
    const side = numbering.sideOf(row);
    return form.isUnsplit[side >> 1] && !violated.has(side) ? violated.positions[side ^ 1] : violated.positions[side];
  }

  function activity(row: number): number {
    if (row === 0) return objective.value;
    const side = numbering.sideOf(row);
    const rhs = form.rhs(side);
    return rhs < Infinity ? rows.gap(side) + rhs : rowActivity(state.problem, side >> 1, values);
  }

  const fields = {
    step: () => state.step,
    lastImprovementStep: () => state.lastImprovementStep,
    hasSolution: () => objective.hasSolution,
    bestObjective: () => objective.best,
    isBreakthrough: () => objective.isBreakthrough,
    violatedCount: () => violated.size,
  };
  return withLiveFields(fields, {
    model,
    value: (j: number) => values[checked(j)],
    bestValue(j: number) {
      const value = state.best.values[checked(j)];
      return objective.hasSolution ? value : Number.NaN;
    },
    activity,
    rhs: (row: number) => (row === 0 ? objective.bound : form.rhs(numbering.sideOf(row))),
    weight: (row: number) => (row === 0 ? objective.weight : rows.weight(numbering.sideOf(row))),
    violatedRows: () =>
      Array.from(violated.members.subarray(0, violated.size), (side) => numbering.rowOfSide[form.weightSide(side)]),
    satisfiedRows() {
      const satisfied: number[] = [];
      for (let row = 1; row < numbering.rowCount; row++) if (violatedPosition(row) < 0) satisfied.push(row);
      return satisfied;
    },
    violatedPosition,
    lastIncreaseStep: (j: number) => lastMoved[directionOf(checked(j), 1)],
    lastDecreaseStep: (j: number) => lastMoved[directionOf(checked(j), -1)],
    allowIncreaseStep: (j: number) => allowedFrom[directionOf(checked(j), 1)],
    allowDecreaseStep: (j: number) => allowedFrom[directionOf(checked(j), -1)],
    isTabu: (j: number, delta: number) => state.isTabu(checked(j), delta),
  });
}
