import { parseModel } from "../formats/read-model.js";
import { writeLp } from "../formats/write-lp.js";
import { writeMps } from "../formats/write-mps.js";
import { ModelError } from "../model/errors.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { checkKeys, notFinite, show } from "./arguments.js";
import { type Column, columnFault, Draft, type Kind } from "./draft.js";
import { flatten, type Linear, type Terms, toExpression, Variable } from "./expression.js";
import { draftFromArrays, type ModelArrays } from "./from-arrays.js";
import { type JsonHints, readJsonModel } from "./from-json.js";
import { type Axis, cellName, checkedAxes, type Grid, type GridKeys, type Key, mapGrid } from "./grid.js";
import type { Dialect } from "./json-settings.js";
import type { JsonModel } from "./json-types.js";
import { checkReadOptions, type ReadOptions } from "./read-options.js";
import { type ModelSummary, summarize } from "./summary.js";

export interface VariableOptions<Value = number> {
  /** 0 unless given; -Infinity is no bound. */
  readonly lower?: Value;
  /** Infinity unless given, or 1 for a binary. */
  readonly upper?: Value;
  /** Its coefficient in the objective, on top of what `minimize` or `maximize` is given. */
  readonly cost?: Value;
}

/** Each option is a number, or a function of a variable's keys. */
export type GridOptions<Axes extends readonly Axis[]> = VariableOptions<number | ((...keys: GridKeys<Axes>) => number)>;

export type Relation = "<=" | ">=" | "=";

const VARIABLE_OPTIONS = ["lower", "upper", "cost"] as const;
const RELATIONS: readonly unknown[] = ["<=", ">=", "="];

/** A mixed integer program. A call that throws leaves it as it was, and a solve never changes it. */
export class Model {
  /** @internal What a JSON model said besides its numbers. */
  hints: JsonHints | undefined;
  readonly #name: string;
  /** Made when it is first needed, so a model that was read gets a draft only when it is changed. */
  #draft: Draft | undefined;
  #frozen: FrozenModel | undefined;
  /** From `cost` options, which outlast a new objective. */
  readonly #costs = { variables: [] as number[], values: [] as number[] };

  constructor(name = "") {
    if (typeof name !== "string") {
      throw new ModelError(`a model's name must be a string, not ${show(name)}; for JSON, use Model.fromJson`);
    }
    this.#name = name;
  }

  /** Reads MPS or LP from text or uncompressed bytes. For a file, use `readModel`. */
  static parse(source: string | Uint8Array, options: ReadOptions = {}): Model {
    if (typeof source !== "string" && source?.[Symbol.toStringTag] !== "Uint8Array") {
      throw new ModelError(`Model.parse takes text or a Uint8Array, not ${show(source)}`);
    }
    return modelFrom(parseModel(source, checkReadOptions(options)));
  }

  /** Reads the model of `javascript-lp-solver` or of `yalps`. */
  static fromJson<VariableKey = string, ConstraintKey = string>(json: JsonModel<VariableKey, ConstraintKey>): Model {
    return Model.fromJsonOf(undefined, json);
  }

  /** @internal Reads it as that package would. With none named, its keys tell. */
  static fromJsonOf(dialect: Dialect | undefined, json: unknown): Model {
    const model = new Model();
    ({ draft: model.#draft, hints: model.hints } = readJsonModel(json, dialect));
    return model;
  }

  /** Copies a model from compressed sparse columns or rows. */
  static fromArrays(arrays: ModelArrays): Model {
    const model = new Model();
    model.#draft = draftFromArrays(arrays);
    return model;
  }

  /** @internal */
  static fromFrozen(frozen: FrozenModel): Model {
    const model = new Model();
    model.#frozen = frozen;
    return model;
  }

  binary(name?: string, options?: VariableOptions): Variable {
    return this.#addOne("binary", name, options);
  }

  integer(name?: string, options?: VariableOptions): Variable {
    return this.#addOne("integer", name, options);
  }

  continuous(name?: string, options?: VariableOptions): Variable {
    return this.#addOne("continuous", name, options);
  }

  /** `binaries("works", [["Ada", "Bo"], 7])` gives `works.Ada[0]`, named `works(Ada,0)`, and so on. */
  binaries<const Axes extends readonly Axis[]>(name: string, axes: Axes, options?: GridOptions<Axes>): Grid<Axes> {
    return this.#addGrid("binary", name, axes, options);
  }

  integers<const Axes extends readonly Axis[]>(name: string, axes: Axes, options?: GridOptions<Axes>): Grid<Axes> {
    return this.#addGrid("integer", name, axes, options);
  }

  reals<const Axes extends readonly Axis[]>(name: string, axes: Axes, options?: GridOptions<Axes>): Grid<Axes> {
    return this.#addGrid("continuous", name, axes, options);
  }

  /** Adds a row with the variables of both sides on the left and the constants on the right. Returns its index. */
  constrain(left: Linear, relation: Relation, right: Linear, name?: string): number {
    if (!RELATIONS.includes(relation)) {
      throw this.#thaw().rowNames.fault(name, `the relation must be "<=", ">=" or "=", not ${show(relation)}`);
    }
    const isBound = typeof right === "number";
    const lower = relation === "<=" ? -Infinity : isBound ? right : 0;
    const upper = relation === ">=" ? Infinity : isBound ? right : 0;
    return this.#addRow(name, lower, upper, left, isBound ? 0 : right);
  }

  /** Adds the row `lower <= expression <= upper`. Returns its index. */
  range(lower: number, expression: Linear, upper: number, name?: string): number {
    return this.#addRow(name, lower, upper, expression, 0);
  }

  /** Replaces the objective, apart from `cost` options. With no argument it sets only the sense. */
  minimize(...objective: [objective?: Linear]): void {
    this.#setObjective(false, objective);
  }

  /** Replaces the objective, apart from `cost` options. With no argument it sets only the sense. */
  maximize(...objective: [objective?: Linear]): void {
    this.#setObjective(true, objective);
  }

  /** Finds a variable, for instance in a model that was read from a file. */
  variable(nameOrIndex: string | number): Variable {
    const index = typeof nameOrIndex === "string" ? this.#named().variableNames.indexOf(nameOrIndex) : nameOrIndex;
    this.#checkIndex("variable", index, nameOrIndex);
    return new Variable(this, index);
  }

  variableName(index: number): string {
    this.#checkIndex("variable", index, index);
    return this.#named().variableNames.nameAt(index);
  }

  rowName(index: number): string {
    this.#checkIndex("constraint", index, index);
    return this.#named().rowNames.nameAt(index);
  }

  summary(): ModelSummary {
    return summarize(this.frozen());
  }

  toMps(): string {
    return writeMps(this.frozen());
  }

  toLp(): string {
    return writeLp(this.frozen());
  }

  /** @internal */
  get variableCount(): number {
    return this.#counts().variableCount;
  }

  /** @internal */
  frozen(): FrozenModel {
    this.#frozen ??= this.#thaw().freeze();
    return this.#frozen;
  }

  #thaw(): Draft {
    this.#draft ??= this.#frozen ? Draft.of(this.#frozen) : new Draft(this.#name);
    return this.#draft;
  }

  #edit(): Draft {
    const draft = this.#thaw();
    this.#frozen = undefined;
    return draft;
  }

  #counts(): { variableCount: number; rowCount: number } {
    return this.#draft?.builder ?? this.frozen().problem;
  }

  #named(): Pick<FrozenModel, "variableNames" | "rowNames"> {
    return this.#draft ?? this.frozen();
  }

  #checkIndex(entity: "variable" | "constraint", index: number, given: unknown): void {
    const count = this.#counts()[entity === "variable" ? "variableCount" : "rowCount"];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      throw new ModelError(`the model has no ${entity} ${show(given)}`);
    }
  }

  #addColumn(column: Column): Variable {
    const index = this.#edit().addColumn(column);
    if (column.cost !== 0) {
      this.#costs.variables.push(index);
      this.#costs.values.push(column.cost);
    }
    return new Variable(this, index);
  }

  #addOne(kind: Kind, name: string | undefined, options: VariableOptions | undefined): Variable {
    if (options !== undefined) checkKeys(options, VARIABLE_OPTIONS, () => `the options of variable ${show(name)}`);
    const column = columnAt(kind, options ?? {}, []);
    this.#thaw().checkVariable(name, column);
    this.#thaw().variableNames.add(name);
    return this.#addColumn(column);
  }

  #addGrid<Axes extends readonly Axis[]>(kind: Kind, name: string, given: Axes, options: object = {}): Grid<Axes> {
    const axes = checkedAxes(name, given);
    checkKeys(options, VARIABLE_OPTIONS, `the options of variables ${show(name)}`);
    const names = this.#thaw().variableNames;
    const numbers: number[] = [];
    mapGrid(axes, (keys) => {
      const column = columnAt(kind, options, keys);
      const fault = columnFault(column);
      if (fault) throw names.fault(cellName(name, keys), fault);
      numbers.push(column.lower, column.upper, column.cost);
    });
    names.checkNewGrid(name, axes);
    names.addGrid(name, axes, numbers.length / 3);
    let at = 0;
    const add = (): Variable =>
      this.#addColumn({ kind, lower: numbers[at++], upper: numbers[at++], cost: numbers[at++] });
    return mapGrid(axes, add) as Grid<Axes>;
  }

  #addRow(name: string | undefined, lower: number, upper: number, left: Linear, right: Linear): number {
    const draft = this.#thaw();
    draft.checkRow(name, lower, upper);
    let terms: Terms;
    try {
      terms = checkedTerms(this, right === 0 ? left : toExpression(left).minus(right));
    } catch (error) {
      throw error instanceof ModelError ? draft.rowNames.fault(name, error.message) : error;
    }
    const { variables, coefficients, constant } = terms;
    const row = this.#edit().addRow(name, lower - constant, upper - constant);
    for (let k = 0; k < variables.length; k++) draft.builder.addEntry(row, variables[k].index, coefficients[k]);
    return row;
  }

  #setObjective(maximize: boolean, given: [objective?: Linear]): void {
    if (given.length > 1) throw new ModelError("objective: give one expression; add terms up with sum([...])");
    let terms: Terms | undefined;
    try {
      if (given.length === 1) terms = checkedTerms(this, given[0] as Linear);
    } catch (error) {
      throw error instanceof ModelError ? new ModelError(`objective: ${error.message}`) : error;
    }
    const draft = this.#edit();
    draft.maximize = maximize;
    if (!terms) return;
    const { cost } = draft.builder;
    cost.fill(0);
    const own = this.#costs;
    for (let k = 0; k < own.variables.length; k++) cost[own.variables[k]] = own.values[k];
    for (let k = 0; k < terms.variables.length; k++) cost[terms.variables[k].index] += terms.coefficients[k];
    draft.builder.offset = terms.constant;
  }
}

function columnAt(kind: Kind, options: VariableOptions<unknown>, keys: readonly Key[]): Column {
  const { lower = 0, upper = kind === "binary" ? 1 : Infinity, cost = 0 } = options;
  return { kind, lower: valueAt(lower, keys), upper: valueAt(upper, keys), cost: valueAt(cost, keys) };
}

function valueAt(option: unknown, keys: readonly Key[]): number {
  return typeof option === "function" ? option(...keys) : (option as number);
}

function checkedTerms(model: Model, linear: Linear): Terms {
  const terms = flatten(toExpression(linear));
  const { variables, coefficients, constant } = terms;
  for (let k = 0; k < variables.length; k++) {
    const variable = variables[k];
    if (variable.model !== model) throw new ModelError(`variable ${show(variable.name)} belongs to another model`);
    if (!Number.isFinite(coefficients[k])) throw notFinite(`the factor of ${show(variable.name)}`, coefficients[k]);
  }
  if (!Number.isFinite(constant)) throw notFinite("the constant", constant);
  return terms;
}

/** @internal The model as it stands, in flat arrays; the same object until the model is changed. */
export function freeze(model: Model): FrozenModel {
  return model.frozen();
}

/** @internal */
export function modelFrom(frozen: FrozenModel): Model {
  return Model.fromFrozen(frozen);
}
