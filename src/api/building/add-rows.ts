// Checks and adds rows: hard, soft, or switched by an indicator.
import { ModelError } from "../../model/errors.js";
import { checkKeys, isRecord, show, within } from "../arguments.js";
import { boundsFault } from "../draft.js";
import { type Linear, toExpression } from "../expression.js";
import { softnessOf } from "../row.js";
import { Variable } from "../variable.js";
import { indicatorFault } from "./domains.js";
import type { Source } from "./source.js";

export type Relation = "<=" | ">=" | "=";

/** With a penalty or a priority, the row is soft: it may be violated, at a price. */
export interface RowOptions {
  readonly name?: string;
  /** For each unit of violation; 1 unless given. */
  readonly penalty?: number;
  /** Higher priorities are settled first; 0, that of the objective, unless given. */
  readonly priority?: number;
}

/** `lower <= left - right <= upper` */
export interface Comparison {
  readonly lower: number;
  readonly left: Linear;
  readonly right: Linear;
  readonly upper: number;
}

const ROW_OPTIONS = ["name", "penalty", "priority"];

export const isRelation = (given: unknown): given is Relation => given === "<=" || given === ">=" || given === "=";

export function comparisonOf(left: Linear, relation: Relation, right: Linear): Comparison {
  if (!isRelation(relation)) throw new ModelError(`the relation must be "<=", ">=" or "=", not ${show(relation)}`);
  const isBound = typeof right === "number";
  const lower = relation === "<=" ? -Infinity : isBound ? right : 0;
  const upper = relation === ">=" ? Infinity : isBound ? right : 0;
  return { lower, left, right: isBound ? 0 : right, upper };
}

export function middleOf({ left, right }: Comparison): Linear {
  return right === 0 ? left : toExpression(left).minus(right);
}

/** `compare` may throw, and its message then gets the row's name. */
export function addRow(source: Source, given: string | RowOptions | undefined, compare: () => Comparison): number {
  const hasOptions = typeof given === "object" && isRecord(given);
  if (hasOptions) checkKeys(given, ROW_OPTIONS, () => `the options of constraint ${show(given.name)}`);
  const { name, penalty, priority } = hasOptions ? (given as RowOptions) : ({ name: given } as RowOptions);
  const { draft } = source.read();
  draft.rowNames.checkNew(name);
  const { lower, upper, form, softness } = within(
    () => draft.rowNames.placeOfNext(name),
    () => {
      const comparison = compare();
      const { lower, upper } = comparison;
      const fault = boundsFault(lower, upper);
      if (fault) throw new ModelError(fault);
      return { lower, upper, form: source.formOf(middleOf(comparison)), softness: softnessOf(penalty, priority) };
    },
  );
  const model = source.edit();
  const row = model.addRow(name, lower, form, upper);
  if (softness) model.softRows.set(row, softness);
  return row;
}

export function addIndicator(
  source: Source,
  binary: Variable,
  value: 0 | 1,
  name: string | undefined,
  compare: () => Comparison,
): number {
  source.read().draft.rowNames.checkNew(name);
  const row = addRow(source, name, () => {
    if (!(binary instanceof Variable)) throw new ModelError(`its indicator must be a binary, not ${show(binary)}`);
    if (value !== 0 && value !== 1) throw new ModelError(`its indicator's value must be 0 or 1, not ${show(value)}`);
    const fault = indicatorFault(source.read(), source.keyOf(binary));
    if (fault) throw new ModelError(fault);
    return compare();
  });
  source.edit().draft.builder.logic.indicators.set(row, { variable: binary.index, value });
  return row;
}
