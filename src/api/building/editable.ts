// All that a Model holds while it is being built and edited. It checks nothing: callers do, before they change anything.
import { type FrozenModel, inUserSense } from "../../model/frozen-model.js";
import { grown } from "../../model/grow.js";
import { indicesWhere } from "../../model/indices.js";
import { canIndicate } from "../../model/logic-builder.js";
import type { Problem } from "../../model/problem.js";
import type { ProblemBuilder } from "../../model/problem-builder.js";
import { type Column, Draft, type Kind, widened } from "../draft.js";
import { orderedSet } from "../helpers/ordered-set.js";
import { added, constantForm, type Form } from "./form.js";
import { RowTerms } from "./row-terms.js";
import type { Statement } from "./statement.js";

export interface Domain {
  readonly kind: Kind;
  readonly lower: number;
  readonly upper: number;
  readonly semi: boolean;
}

export interface Softness {
  readonly penalty: number;
  readonly priority: number;
}

export interface NamedStatement {
  readonly name: string;
  readonly statement: Statement;
}

export class Editable {
  /** Its builder has no entries, which are in `terms`, and no ordered sets, which are statements. */
  readonly draft: Draft;
  /** The helpers' values in the objective. The variables' are the builder's costs. */
  objectiveHelpers = constantForm(0);
  softRows = new Map<number, Softness>();
  removedRows = new Set<number>();
  /** The domains that fixed variables go back to. */
  unfixed = new Map<number, Domain>();
  statements: NamedStatement[] = [];
  statementNames = new Map<string, number>();
  removedStatements = new Set<number>();
  /** The sides on which rows were seen to bound a variable. It only spares `abs` an error: no row relies on it. */
  readonly boundedByRows = new Map<number, number>();
  /** From `cost` options, which outlast a new objective. */
  ownCost = new Float64Array(16);
  #isBinary = new Uint8Array(16);

  constructor(
    name: string,
    readonly terms = new RowTerms(),
  ) {
    this.draft = new Draft(name);
  }

  static of(frozen: FrozenModel): Editable {
    const { problem } = frozen;
    const editable = new Editable(frozen.name, new RowTerms(problem.rows));
    const { draft } = editable;
    const { builder } = draft;
    draft.maximize = frozen.maximize;
    draft.variableNames.startFrom(frozen.variableNames, problem.variableCount);
    draft.rowNames.startFrom(frozen.rowNames, problem.rowCount);
    copyShape(problem, builder);
    builder.offset = inUserSense(frozen, problem.offset);
    for (let j = 0; j < problem.variableCount; j++) builder.cost[j] = inUserSense(frozen, problem.cost[j]);
    builder.logic.copyFrom(problem.logic);
    for (const set of builder.logic.sets.splice(0)) editable.addStatement(set.name, orderedSet(set));
    editable.ownCost = new Float64Array(problem.variableCount);
    editable.#isBinary = problem.isInteger.map((flag, j) =>
      Number(canIndicate(flag === 1, problem.lower[j], problem.upper[j])),
    );
    return editable;
  }

  copy(): Editable {
    const copy = new Editable(this.draft.name, this.terms.copy());
    copy.draft.maximize = this.draft.maximize;
    copy.draft.variableNames.copyFrom(this.draft.variableNames);
    copy.draft.rowNames.copyFrom(this.draft.rowNames);
    this.copyInto(copy.draft.builder);
    copy.objectiveHelpers = this.objectiveHelpers;
    copy.softRows = new Map(this.softRows);
    copy.removedRows = new Set(this.removedRows);
    copy.unfixed = new Map(this.unfixed);
    copy.statements = [...this.statements];
    copy.statementNames = new Map(this.statementNames);
    copy.removedStatements = new Set(this.removedStatements);
    copy.ownCost = this.ownCost.slice();
    copy.#isBinary = this.#isBinary.slice();
    return copy;
  }

  /** Gives an empty builder the variables, the sides of the rows and their logic. */
  copyInto(target: ProblemBuilder): void {
    const { builder } = this.draft;
    copyShape(builder, target);
    target.offset = builder.offset;
    for (const j of builder.logic.semis) target.logic.semis.add(j);
    for (const [row, indicator] of builder.logic.indicators) target.logic.indicators.set(row, indicator);
  }

  /** Its name is added apart from this. */
  addColumn(column: Column): number {
    const j = this.draft.addColumn(column);
    if (j >= this.ownCost.length) {
      this.ownCost = grown(this.ownCost, j + 1);
      this.#isBinary = grown(this.#isBinary, j + 1);
    }
    this.ownCost[j] = column.cost;
    this.#isBinary[j] = column.kind === "binary" ? 1 : 0;
    if (column.semi) this.draft.builder.logic.semis.add(j);
    return j;
  }

  domainOf(j: number): Domain {
    const { lower, upper, isInteger, logic } = this.draft.builder;
    const kind = this.#isBinary[j] ? "binary" : isInteger[j] ? "integer" : "continuous";
    return { kind, lower: lower[j], upper: upper[j], semi: logic.semis.has(j) };
  }

  setDomain(j: number, { kind, lower, upper, semi }: Domain): void {
    const { builder } = this.draft;
    builder.lower[j] = widened(lower);
    builder.upper[j] = widened(upper);
    builder.isInteger[j] = kind === "continuous" ? 0 : 1;
    this.#isBinary[j] = kind === "binary" ? 1 : 0;
    builder.logic.semis[semi ? "add" : "delete"](j);
  }

  addRow(name: string | undefined, lower: number, form: Form, upper: number): number {
    this.terms.append(form);
    return this.draft.addRow(name, lower - form.constant, upper - form.constant);
  }

  removeRow(row: number): void {
    const { builder, rowNames } = this.draft;
    builder.rowLower[row] = -Infinity;
    builder.rowUpper[row] = Infinity;
    builder.logic.indicators.delete(row);
    rowNames.release(row);
    this.terms.clear(row);
    this.softRows.delete(row);
    this.removedRows.add(row);
  }

  /** That of `minimize` or `maximize`. */
  objective(): Form {
    const { cost, variableCount, offset } = this.draft.builder;
    const keys = Array.from(indicesWhere(variableCount, (j) => cost[j] !== 0));
    return added([{ keys, factors: keys.map((j) => cost[j]), constant: offset }, this.objectiveHelpers]);
  }

  /** Replaces all but the `cost` options. */
  setObjective({ keys, factors, constant }: Form): void {
    const { builder } = this.draft;
    const helpers = { keys: [] as number[], factors: [] as number[], constant: 0 };
    builder.cost.set(this.ownCost.subarray(0, builder.variableCount));
    builder.offset = constant;
    for (let k = 0; k < keys.length; k++) {
      if (keys[k] >= 0) builder.cost[keys[k]] += factors[k];
      else {
        helpers.keys.push(keys[k]);
        helpers.factors.push(factors[k]);
      }
    }
    this.objectiveHelpers = helpers;
  }

  addStatement(given: string | undefined, statement: Statement): number {
    const index = this.statements.length;
    let name = given ?? `_${statement.kind}${index}`;
    while (this.hasRule(name)) name += "_";
    this.statementNames.set(name, index);
    this.statements.push({ name, statement });
    return index;
  }

  hasRule(name: string): boolean {
    const index = this.statementNames.get(name);
    return index !== undefined && !this.removedStatements.has(index);
  }

  /** Those that have not been removed. */
  *activeStatements(): Generator<NamedStatement & { readonly index: number }> {
    for (const [index, named] of this.statements.entries()) {
      if (!this.removedStatements.has(index)) yield { ...named, index };
    }
  }

  /** The statements whose values the form depends on, each after those that it depends on itself. */
  statementsUnder(form: Form): number[] {
    const found = new Set(form.keys.filter((key) => key < 0).map((key) => ~key));
    for (const index of found) {
      for (const { keys } of this.statements[index].statement.inputs)
        for (const key of keys) if (key < 0) found.add(~key);
    }
    return [...found].sort((a, b) => a - b);
  }
}

function copyShape(from: Omit<Problem, "rows" | "columns" | "logic">, to: ProblemBuilder): void {
  const { lower, upper, cost, isInteger, rowLower, rowUpper } = from;
  for (let j = 0; j < from.variableCount; j++) to.addVariable(lower[j], upper[j], cost[j], isInteger[j] === 1);
  for (let row = 0; row < from.rowCount; row++) to.addRow(rowLower[row], rowUpper[row]);
}
