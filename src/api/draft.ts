// The mutable side of a Model: numbers in a ProblemBuilder, names in two tables, and the rules that both obey.
import { ModelError } from "../model/errors.js";
import { type FrozenModel, inUserSense, type Names } from "../model/frozen-model.js";
import { NameTable } from "../model/name-table.js";
import { ProblemBuilder } from "../model/problem-builder.js";
import { notFinite, show } from "./arguments.js";

/** As in model files, a bound this large is no bound. */
const INFINITE_BOUND = 1e30;
const WHOLE_TOLERANCE = 1e-6;

export type Entity = "variable" | "constraint";

export interface VariableSpec {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly cost: number;
  readonly isInteger: boolean;
}

function widened(bound: number): number {
  return Math.abs(bound) >= INFINITE_BOUND ? bound * Infinity : bound;
}

export function checkBounds(entity: Entity, name: string, lower: unknown, upper: unknown): void {
  let fault: string;
  if (typeof lower !== "number" || !(lower < INFINITE_BOUND)) fault = `the lower bound cannot be ${show(lower)}`;
  else if (typeof upper !== "number" || !(upper > -INFINITE_BOUND)) fault = `the upper bound cannot be ${show(upper)}`;
  else if (lower > upper) fault = `the lower bound ${lower} is above the upper bound ${upper}`;
  else return;
  throw new ModelError(`${entity} ${show(name)}: ${fault}`);
}

/** The tables go on growing after a freeze, so a frozen model sees only the names that it had. */
function firstNames(table: NameTable): Names {
  const { count } = table;
  return {
    nameAt: (index) => table.nameAt(index),
    indexOf(name) {
      const index = table.indexOf(name);
      return index < count ? index : -1;
    },
  };
}

export class Draft {
  maximize = false;
  readonly builder = new ProblemBuilder();
  readonly names: Readonly<Record<Entity, NameTable>> = { variable: new NameTable(), constraint: new NameTable() };

  constructor(readonly name: string) {}

  static of(frozen: FrozenModel): Draft {
    const { problem, variableNames, rowNames } = frozen;
    const draft = new Draft(frozen.name);
    draft.maximize = frozen.maximize;
    draft.builder.offset = inUserSense(frozen, problem.offset);
    for (let j = 0; j < problem.variableCount; j++) {
      draft.addVariable({
        name: variableNames.nameAt(j),
        lower: problem.lower[j],
        upper: problem.upper[j],
        cost: inUserSense(frozen, problem.cost[j]),
        isInteger: problem.isInteger[j] === 1,
      });
    }
    const { start, index, value } = problem.rows;
    for (let row = 0; row < problem.rowCount; row++) {
      draft.addRow(rowNames.nameAt(row), problem.rowLower[row], problem.rowUpper[row]);
      for (let k = start[row]; k < start[row + 1]; k++) draft.builder.addEntry(row, index[k], value[k]);
    }
    return draft;
  }

  private unusedName(entity: Entity, wanted: string): string {
    let name = wanted;
    const table = this.names[entity];
    for (let suffix = table.count; table.indexOf(name) >= 0; suffix++) name = `${wanted}_${suffix}`;
    return name;
  }

  /** For something about to be added without a name. */
  defaultName(entity: Entity): string {
    return this.unusedName(entity, `${entity === "variable" ? "_x" : "_c"}${this.names[entity].count}`);
  }

  checkName(entity: Entity, name: unknown): void {
    if (typeof name !== "string" || name === "") {
      throw new ModelError(`a ${entity}'s name must be a non-empty string, not ${show(name)}`);
    }
    if (this.names[entity].indexOf(name) >= 0) throw new ModelError(`there is already a ${entity} ${show(name)}`);
  }

  checkVariable({ name, lower, upper, cost, isInteger }: VariableSpec): void {
    this.checkName("variable", name);
    checkBounds("variable", name, lower, upper);
    if (isInteger && Math.ceil(lower - WHOLE_TOLERANCE) > Math.floor(upper + WHOLE_TOLERANCE)) {
      throw new ModelError(`variable ${show(name)}: no integer lies between its bounds ${lower} and ${upper}`);
    }
    if (!Number.isFinite(cost)) throw notFinite(`variable ${show(name)}: the cost`, cost);
  }

  /** Adding checks nothing, so that a caller can check all of its input first and never leave half of it behind. */
  addVariable({ name, lower, upper, cost, isInteger }: VariableSpec): number {
    this.addName("variable", name);
    return this.builder.addVariable(widened(lower), widened(upper), cost, isInteger);
  }

  addRow(name: string, lower: number, upper: number): number {
    this.addName("constraint", name);
    return this.builder.addRow(widened(lower), widened(upper));
  }

  /** Generated names can clash, as `x(a,b,c)` from two pairs of labels does; the later one gets a suffix. */
  private addName(entity: Entity, name: string): void {
    const table = this.names[entity];
    const index = table.count;
    if (table.intern(name) !== index) table.intern(this.unusedName(entity, name));
  }

  freeze(): FrozenModel {
    return {
      name: this.name,
      maximize: this.maximize,
      problem: this.builder.build(this.maximize),
      variableNames: firstNames(this.names.variable),
      rowNames: firstNames(this.names.constraint),
    };
  }
}
