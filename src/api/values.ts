// The values of expressions, grids and tours at a point.
import { ModelError } from "../model/errors.js";
import { isIterable, isRecord, show } from "./arguments.js";
import { evaluate } from "./building/form.js";
import type { Source } from "./building/source.js";
import type { BuiltModel } from "./built-model.js";
import { Expression } from "./expression.js";
import { Keyed } from "./keyed.js";
import { Row } from "./row.js";
import { Rule } from "./rule.js";
import { Circuit, Routes } from "./tour.js";
import { Variable } from "./variable.js";

/** A variable or its name, an expression, a tour, or arrays, records and Maps of those. */
export type Readable =
  | Expression
  | string
  | Circuit
  | Routes
  | readonly (Readable | null)[]
  | ReadonlyMap<unknown, Readable | null>
  | { readonly [label: string]: Readable | null };

/** The same shape, with values in it. */
export type ValueOf<Of> = Of extends Expression | string
  ? number
  : Of extends Circuit<infer Node>
    ? Node[]
    : Of extends Routes<infer Node>
      ? Node[][]
      : Of extends Keyed<infer Key, infer Cell>
        ? Keyed<Key, ValueOf<Cell>>
        : Of extends ReadonlyMap<infer Key, infer Cell>
          ? Map<Key, ValueOf<Cell>>
          : { -readonly [Key in keyof Of]: ValueOf<Of[Key]> };

/** A model, and its state at the time of a solve. */
interface Snapshot {
  readonly model: { readonly source: Source };
  readonly frozen: BuiltModel;
}

export function variableIndex(variable: Variable | string, { model, frozen }: Snapshot): number {
  if (typeof variable === "string") {
    const index = frozen.variableNames.indexOf(variable);
    if (index >= 0 && index < frozen.ownVariableCount) return index;
    throw new ModelError(`the model has no variable ${show(variable)}`);
  }
  if (!(variable instanceof Variable)) throw new ModelError(`expected a variable or a name, not ${show(variable)}`);
  const index = model.source.keyOf(variable);
  if (index < frozen.ownVariableCount) return index;
  throw new ModelError(`${variable.place} was added after this solve`);
}

export function rowIndex(row: Row | string | number, { model: { source }, frozen }: Snapshot): number {
  if (row instanceof Row) source.checkOwns("constraint", row, row.index);
  const solvedIndex = typeof row === "string" ? frozen.rowNames.indexOf(row) : row instanceof Row ? row.index : row;
  const isOwn = Number.isInteger(solvedIndex) && solvedIndex >= 0 && solvedIndex < frozen.ownRowCount;
  if (isOwn && !frozen.removedRows.has(solvedIndex)) return solvedIndex;
  const index = typeof row === "string" ? source.rowNames.indexOf(row) : solvedIndex;
  const isKnown = typeof row === "number" ? isOwn : index >= 0 && index < source.rowCount;
  if (!isKnown) throw new ModelError(`the model has no constraint ${show(row)}`);
  const cause = frozen.removedRows.has(index) ? "was removed" : "was added after this solve";
  throw new ModelError(`constraint ${show(source.rowNames.nameAt(index))} ${cause}`);
}

/** `values` are those of the user's own variables. A helper's value is worked out from them. */
export function readValue<Of extends Readable>(of: Of, solved: Snapshot, values: Float64Array): ValueOf<Of> {
  const { source } = solved.model;
  let helperValues: Map<number, number> | undefined;
  const valueAt = (key: number): number => {
    if (key < 0) return helperValues?.get(~key) as number;
    return values[key < values.length ? key : variableIndex(new Variable(source, key), solved)];
  };
  const ofExpression = (expression: Expression): number => {
    const form = source.formOf(expression);
    for (const index of form.keys.some((key) => key < 0) ? source.read().statementsUnder(form) : []) {
      helperValues ??= new Map();
      const { inputs, gives } = source.read().statements[index].statement;
      if (!gives || helperValues.has(index)) continue;
      helperValues.set(index, gives.valueAt(inputs.map((input) => evaluate(input, valueAt))));
    }
    return evaluate(form, valueAt);
  };
  const ofCell = (cell: unknown): unknown => (cell === null ? null : read(cell));
  const read = (item: unknown): unknown => {
    if (typeof item === "string" || item instanceof Variable) return values[variableIndex(item, solved)];
    if (item instanceof Expression) return ofExpression(item);
    if (item instanceof Circuit || item instanceof Routes) {
      source.checkOwns("rule", item, item.index);
      return item instanceof Routes ? item.routesAt(values) : [item.nodes[0], ...item.routesAt(values, 1)[0]];
    }
    if (item instanceof Row) throw new ModelError(`constraint ${show(item.name)} has no value: use activity`);
    if (item instanceof Rule) throw new ModelError(`rule ${show(item.name)} has no value`);
    if (item instanceof Keyed) return item.mapCells(ofCell);
    if (item instanceof Map) return new Map(Array.from(item, ([key, cell]) => [key, ofCell(cell)]));
    if (isIterable(item)) return Array.from(item, ofCell);
    if (isRecord(item)) return Object.fromEntries(Object.entries(item).map(([key, cell]) => [key, ofCell(cell)]));
    throw new ModelError(`expected a variable, an expression or a name, not ${show(item)}`);
  };
  return read(of) as ValueOf<Of>;
}
