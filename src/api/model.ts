import { parseModel } from "../formats/read-model.js";
import { writeLp } from "../formats/write-lp.js";
import { writeMps } from "../formats/write-mps.js";
import { ModelError } from "../model/errors.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { checkKeys, notFinite, show } from "./arguments.js";
import { checkBounds, Draft, type Entity, type VariableSpec } from "./draft.js";
import { type Expression, flatten, type Linear, type Terms, toExpression, Variable } from "./expression.js";
import { draftFromArrays, type ModelArrays } from "./from-arrays.js";
import { type JsonHints, readJsonModel } from "./from-json.js";
import { type Axis, checkAxes, type Grid, type GridKeys, type Key, mapGrid } from "./grid.js";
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

type Kind = "binary" | "integer" | "continuous";

const VARIABLE_OPTIONS = ["lower", "upper", "cost"] as const;
const RELATIONS: readonly unknown[] = ["<=", ">=", "="];

/** A mixed integer program. A call that throws leaves it as it was, and a solve never changes it. */
export class Model {
  /** @internal What a JSON model said besides its numbers. */
  hints: JsonHints | undefined;
  /** At least one of these two is set. A model that was read gets a draft only when it is changed. */
  #draft: Draft | undefined;
  #frozen: FrozenModel | undefined;
  /** From `cost` options, which outlast a new objective. */
  readonly #costs = { variables: [] as number[], values: [] as number[] };

  constructor(name = "") {
    if (typeof name !== "string") {
      throw new ModelError(`a model's name must be a string, not ${show(name)}; for JSON, use Model.fromJson`);
    }
    this.#draft = new Draft(name);
  }

  /** Reads MPS or LP from text or uncompressed bytes. For a file, use `readModel`. */
  static parse(source: string | Uint8Array, options: ReadOptions = {}): Model {
    if (typeof source !== "string" && !ArrayBuffer.isView(source)) {
      throw new ModelError(`Model.parse takes text or a Uint8Array, not ${show(source)}`);
    }
    return modelFrom(parseModel(source, checkReadOptions(options)));
  }

  /** Reads the model of `javascript-lp-solver` or of `yalps`. */
  static fromJson<VariableKey = string, ConstraintKey = string>(json: JsonModel<VariableKey, ConstraintKey>): Model {
    const model = new Model();
    ({ draft: model.#draft, hints: model.hints } = readJsonModel(json));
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
    model.#draft = undefined;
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
    const rowName = this.#newRowName(name);
    if (!RELATIONS.includes(relation)) {
      throw new ModelError(
        `constraint ${show(rowName)}: the relation must be "<=", ">=" or "=", not ${show(relation)}`,
      );
    }
    const isBound = typeof right === "number";
    const terms = this.#termsOf(rowName, () => (isBound ? toExpression(left) : toExpression(left).minus(right)));
    const bound = isBound ? right : 0;
    return this.#addRow(rowName, relation === "<=" ? -Infinity : bound, terms, relation === ">=" ? Infinity : bound);
  }

  /** Adds the row `lower <= expression <= upper`. Returns its index. */
  range(lower: number, expression: Linear, upper: number, name?: string): number {
    const rowName = this.#newRowName(name);
    const terms = this.#termsOf(rowName, () => toExpression(expression));
    return this.#addRow(rowName, lower, terms, upper);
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
    const index = typeof nameOrIndex === "string" ? this.#names("variable").indexOf(nameOrIndex) : nameOrIndex;
    this.#checkIndex("variable", index, nameOrIndex);
    return new Variable(this, index);
  }

  variableName(index: number): string {
    this.#checkIndex("variable", index, index);
    return this.#names("variable").nameAt(index);
  }

  rowName(index: number): string {
    this.#checkIndex("constraint", index, index);
    return this.#names("constraint").nameAt(index);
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
    this.#draft ??= Draft.of(this.frozen());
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

  #names(entity: Entity): FrozenModel["rowNames"] {
    return this.#draft?.names[entity] ?? this.frozen()[entity === "variable" ? "variableNames" : "rowNames"];
  }

  #checkIndex(entity: Entity, index: number, given: unknown): void {
    const count = this.#counts()[entity === "variable" ? "variableCount" : "rowCount"];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      throw new ModelError(`the model has no ${entity} ${show(given)}`);
    }
  }

  #checkedSpec(kind: Kind, name: string, options: VariableOptions): VariableSpec {
    const { lower = 0, upper = kind === "binary" ? 1 : Infinity, cost = 0 } = options;
    const spec = { name, lower, upper, cost, isInteger: kind !== "continuous" };
    this.#thaw().checkVariable(spec);
    if (kind === "binary" && (lower < 0 || upper > 1)) {
      throw new ModelError(`variable ${show(name)}: a binary's bounds lie in [0, 1], not [${lower}, ${upper}]`);
    }
    return spec;
  }

  #addVariable(spec: VariableSpec): Variable {
    const index = this.#edit().addVariable(spec);
    if (spec.cost !== 0) {
      this.#costs.variables.push(index);
      this.#costs.values.push(spec.cost);
    }
    return new Variable(this, index);
  }

  #addOne(kind: Kind, name = this.#thaw().defaultName("variable"), options?: VariableOptions): Variable {
    if (options !== undefined) checkKeys(options, VARIABLE_OPTIONS, `the options of variable "${String(name)}"`);
    return this.#addVariable(this.#checkedSpec(kind, name, options ?? {}));
  }

  #addGrid<Axes extends readonly Axis[]>(kind: Kind, name: string, axes: Axes, options: object = {}): Grid<Axes> {
    if (typeof name !== "string") throw new ModelError(`the variables' name must be a string, not ${show(name)}`);
    checkAxes(name, axes);
    checkKeys(options, VARIABLE_OPTIONS, `the options of variables ${show(name)}`);
    const { lower, upper, cost } = options as VariableOptions<unknown>;
    const specs: VariableSpec[] = [];
    mapGrid(axes, (keys) => {
      const own = { lower: valueAt(lower, keys), upper: valueAt(upper, keys), cost: valueAt(cost, keys) };
      specs.push(this.#checkedSpec(kind, `${name}(${keys.join(",")})`, own));
    });
    let next = 0;
    return mapGrid(axes, () => this.#addVariable(specs[next++])) as Grid<Axes>;
  }

  #newRowName(name: string | undefined): string {
    if (name === undefined) return this.#thaw().defaultName("constraint");
    this.#thaw().checkName("constraint", name);
    return name;
  }

  /** The checked terms of a row, or of the objective when there is no row name. */
  #termsOf(rowName: string | undefined, build: () => Expression): Terms {
    try {
      return checkedTerms(this, flatten(build()));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      throw new ModelError(`${rowName === undefined ? "objective" : `constraint ${show(rowName)}`}: ${error.message}`);
    }
  }

  #addRow(name: string, lower: number, { variables, coefficients, constant }: Terms, upper: number): number {
    checkBounds("constraint", name, lower, upper);
    const draft = this.#edit();
    const row = draft.addRow(name, lower - constant, upper - constant);
    for (let k = 0; k < variables.length; k++) draft.builder.addEntry(row, variables[k].index, coefficients[k]);
    return row;
  }

  #setObjective(maximize: boolean, given: [objective?: Linear]): void {
    if (given.length > 1) throw new ModelError("objective: give one expression; add terms up with sum([...])");
    const terms = given.length === 0 ? undefined : this.#termsOf(undefined, () => toExpression(given[0] as Linear));
    const draft = this.#edit();
    draft.maximize = maximize;
    if (!terms) return;
    const { cost } = draft.builder;
    cost.fill(0);
    for (const [k, index] of this.#costs.variables.entries()) cost[index] = this.#costs.values[k];
    for (const [k, { index }] of terms.variables.entries()) cost[index] += terms.coefficients[k];
    draft.builder.offset = terms.constant;
  }
}

/** A function that returns nothing has missed a case, which must not pass for the default. */
function valueAt(option: unknown, keys: readonly Key[]): number | undefined {
  return typeof option === "function" ? (option(...keys) ?? NaN) : (option as number | undefined);
}

function checkedTerms(model: Model, terms: Terms): Terms {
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
