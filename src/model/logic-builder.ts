// Collects a model's logic in a form that is easy to edit, and says what is wrong with a piece of it.
import type { Logic, OrderedSets } from "./logic.js";
import { sharedFloat64, sharedInt32, sharedUint8 } from "./shared-arrays.js";

export interface Indicator {
  readonly variable: number;
  /** The row must hold while the variable has this value. */
  readonly value: 0 | 1;
}

export interface OrderedSet {
  readonly name: string;
  readonly type: 1 | 2;
  /** In any order: the weights give theirs. */
  readonly variables: readonly number[];
  readonly weights: readonly number[];
}

const same = (index: number): number => index;

/** Like the problem's builder it checks nothing: see `canIndicate` and `orderedSetFault`. */
export class LogicBuilder {
  /** By row. */
  readonly indicators = new Map<number, Indicator>();
  /** The variables that may be 0 as well as within their bounds. */
  readonly semis = new Set<number>();
  readonly sets: OrderedSet[] = [];

  /** Adds the logic of a built problem. `rowFor` gives each row's index here or -1, and `variableFor` each variable's. */
  copyFrom(logic: Logic | undefined, rowFor = same, variableFor = same): void {
    if (!logic) return;
    logic.indicator.forEach((variable, row) => {
      if (variable < 0 || rowFor(row) < 0) return;
      this.indicators.set(rowFor(row), { variable: variableFor(variable), value: logic.activeValue[row] ? 1 : 0 });
    });
    logic.isSemi.forEach((isSemi, variable) => {
      if (isSemi) this.semis.add(variableFor(variable));
    });
    for (let set = 0; set < logic.sets.type.length; set++) {
      const original = orderedSetAt(logic.sets, set);
      this.sets.push({ ...original, variables: original.variables.map((j) => variableFor(j)) });
    }
  }

  /** Undefined for a model of rows and bounds alone. */
  build(variableCount: number, rowCount: number): Logic | undefined {
    if (this.indicators.size + this.semis.size + this.sets.length === 0) return undefined;
    const indicator = sharedInt32(rowCount).fill(-1);
    const activeValue = sharedUint8(rowCount);
    for (const [row, { variable, value }] of this.indicators) {
      indicator[row] = variable;
      activeValue[row] = value;
    }
    const isSemi = sharedUint8(variableCount);
    for (const variable of this.semis) isSemi[variable] = 1;
    return { indicator, activeValue, isSemi, sets: packed(this.sets) };
  }
}

function packed(sets: readonly OrderedSet[]): OrderedSets {
  const type = sharedUint8(sets.length);
  const start = sharedInt32(sets.length + 1);
  for (let set = 0; set < sets.length; set++) start[set + 1] = start[set] + sets[set].variables.length;
  const variable = sharedInt32(start[sets.length]);
  const weight = sharedFloat64(start[sets.length]);
  sets.forEach(({ variables, weights }, set) => {
    type[set] = sets[set].type;
    const order = variables.map((_, k) => k).sort((a, b) => weights[a] - weights[b]);
    order.forEach((from, k) => {
      variable[start[set] + k] = variables[from];
      weight[start[set] + k] = weights[from];
    });
  });
  return { name: sets.map(({ name }) => name), type, start, variable, weight };
}

export function orderedSetAt({ name, type, start, variable, weight }: OrderedSets, set: number): OrderedSet {
  return {
    name: name[set],
    type: type[set] === 1 ? 1 : 2,
    variables: Array.from(variable.subarray(start[set], start[set + 1])),
    weights: Array.from(weight.subarray(start[set], start[set + 1])),
  };
}

/** Only a binary, fixed or not, can switch a row. */
export function canIndicate(isInteger: boolean, lower: number, upper: number): boolean {
  return isInteger && lower >= 0 && upper <= 1;
}

/** Why these members make no set, if they do not. `nameOf` gives a variable's name as it is to be shown. */
export function orderedSetFault(
  { variables, weights }: Pick<OrderedSet, "variables" | "weights">,
  nameOf: (variable: number) => string,
): string | undefined {
  if (weights.length !== variables.length) return `it has ${variables.length} variables but ${weights.length} weights`;
  const members = new Set<number>();
  const memberWith = new Map<number, number>();
  for (const [k, variable] of variables.entries()) {
    const weight = weights[k];
    if (!Number.isFinite(weight)) return `the weight of ${nameOf(variable)} must be a finite number, not ${weight}`;
    if (members.has(variable)) return `it lists ${nameOf(variable)} twice`;
    const rival = memberWith.get(weight);
    if (rival !== undefined) {
      return `${nameOf(rival)} and ${nameOf(variable)} both have the weight ${weight}, so their order is undefined`;
    }
    members.add(variable);
    memberWith.set(weight, variable);
  }
  return undefined;
}
