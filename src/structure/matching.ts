// A matching: the options of the groups also fall into slots, each of which takes at most one of them.
import { type Choices, lengthOf, literalLimit, NO_VARIABLE } from "./choices.js";
import type { NormalForm } from "./normal-form.js";

export interface Matching {
  readonly choices: Choices;
  /** At least as many as there are groups. */
  readonly slotCount: number;
  readonly slotRows: Int32Array;
  /** By option. */
  readonly slotOf: Int32Array;
  /** At `group * slotCount + slot`; -1 where there is none. */
  readonly optionAt: Int32Array;
}

export function findMatching(form: NormalForm, choices: Choices): Matching | undefined {
  const { groupCount, groupOf, optionOf, signs, variables } = choices;
  if (groupCount < 3 || variables.includes(NO_VARIABLE)) return undefined;
  const { start, index, value } = form.rows;
  const groupRows = new Set(choices.rows);
  const slotOf = new Int32Array(variables.length).fill(-1);
  const lastRowOf = new Int32Array(groupCount).fill(-1);
  const slotRows: number[] = [];
  let placed = 0;
  const isSlot = (row: number): boolean => {
    for (let k = start[row]; k < start[row + 1]; k++) {
      const option = optionOf[index[k]];
      if (option < 0 || slotOf[option] >= 0 || value[k] !== signs[option]) return false;
      if (lastRowOf[groupOf[option]] === row) return false;
      lastRowOf[groupOf[option]] = row;
    }
    return !groupRows.has(row) && literalLimit(form, row) === 1;
  };
  for (let row = 0; row < form.rowCount; row++) {
    if (2 * lengthOf(form.rows, row) <= Math.max(4, groupCount) || !isSlot(row)) continue;
    for (let k = start[row]; k < start[row + 1]; k++) slotOf[optionOf[index[k]]] = slotRows.length;
    slotRows.push(row);
    placed += lengthOf(form.rows, row);
  }
  const slotCount = slotRows.length;
  if (placed < variables.length || slotCount < groupCount) return undefined;
  const optionAt = new Int32Array(groupCount * slotCount).fill(-1);
  for (let option = 0; option < placed; option++) optionAt[groupOf[option] * slotCount + slotOf[option]] = option;
  return { choices, slotCount, slotRows: Int32Array.from(slotRows), slotOf, optionAt };
}
