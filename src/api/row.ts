import { ModelError } from "../model/errors.js";
import { finite, positive, show, within } from "./arguments.js";
import { rowText } from "./building/algebra.js";
import { refuseReadOnlyAssignments, refuseUnknownAssignments } from "./building/assignments.js";
import type { Editable, Softness } from "./building/editable.js";
import type { Source } from "./building/source.js";
import { boundsFault, widened } from "./draft.js";
import { type Expression, Leaf } from "./expression.js";

/** Undefined for a row that must hold. */
export function softnessOf(penalty: number | undefined, priority: number | undefined): Softness | undefined {
  if (penalty === undefined && priority === undefined) return undefined;
  return {
    penalty: penalty === undefined ? 1 : positive("the penalty", penalty),
    priority: priority === undefined ? 0 : finite("the priority", priority) + 0,
  };
}

/** A constraint, with its variables on the left. Assigning to it edits its model, or throws and leaves that as it was. */
export class Row {
  static {
    refuseReadOnlyAssignments(Row.prototype);
    refuseUnknownAssignments(Row.prototype);
  }

  readonly #source: Source;
  readonly #index: number;

  /** @internal */
  constructor(source: Source, index: number) {
    this.#source = source;
    this.#index = index;
  }

  get index(): number {
    return this.#index;
  }

  get name(): string {
    return this.#source.rowNames.nameAt(this.#index);
  }

  get lower(): number {
    return this.#read().draft.builder.rowLower[this.#index];
  }

  set lower(lower: number) {
    this.setBounds(lower, this.upper);
  }

  get upper(): number {
    return this.#read().draft.builder.rowUpper[this.#index];
  }

  set upper(upper: number) {
    this.setBounds(this.lower, upper);
  }

  /** The one side of an inequality, or both of an equality. */
  get rhs(): number {
    const { lower, upper } = this;
    if (lower === upper || Number.isFinite(lower) !== Number.isFinite(upper)) return upper < Infinity ? upper : lower;
    throw new ModelError(`${this.#place}: it has no single right-hand side; use lower and upper`);
  }

  set rhs(side: number) {
    finite(`${this.#place}: the right-hand side`, side);
    const { lower, upper, rhs } = this;
    this.setBounds(lower === rhs ? side : lower, upper === rhs ? side : upper);
  }

  /** Undefined for a row that must hold, which assigning undefined makes it again. */
  get penalty(): number | undefined {
    return this.#read().softRows.get(this.#index)?.penalty;
  }

  set penalty(penalty: number | undefined) {
    this.#soften(penalty, penalty === undefined ? undefined : this.priority);
  }

  get priority(): number | undefined {
    return this.#read().softRows.get(this.#index)?.priority;
  }

  set priority(priority: number | undefined) {
    this.#soften(priority === undefined ? undefined : this.penalty, priority);
  }

  /** Both at once, for a move past the other side. */
  setBounds(lower: number, upper: number): void {
    const { builder } = this.#read().draft;
    const fault = boundsFault(lower, upper);
    if (fault) throw new ModelError(`${this.#place}: ${fault}`);
    this.#source.edit();
    builder.rowLower[this.#index] = widened(lower);
    builder.rowUpper[this.#index] = widened(upper);
  }

  /** Of a variable or of a helper's value; 0 if it is not in the row. */
  coefficient(of: Expression): number {
    return this.#read().terms.get(this.#index, this.#keyOf(of));
  }

  setCoefficient(of: Expression, coefficient: number): void {
    this.#read();
    const key = this.#keyOf(of);
    if (!Number.isFinite(coefficient)) finite(`${this.#place}: the coefficient of ${of.place}`, coefficient);
    this.#source.edit().terms.set(this.#index, key, coefficient);
  }

  /** The other rows keep their indices, and the name is free again. */
  remove(): void {
    this.#read();
    this.#source.edit().removeRow(this.#index);
  }

  /** As algebra, such as `wood: 2 tables + chairs <= 10`. */
  toString(): string {
    return rowText(this.#source.read(), this.#index);
  }

  /** @internal */
  get owner(): Source {
    return this.#source;
  }

  /** @internal */
  refusal(key: string): string {
    const advice = "assign lower, upper, rhs, penalty or priority, or call setCoefficient(variable, value)";
    return `${this.#place}: ${show(key)} cannot be assigned; ${advice}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  get #place(): string {
    return `constraint ${show(this.name)}`;
  }

  #read(): Editable {
    const model = this.#source.read();
    if (model.removedRows.has(this.#index)) throw new ModelError(`${this.#place} was removed`);
    return model;
  }

  #keyOf(of: Expression): number {
    if (of instanceof Leaf) return this.#source.keyOf(of);
    throw new ModelError(`${this.#place}: expected a variable, not ${show(of)}`);
  }

  #soften(penalty: number | undefined, priority: number | undefined): void {
    const { softRows, draft } = this.#read();
    const softness = within(
      () => this.#place,
      () => softnessOf(penalty, priority),
    );
    if (softness && draft.builder.logic.indicators.has(this.#index)) {
      throw new ModelError(`${this.#place}: a row with an indicator cannot be soft`);
    }
    this.#source.edit();
    if (softness) softRows.set(this.#index, softness);
    else softRows.delete(this.#index);
  }
}
