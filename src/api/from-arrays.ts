import { ModelError } from "../model/errors.js";
import { checkKeys, isArrayLike, notFinite, show } from "./arguments.js";
import { type Column, Draft } from "./draft.js";

/** Line `k`, a column for `csc` and a row for `csr`, holds the entries from `start[k]` up to `start[k + 1]`. */
export interface CompressedMatrix {
  readonly format: "csc" | "csr";
  readonly start: ArrayLike<number>;
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** `cost` sets the number of variables, and `rowLower` or `rowUpper` the number of rows. */
export interface ModelArrays {
  readonly name?: string;
  readonly sense?: "minimize" | "maximize";
  readonly cost: ArrayLike<number>;
  /** The objective's constant. */
  readonly offset?: number;
  /** All 0 unless given. */
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  readonly isInteger?: ArrayLike<boolean | number>;
  readonly rowLower?: ArrayLike<number>;
  readonly rowUpper?: ArrayLike<number>;
  readonly matrix: CompressedMatrix;
  readonly variableNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

const VARIABLE_ARRAYS = ["cost", "lower", "upper", "isInteger", "variableNames"] as const;
const ROW_ARRAYS = ["rowLower", "rowUpper", "rowNames"] as const;
const KEYS = ["name", "sense", "offset", "matrix", ...VARIABLE_ARRAYS, ...ROW_ARRAYS];
const FLAGS: readonly unknown[] = [0, 1, false, true];

function lengthOf(array: unknown, label: string, expected?: number): number {
  if (!isArrayLike(array)) throw new ModelError(`${label} must be an array, not ${show(array)}`);
  if (expected === undefined || array.length === expected) return array.length;
  throw new ModelError(`${label} must have ${expected} elements, not ${array.length}`);
}

export function draftFromArrays(arrays: ModelArrays): Draft {
  checkKeys(arrays, KEYS, "the model's arrays");
  const { name = "", sense = "minimize", offset = 0 } = arrays;
  if (typeof name !== "string") throw new ModelError(`name must be a string, not ${show(name)}`);
  if (sense !== "minimize" && sense !== "maximize") {
    throw new ModelError(`sense must be "minimize" or "maximize", not ${show(sense)}`);
  }
  if (!Number.isFinite(offset)) throw notFinite("offset", offset);
  const draft = new Draft(name);
  draft.maximize = sense === "maximize";
  draft.builder.offset = offset;
  addVariables(draft, arrays);
  addRows(draft, arrays);
  addEntries(draft, arrays.matrix);
  return draft;
}

function addVariables(draft: Draft, arrays: ModelArrays): void {
  const { cost, lower, upper, isInteger, variableNames } = arrays;
  const count = lengthOf(cost, "cost");
  for (const key of VARIABLE_ARRAYS) if (arrays[key] !== undefined) lengthOf(arrays[key], key, count);
  for (let j = 0; j < count; j++) {
    if (isInteger && !FLAGS.includes(isInteger[j])) {
      throw new ModelError(`isInteger[${j}] must be 0, 1, false or true, not ${show(isInteger[j])}`);
    }
    const column: Column = {
      kind: isInteger?.[j] ? "integer" : "continuous",
      lower: lower ? lower[j] : 0,
      upper: upper ? upper[j] : Infinity,
      cost: cost[j],
    };
    draft.checkVariable(variableNames?.[j], column);
    draft.variableNames.add(variableNames?.[j]);
    draft.addColumn(column);
  }
}

function addRows(draft: Draft, arrays: ModelArrays): void {
  const { rowLower, rowUpper, rowNames } = arrays;
  const count = rowLower === undefined ? lengthOf(rowUpper, "rowLower or rowUpper") : lengthOf(rowLower, "rowLower");
  for (const key of ROW_ARRAYS) if (arrays[key] !== undefined) lengthOf(arrays[key], key, count);
  for (let row = 0; row < count; row++) {
    const name = rowNames?.[row];
    const lower = rowLower ? rowLower[row] : -Infinity;
    const upper = rowUpper ? rowUpper[row] : Infinity;
    draft.checkRow(name, lower, upper);
    draft.addRow(name, lower, upper);
  }
}

function addEntries({ builder }: Draft, matrix: CompressedMatrix): void {
  checkKeys(matrix, ["format", "start", "index", "value"], "matrix");
  const { format, start, index, value } = matrix;
  if (format !== "csc" && format !== "csr") {
    throw new ModelError(`matrix.format must be "csc" or "csr", not ${show(format)}`);
  }
  const byColumn = format === "csc";
  const lineCount = byColumn ? builder.variableCount : builder.rowCount;
  const crossingCount = byColumn ? builder.rowCount : builder.variableCount;
  lengthOf(start, "matrix.start", lineCount + 1);
  const entryCount = lengthOf(value, "matrix.value", lengthOf(index, "matrix.index"));
  if (start[0] !== 0 || start[lineCount] !== entryCount) {
    throw new ModelError(`matrix.start must run from 0 to ${entryCount}, the number of entries`);
  }
  for (let line = 0; line < lineCount; line++) {
    const end = start[line + 1];
    if (!Number.isInteger(end) || end < start[line] || end > entryCount) {
      throw new ModelError(`matrix.start[${line + 1}] must be in [${start[line]}, ${entryCount}], not ${show(end)}`);
    }
    for (let k = start[line]; k < end; k++) {
      const crossing = index[k];
      if (!Number.isInteger(crossing) || crossing < 0 || crossing >= crossingCount) {
        throw new ModelError(`matrix.index[${k}] must be an integer in [0, ${crossingCount}), not ${show(crossing)}`);
      }
      if (!Number.isFinite(value[k])) throw notFinite(`matrix.value[${k}]`, value[k]);
      builder.addEntry(byColumn ? crossing : line, byColumn ? line : crossing, value[k]);
    }
  }
}
