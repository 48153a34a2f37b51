// Choices: groups that share no variable, so that each can pick one of its options freely. Besides exactly-one rows
// they come from at-most-one rows, from covering rows that overlap no other, and from lone binaries.
import type { Groups } from "./groups.js";
import { isEquality, type NormalForm } from "./normal-form.js";

/** The variable of an option that leaves its group empty. */
export const NO_VARIABLE = -1;

export interface Choices {
  readonly groupCount: number;
  /** Group `g` has the options from `start[g]` up to `start[g + 1]`. */
  readonly start: Int32Array;
  /** The row that each group stands for; -1 for a lone binary. */
  readonly rows: Int32Array;
  /** By option. */
  readonly groupOf: Int32Array;
  readonly variables: Int32Array;
  /** 1 if choosing the option raises its variable to 1; -1 if it lowers it to 0. */
  readonly signs: Int8Array;
  /** By variable; -1 for one that is no option. */
  readonly optionOf: Int32Array;
}

/** For a row of binaries with coefficients 1 and -1, how many of its literals it lets be true; else NaN. */
export function literalLimit(form: NormalForm, row: number): number {
  const { start, index, value } = form.rows;
  let limit = form.rowUpper[row];
  for (let k = start[row]; k < start[row + 1]; k++) {
    if (!form.isBinary[index[k]] || Math.abs(value[k]) !== 1) return NaN;
    if (value[k] < 0) limit++;
  }
  return Math.floor(limit);
}

export function lengthOf({ start }: { readonly start: Int32Array }, line: number): number {
  return start[line + 1] - start[line];
}

export class ChoiceList {
  private readonly start = [0];
  private readonly rows: number[] = [];
  private readonly variables: number[] = [];
  private readonly signs: number[] = [];
  readonly optionOf: Int32Array;

  constructor(private readonly form: NormalForm) {
    this.optionOf = new Int32Array(form.variableCount).fill(-1);
  }

  /** Adds the row's literals, or with `sign` -1 their negations, unless one is taken. */
  addRow(row: number, sign: number, mayBeEmpty: boolean): void {
    const { start, index, value } = this.form.rows;
    for (let k = start[row]; k < start[row + 1]; k++) if (this.optionOf[index[k]] >= 0) return;
    for (let k = start[row]; k < start[row + 1]; k++) this.addOption(index[k], sign * value[k]);
    this.endGroup(row, mayBeEmpty);
  }

  addBinary(variable: number): void {
    this.addOption(variable, 1);
    this.endGroup(-1, true);
  }

  private addOption(variable: number, sign: number): void {
    if (variable !== NO_VARIABLE) this.optionOf[variable] = this.variables.length;
    this.variables.push(variable);
    this.signs.push(sign);
  }

  private endGroup(row: number, mayBeEmpty: boolean): void {
    if (mayBeEmpty) this.addOption(NO_VARIABLE, 0);
    this.rows.push(row);
    this.start.push(this.variables.length);
  }

  toChoices(): Choices {
    const { start, rows } = this;
    const groupOf = new Int32Array(this.variables.length);
    for (let group = 0; group < rows.length; group++) groupOf.fill(group, start[group], start[group + 1]);
    return {
      groupCount: rows.length,
      start: Int32Array.from(start),
      rows: Int32Array.from(rows),
      groupOf,
      variables: Int32Array.from(this.variables),
      signs: Int8Array.from(this.signs),
      optionOf: this.optionOf.slice(),
    };
  }
}

/** The groups that rows make. Lone binaries can still be added. */
export function listChoices(form: NormalForm, groups: Groups): ChoiceList {
  const { start, index } = form.rows;
  const list = new ChoiceList(form);
  // Of two crossing families, the one with the longer rows has the fewer groups, each of which must be placed.
  for (const row of groups.rows.toSorted((a, b) => lengthOf(form.rows, b) - lengthOf(form.rows, a))) {
    list.addRow(row, 1, false);
  }
  const covering: number[] = [];
  const packing: number[] = [];
  const covers = new Int32Array(form.variableCount);
  for (let row = 0; row < form.rowCount; row++) {
    const length = lengthOf(form.rows, row);
    if (length < 3 || isEquality(form, row) || list.optionOf[index[start[row]]] >= 0) continue;
    const limit = literalLimit(form, row);
    if (limit === 1) packing.push(row);
    if (limit !== length - 1) continue;
    covering.push(row);
    for (let k = start[row]; k < start[row + 1]; k++) covers[index[k]]++;
  }
  // A side row may cross the covering rows of an assignment. In a set covering, nearly all of them cross.
  if (2 * covers.filter((count) => count === 1).length > form.variableCount && areMostlyApart(form, covering, covers)) {
    const crossings = (row: number): number =>
      index.subarray(start[row], start[row + 1]).reduce((sum, j) => sum + covers[j] - 1, 0);
    const ranked = covering.map((row) => [crossings(row), row]).sort(([a], [b]) => a - b);
    for (const [, row] of ranked) list.addRow(row, -1, false);
  }
  for (const row of packing) list.addRow(row, 1, true);
  return list;
}

/** Whether in most of the rows, most variables are in no other of them. */
function areMostlyApart({ rows }: NormalForm, covering: number[], covers: Int32Array): boolean {
  const isApart = (row: number): boolean => {
    let own = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) if (covers[rows.index[k]] === 1) own++;
    return 3 * own > 2 * lengthOf(rows, row);
  };
  return 2 * covering.filter(isApart).length > covering.length;
}

/** By row: how many options it has, and its first and last. */
export function countOptions(
  { rows, rowCount }: NormalForm,
  optionOf: Int32Array,
): Record<"counts" | "firsts" | "lasts", Int32Array> {
  const [counts, firsts, lasts] = [new Int32Array(rowCount), new Int32Array(rowCount), new Int32Array(rowCount)];
  for (let row = 0; row < rowCount; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (optionOf[rows.index[k]] < 0) continue;
      lasts[row] = optionOf[rows.index[k]];
      if (counts[row]++ === 0) firsts[row] = lasts[row];
    }
  }
  return { counts, firsts, lasts };
}

/** Gives the variables of all options the values that `chosen`, an option for each group, stands for. */
export function writeChoices({ variables, signs }: Choices, chosen: Int32Array, values: Float64Array): void {
  for (let option = 0; option < variables.length; option++) {
    if (variables[option] !== NO_VARIABLE) values[variables[option]] = signs[option] > 0 ? 0 : 1;
  }
  for (const option of chosen) if (variables[option] !== NO_VARIABLE) values[variables[option]] += signs[option];
}

/** The option that each group has in `values`; its last if it has none. */
export function readChoices({ groupCount, start, variables, signs }: Choices, values: Float64Array): Int32Array {
  const chosen = new Int32Array(groupCount);
  for (let group = 0; group < groupCount; group++) {
    let option = start[group];
    while (option < start[group + 1] - 1 && values[variables[option]] > 0.5 !== signs[option] > 0) option++;
    chosen[group] = option;
  }
  return chosen;
}
