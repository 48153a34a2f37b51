// Families of variables, indexed like `works[nurse][day]` or `flow.at(arc)`.
import { ModelError } from "../model/errors.js";
import { isRecord, show } from "./arguments.js";
import { Keyed, KeyNumbers, labelOf, showKey } from "./keyed.js";

/** A count gives an array of that length, labels a record with those keys, and tuples or objects a Map. */
export type Axis = number | readonly (string | number)[] | readonly object[];

type KeyOf<A> = A extends readonly (infer Label)[] ? Label : number;

/** One key an axis: a position for a count, and otherwise one of its items. */
export type GridKeys<Axes extends readonly Axis[]> = { -readonly [K in keyof Axes]: KeyOf<Axes[K]> };

export type GridOf<Axes extends readonly Axis[], Cell> = Axes extends readonly [
  infer First,
  ...infer Rest extends Axis[],
]
  ? First extends readonly (infer Label extends string | number)[]
    ? Record<Label, GridOf<Rest, Cell>>
    : First extends readonly (infer Item)[]
      ? Keyed<Item, GridOf<Rest, Cell>>
      : GridOf<Rest, Cell>[]
  : Cell;

export type LabelAxis = number | readonly (string | number)[];

/** A copy, which stays as it is when the caller's lists change. */
export type CheckedAxis = LabelAxis | KeyNumbers<object>;

export function cellName(name: string, labels: readonly unknown[]): string {
  return `${name}(${labels.join(",")})`;
}

/** An object with nothing to name it by is named by its position. */
export function labelsOf(axis: CheckedAxis): LabelAxis {
  return axis instanceof KeyNumbers ? axis.keys.map((key, position) => labelOf(key) ?? position) : axis;
}

export function checkedAxes(name: string, axes: readonly Axis[]): CheckedAxis[] {
  if (typeof name !== "string") throw new ModelError(`the variables' name must be a string, not ${show(name)}`);
  const fault = (cause: string): ModelError => new ModelError(`variables ${show(name)}: ${cause}`);
  if (!Array.isArray(axes) || axes.length === 0) {
    throw fault(`the axes must be a list such as [3] or [names, 7], not ${show(axes)}`);
  }
  return axes.map((axis: unknown) => {
    if (Number.isInteger(axis) && (axis as number) >= 0) return axis as number;
    if (!Array.isArray(axis)) {
      const advice = isRecord(axis) ? "; for one axis of objects, write [items]" : "";
      throw fault(`an axis must be a count or an array of labels, not ${show(axis)}${advice}`);
    }
    if (axis.length > 0 && axis.every((item) => typeof item === "object" && item !== null)) {
      const numbers = new KeyNumbers<object>();
      const repeated = axis.find((item, position) => numbers.add(item) !== position);
      if (repeated) throw fault(`the key ${showKey(repeated)} appears twice`);
      return numbers;
    }
    const seen = new Set<string>();
    for (const label of axis) {
      if (typeof label !== "string" && !Number.isFinite(label)) {
        throw fault(`a label must be a string or a number, not ${show(label)}`);
      }
      if (seen.has(String(label))) throw fault(`the label ${show(label)} appears twice`);
      seen.add(String(label));
    }
    return [...axis];
  });
}

/** Calls `cell` for each combination of keys, the last axis fastest, and nests what it returns. */
export function mapGrid(axes: readonly CheckedAxis[], cell: (keys: readonly unknown[]) => unknown): unknown {
  const keys: unknown[] = [];
  const at = (depth: number, key: unknown): unknown => {
    keys[depth] = key;
    return depth + 1 === axes.length ? cell(keys) : along(depth + 1);
  };
  const along = (depth: number): unknown => {
    const axis = axes[depth];
    if (axis instanceof KeyNumbers)
      return new Keyed(
        axis,
        axis.keys.map((key) => [key, at(depth, key)]),
      );
    if (typeof axis !== "number") return Object.fromEntries(axis.map((label) => [label, at(depth, label)]));
    const cells: unknown[] = [];
    for (let position = 0; position < axis; position++) cells.push(at(depth, position));
    return cells;
  };
  return along(0);
}
