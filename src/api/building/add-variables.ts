// Checks and adds variables, alone or as a grid.
import { checkKeys, show } from "../arguments.js";
import { type Column, columnFault, type Kind } from "../draft.js";
import { type Axis, cellName, checkedAxes, type GridKeys, type GridOf, labelsOf, mapGrid } from "../grid.js";
import { labelOf } from "../keyed.js";
import { Variable } from "../variable.js";
import type { Source } from "./source.js";

export interface VariableOptions<Value = number> {
  /** 0 unless given; -Infinity is no bound. */
  readonly lower?: Value;
  /** Infinity unless given, or 1 for a binary. */
  readonly upper?: Value;
  /** Its coefficient in the objective, on top of what `minimize` or `maximize` is given. */
  readonly cost?: Value;
  /** It may be 0 as well as within its bounds: semi-continuous, or semi-integer. */
  readonly semi?: boolean;
}

export type Grid<Axes extends readonly Axis[]> = GridOf<Axes, Variable>;

/** Each bound and cost is a number, or a function of a variable's keys. */
export type GridOptions<Axes extends readonly Axis[]> = VariableOptions<number | ((...keys: GridKeys<Axes>) => number)>;

const VARIABLE_OPTIONS = ["lower", "upper", "cost", "semi"] as const;

export function addVariable(source: Source, kind: Kind, name?: string, options?: VariableOptions): Variable {
  if (options !== undefined) checkKeys(options, VARIABLE_OPTIONS, () => `the options of variable ${show(name)}`);
  const column = columnAt(kind, options ?? {}, []);
  source.read().draft.checkVariable(name, column);
  const model = source.edit();
  model.draft.variableNames.add(name);
  return new Variable(source, model.addColumn(column));
}

export function addGrid<Axes extends readonly Axis[]>(
  source: Source,
  kind: Kind,
  name: string,
  given: Axes,
  options: VariableOptions<unknown> = {},
): Grid<Axes> {
  const axes = checkedAxes(name, given);
  checkKeys(options, VARIABLE_OPTIONS, `the options of variables ${show(name)}`);
  const names = source.read().draft.variableNames;
  const numbers: number[] = [];
  mapGrid(axes, (keys) => {
    const column = columnAt(kind, options, keys);
    const fault = columnFault(column);
    if (fault)
      throw names.fault(
        cellName(
          name,
          keys.map((key, k) => labelOf(key) ?? positionOf(given[k], key)),
        ),
        fault,
      );
    numbers.push(column.lower, column.upper, column.cost);
  });
  const labels = axes.map(labelsOf);
  names.checkNewGrid(name, labels);
  names.addGrid(name, labels, numbers.length / 3);
  const model = source.edit();
  const { semi } = options;
  let at = 0;
  const add = (): Variable =>
    new Variable(
      source,
      model.addColumn({ kind, lower: numbers[at++], upper: numbers[at++], cost: numbers[at++], semi }),
    );
  return mapGrid(axes, add) as Grid<Axes>;
}

const positionOf = (axis: Axis, key: unknown): number => (axis as readonly unknown[]).indexOf(key);

function columnAt(kind: Kind, options: VariableOptions<unknown>, keys: readonly unknown[]): Column {
  const { lower = 0, upper = kind === "binary" ? 1 : Infinity, cost = 0, semi } = options;
  return { kind, lower: valueAt(lower, keys), upper: valueAt(upper, keys), cost: valueAt(cost, keys), semi };
}

function valueAt(option: unknown, keys: readonly unknown[]): number {
  return typeof option === "function" ? option(...keys) : (option as number);
}
