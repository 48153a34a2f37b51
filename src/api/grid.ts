// Families of variables, indexed like `works[nurse][day]`.
import { ModelError } from "../model/errors.js";
import { show } from "./arguments.js";
import type { Variable } from "./expression.js";

/** A count gives an array of that length; labels give a record with those keys. */
export type Axis = number | readonly (string | number)[];

type KeyOf<A> = A extends readonly (infer Label)[] ? Label : number;

/** One key an axis: a position for a count, a label for labels. */
export type GridKeys<Axes extends readonly Axis[]> = { -readonly [K in keyof Axes]: KeyOf<Axes[K]> };

export type Grid<Axes extends readonly Axis[]> = Axes extends readonly [infer First, ...infer Rest extends Axis[]]
  ? First extends readonly (infer Label extends string | number)[]
    ? Record<Label, Grid<Rest>>
    : Grid<Rest>[]
  : Variable;

export type Key = string | number;

export function cellName(name: string, keys: readonly Key[]): string {
  return `${name}(${keys.join(",")})`;
}

/** A copy, which stays as it is when the caller's lists change. */
export function checkedAxes(name: string, axes: readonly Axis[]): Axis[] {
  if (typeof name !== "string") throw new ModelError(`the variables' name must be a string, not ${show(name)}`);
  const fault = (cause: string): ModelError => new ModelError(`variables ${show(name)}: ${cause}`);
  if (!Array.isArray(axes) || axes.length === 0) {
    throw fault(`the axes must be a list such as [3] or [names, 7], not ${show(axes)}`);
  }
  for (const axis of axes as unknown[]) {
    if (Number.isInteger(axis) && (axis as number) >= 0) continue;
    if (!Array.isArray(axis)) throw fault(`an axis must be a count or an array of labels, not ${show(axis)}`);
    const seen = new Set<string>();
    for (const label of axis) {
      if (typeof label !== "string" && !Number.isFinite(label)) {
        throw fault(`a label must be a string or a number, not ${show(label)}`);
      }
      if (seen.has(String(label))) throw fault(`the label ${show(label)} appears twice`);
      seen.add(String(label));
    }
  }
  return axes.map((axis) => (typeof axis === "number" ? axis : [...axis]));
}

/** Calls `cell` for each combination of keys, the last axis fastest, and nests what it returns. */
export function mapGrid(axes: readonly Axis[], cell: (keys: readonly Key[]) => unknown): unknown {
  const keys: Key[] = [];
  const at = (depth: number, key: Key): unknown => {
    keys[depth] = key;
    return depth + 1 === axes.length ? cell(keys) : along(depth + 1);
  };
  const along = (depth: number): unknown => {
    const axis = axes[depth];
    if (typeof axis !== "number") return Object.fromEntries(axis.map((label) => [label, at(depth, label)]));
    const cells: unknown[] = [];
    for (let position = 0; position < axis; position++) cells.push(at(depth, position));
    return cells;
  };
  return along(0);
}
