import { parseModel } from "../formats/read-model.js";
import { writeLp } from "../formats/write-lp.js";
import { writeMps } from "../formats/write-mps.js";
import { ModelError } from "../model/errors.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { checkKeys, show, within } from "./arguments.js";
import { addIndicator, addRow, comparisonOf, type Relation, type RowOptions } from "./building/add-rows.js";
import {
  addAbsolute,
  addCircuit,
  addExtreme,
  addIfThen,
  addNoOverlap,
  addObjective,
  addOrderedSet,
  addRoutes,
  addRule,
  addValue,
  type Interval,
  type Items,
  inputOf,
  inputsOf,
  negated,
  type ObjectiveOptions,
  type SetOptions,
} from "./building/add-statements.js";
import { addGrid, addVariable, type Grid, type GridOptions, type VariableOptions } from "./building/add-variables.js";
import { modelText } from "./building/algebra.js";
import { Editable } from "./building/editable.js";
import { forFile } from "./building/for-file.js";
import { findRow, findRule, findVariable } from "./building/look-up.js";
import { Source } from "./building/source.js";
import { type BuiltModel, plainModel } from "./built-model.js";
import type { Expression, Linear } from "./expression.js";
import { draftFromArrays, type ModelArrays } from "./from-arrays.js";
import { type JsonHints, readJsonModel } from "./from-json.js";
import type { Axis } from "./grid.js";
import { allDifferent } from "./helpers/all-different.js";
import { connective } from "./helpers/conditions.js";
import type { Arcs, NodeOf } from "./helpers/graph.js";
import { checkedPoints, piecewise } from "./helpers/piecewise.js";
import type { RoutesOptions } from "./helpers/routes.js";
import type { Dialect } from "./json-settings.js";
import type { JsonModel } from "./json-types.js";
import { checkReadOptions, type ReadOptions } from "./read-options.js";
import type { Row } from "./row.js";
import type { Rule } from "./rule.js";
import { type ModelSummary, summarize } from "./summary.js";
import type { Circuit, Routes } from "./tour.js";
import type { Variable } from "./variable.js";

/** A mixed integer program. A call that throws leaves it as it was, and a solve never changes it. */
export class Model {
  /** @internal What a JSON model said besides its numbers. */
  hints: JsonHints | undefined;
  readonly #name: string;
  /** Made when it is first needed, as most models that are read bring their own. */
  #source: Source | undefined;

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
    return Model.fromFrozen(parseModel(source, checkReadOptions(options)));
  }

  /** Reads the model of `javascript-lp-solver` or of `yalps`. */
  static fromJson<VariableKey = string, ConstraintKey = string>(json: JsonModel<VariableKey, ConstraintKey>): Model {
    return Model.fromJsonOf(undefined, json);
  }

  /** @internal Reads it as that package would. With none named, its keys tell. */
  static fromJsonOf(dialect: Dialect | undefined, json: unknown): Model {
    const { draft, hints } = readJsonModel(json, dialect);
    const model = Model.fromFrozen(draft.freeze());
    model.hints = hints;
    for (const { row, penalty, priority } of hints.softRows) {
      if (penalty > 0) model.source.edit().softRows.set(row, { penalty, priority });
    }
    return model;
  }

  /** Copies a model from compressed sparse columns or rows. */
  static fromArrays(arrays: ModelArrays): Model {
    return Model.fromFrozen(draftFromArrays(arrays).freeze());
  }

  /** @internal */
  static fromFrozen(frozen: FrozenModel): Model {
    return Model.fromBuilt(plainModel(frozen));
  }

  /** @internal */
  static fromBuilt(built: BuiltModel): Model {
    const model = new Model();
    model.#source = new Source(built);
    return model;
  }

  binary(name?: string, options?: VariableOptions): Variable {
    return addVariable(this.source, "binary", name, options);
  }

  integer(name?: string, options?: VariableOptions): Variable {
    return addVariable(this.source, "integer", name, options);
  }

  continuous(name?: string, options?: VariableOptions): Variable {
    return addVariable(this.source, "continuous", name, options);
  }

  /** `binaries("works", [["Ada", "Bo"], 7])` gives `works.Ada[0]`, named `works(Ada,0)`, and so on. */
  binaries<const Axes extends readonly Axis[]>(name: string, axes: Axes, options?: GridOptions<Axes>): Grid<Axes> {
    return addGrid(this.source, "binary", name, axes, options);
  }

  integers<const Axes extends readonly Axis[]>(name: string, axes: Axes, options?: GridOptions<Axes>): Grid<Axes> {
    return addGrid(this.source, "integer", name, axes, options);
  }

  reals<const Axes extends readonly Axis[]>(name: string, axes: Axes, options?: GridOptions<Axes>): Grid<Axes> {
    return addGrid(this.source, "continuous", name, axes, options);
  }

  /** Adds a row with the variables of both sides on the left and the constants on the right. Returns its index. */
  constrain(left: Linear, relation: Relation, right: Linear, nameOrOptions?: string | RowOptions): number {
    return addRow(this.source, nameOrOptions, () => comparisonOf(left, relation, right));
  }

  /** Adds the row `lower <= expression <= upper`. Returns its index. */
  range(lower: number, expression: Linear, upper: number, nameOrOptions?: string | RowOptions): number {
    return addRow(this.source, nameOrOptions, () => ({ lower, left: expression, right: 0, upper }));
  }

  /** Adds a row that holds only while the binary has this value. Returns its index. */
  indicator(binary: Variable, value: 0 | 1, left: Linear, relation: Relation, right: Linear, name?: string): number {
    return addIndicator(this.source, binary, value, name, () => comparisonOf(left, relation, right));
  }

  /** At most one of the members is not 0. */
  sos1(members: Items<Variable>, options: SetOptions = {}): Rule {
    return addOrderedSet(this.source, 1, members, options);
  }

  /** At most two of the members are not 0, and they are neighbours. */
  sos2(members: Items<Variable>, options: SetOptions = {}): Rule {
    return addOrderedSet(this.source, 2, members, options);
  }

  min(items: Items): Expression {
    return addExtreme(this.source, "min", items);
  }

  max(items: Items): Expression {
    return addExtreme(this.source, "max", items);
  }

  abs(of: Linear): Expression {
    return addAbsolute(this.source, of);
  }

  /** The function through these points, at `of`, which it keeps between the first point and the last. */
  piecewise(of: Linear, points: Iterable<readonly [x: number, y: number]>): Expression {
    return addValue(this.source, "piecewise", () => piecewise(inputOf(this.source, of), checkedPoints(points)));
  }

  /** A condition is a binary, or what `and`, `or` and `not` give. */
  and(conditions: Items<Expression>): Expression {
    return addValue(this.source, "and", () => connective("and", inputsOf(this.source, conditions)));
  }

  or(conditions: Items<Expression>): Expression {
    return addValue(this.source, "or", () => connective("or", inputsOf(this.source, conditions)));
  }

  not(condition: Expression): Expression {
    return negated(this.source, condition);
  }

  /** While the condition is 1, the comparison holds, or the other condition is 1 too. */
  ifThen(condition: Expression, left: Linear, relation: Relation, right: Linear, name?: string): Rule;
  ifThen(condition: Expression, consequence: Expression, name?: string): Rule;
  ifThen(condition: Expression, left: Linear, ...rest: unknown[]): Rule {
    return addIfThen(this.source, condition, left, rest);
  }

  /** No two of these integer expressions are equal. */
  allDifferent(items: Items, name?: string): Rule {
    return addRule(this.source, "allDifferent", name, () => allDifferent(inputsOf(this.source, items)));
  }

  noOverlap(intervals: Iterable<Interval> | Readonly<Record<string, Interval>>, name?: string): Rule {
    return addNoOverlap(this.source, intervals, name);
  }

  /** The arcs that are taken form one tour of all the nodes. */
  circuit<Given extends Arcs>(arcs: Given, options: { readonly name?: string } = {}): Circuit<NodeOf<Given>> {
    checkKeys(options, ["name"], "the options of circuit");
    return addCircuit(this.source, arcs, options.name);
  }

  /** The arcs that are taken form routes from the depot and back, which visit each other node once. */
  routes<Given extends Arcs>(arcs: Given, options: RoutesOptions<NodeOf<Given>>): Routes<NodeOf<Given>> {
    return addRoutes(this.source, arcs, options);
  }

  /** Replaces the objective, apart from `cost` options. With no argument it sets only the sense. */
  minimize(...objective: [objective?: Linear]): void {
    this.#setObjective(false, objective);
  }

  /** Replaces the objective, apart from `cost` options. With no argument it sets only the sense. */
  maximize(...objective: [objective?: Linear]): void {
    this.#setObjective(true, objective);
  }

  /** A further objective, which is ranked by its priority, or added by its weight to those of the same. */
  addObjective(sense: "minimize" | "maximize", objective: Linear, options: ObjectiveOptions = {}): Rule {
    return addObjective(this.source, sense, objective, options);
  }

  /** Finds a variable: in a model that was read from a file, or a copy's own for one of the original. */
  variable(which: string | number | Variable): Variable {
    return findVariable(this.source, which);
  }

  /** Finds a row, to read, print or edit. */
  row(which: string | number | Row): Row {
    return findRow(this.source, which);
  }

  /** Finds what a helper has stated, to print or remove. */
  rule(which: string | Rule): Rule {
    return findRule(this.source, which);
  }

  variableName(index: number): string {
    return findVariable(this.source, index, true).name;
  }

  rowName(index: number): string {
    return findRow(this.source, index, true).name;
  }

  /** A model of its own from here on. It and its results accept the variables and rows that this one has now. */
  copy(): Model {
    const copy = new Model();
    copy.#source = this.source.copy();
    copy.hints = this.hints;
    return copy;
  }

  /** Of the model as the solver gets it, with what helpers and soft rows add. */
  summary(): ModelSummary {
    return summarize(this.frozen());
  }

  toMps(): string {
    return writeMps(forFile(this.frozen()));
  }

  toLp(): string {
    return writeLp(forFile(this.frozen()));
  }

  /** As algebra, a line for each objective, row, rule and variable. */
  toString(): string {
    return modelText(this.source.read());
  }

  /** @internal */
  get source(): Source {
    this.#source ??= new Source(new Editable(this.#name));
    return this.#source;
  }

  /** @internal The model as it stands, in flat arrays; the same object until the model is changed. */
  frozen(): BuiltModel {
    return this.source.built();
  }

  #setObjective(maximize: boolean, given: [objective?: Linear]): void {
    if (given.length > 1) throw new ModelError("objective: give one expression; add terms up with sum([...])");
    const form = given.length === 0 ? undefined : within("objective", () => this.source.formOf(given[0] as Linear));
    const model = this.source.edit();
    model.draft.maximize = maximize;
    if (form) model.setObjective(form);
  }
}
