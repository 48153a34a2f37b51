// Linear expressions. They are immutable trees that are flattened only when used, so `total = total.plus(x)` in a
// loop takes linear time.
import { ModelError } from "../model/errors.js";
import { isIterable, isRecord, notFinite, show } from "./arguments.js";

/** @internal What a variable needs of the model that it belongs to. */
export interface Owner {
  readonly variableCount: number;
  variableName(index: number): string;
}

/** Expressions in arrays and records of any depth, such as a slice of `model.binaries(...)`. */
export type Expressions = Expression | readonly Expressions[] | { readonly [label: string]: Expressions };

/** What can stand in a constraint or an objective. A collection stands for its sum. */
export type Linear = number | Expressions;

/** Terms that a tree may hold, beyond four a variable, before repeats are merged. */
const SPARE_TERMS = 4096;

export abstract class Expression {
  /** @internal The model of the first variable. */
  abstract readonly model: Owner | undefined;
  /** @internal Terms once flattened, repeats included. */
  abstract readonly size: number;

  plus(other: Linear): Expression {
    return sumOfTwo(this, other);
  }

  minus(other: Linear): Expression {
    return sumOfTwo(this, toExpression(other).times(-1));
  }

  times(factor: number): Expression {
    if (Number.isFinite(factor)) return new Scaled(this, factor);
    const what = `the factor of ${this instanceof Variable ? `variable ${show(this.name)}` : "an expression"}`;
    if ((factor as unknown) instanceof Expression) throw new ModelError(`${what} must be a number: models are linear`);
    throw notFinite(what, factor);
  }

  /** @internal Without this, `x + y` would quietly be a string and `2 * x` NaN. */
  [Symbol.toPrimitive](hint: string): string {
    const text = this instanceof Variable ? this.name : "an expression";
    if (hint === "string") return text;
    throw new ModelError(`operators do not work on ${text}: use plus, minus, times, sum and model.constrain`);
  }
}

export class Variable extends Expression {
  /** @internal */
  readonly model: Owner;
  /** Its position in the model, and in a result's `values`. */
  readonly index: number;

  /** @internal */
  constructor(model: Owner, index: number) {
    super();
    this.model = model;
    this.index = index;
  }

  get name(): string {
    return this.model.variableName(this.index);
  }

  /** @internal */
  get size(): number {
    return 1;
  }

  /** @internal Keeps console.log from printing the whole model. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Variable(${show(this.name)})`;
  }
}

class Scaled extends Expression {
  readonly model: Owner | undefined;
  readonly size: number;

  constructor(
    readonly inner: Expression,
    readonly factor: number,
  ) {
    super();
    this.model = inner.model;
    this.size = inner.size;
  }
}

class Sum extends Expression {
  model: Owner | undefined = undefined;
  size = 1;
  constant = 0;
  readonly parts: Expression[] = [];

  add(item: unknown, isNested: boolean): void {
    if (item instanceof Expression) {
      this.parts.push(item);
      this.model ??= item.model;
      this.size += item.size;
    } else if (typeof item === "number") {
      // Both [2, x] and { x: 2 } look like "2 times x", and must not be taken for a sum.
      if (isNested) throw new ModelError(`a collection of variables holds the number ${item}: write x.times(${item})`);
      if (!Number.isFinite(item)) throw notFinite("a constant in an expression", item);
      this.constant += item;
    } else if (isIterable(item)) for (const inner of item) this.add(inner, true);
    else if (isRecord(item)) for (const inner of Object.values(item)) this.add(inner, true);
    else throw new ModelError(`expected a variable, an expression or a number, not ${show(item)}`);
  }
}

export function toExpression(linear: Linear): Expression {
  return linear instanceof Expression ? linear : sum([linear]);
}

/** Adds up variables, expressions and numbers, or what `term` gives for each item. */
export function sum(items: Iterable<Linear> | Expressions): Expression;
export function sum<Item>(items: Iterable<Item>, term: (item: Item, index: number) => Linear): Expression;
export function sum(items: unknown, term?: (item: unknown, index: number) => Linear): Expression {
  const total = new Sum();
  if (term !== undefined && (typeof term !== "function" || !isIterable(items))) {
    throw new ModelError("write sum([x, y]) or sum(items, (item) => term)");
  }
  if (isIterable(items)) {
    let index = 0;
    for (const item of items) total.add(term ? term(item, index++) : item, false);
  } else total.add(items, false);
  return compacted(total);
}

function sumOfTwo(first: Expression, second: Linear): Expression {
  const total = new Sum();
  total.add(first, false);
  total.add(second, false);
  return compacted(total);
}

/** A recurrence that uses each expression twice would otherwise flatten to exponentially many terms. */
function compacted(expression: Expression): Expression {
  const { size, model } = expression;
  if (size <= SPARE_TERMS || size <= SPARE_TERMS + 4 * (model?.variableCount ?? 0)) return expression;
  const { variables, coefficients, constant } = flatten(expression);
  const totals = new Map<Variable, number>();
  for (const [k, variable] of variables.entries()) totals.set(variable, (totals.get(variable) ?? 0) + coefficients[k]);
  const total = new Sum();
  total.constant = constant;
  for (const [variable, coefficient] of totals) total.add(new Scaled(variable, coefficient), false);
  return total;
}

export interface Terms {
  /** With repeats. */
  readonly variables: Variable[];
  readonly coefficients: number[];
  readonly constant: number;
}

/** Keeps its own stack, as a chain of `plus` is as deep as it is long. */
export function flatten(expression: Expression): Terms {
  const variables: Variable[] = [];
  const coefficients: number[] = [];
  let constant = 0;
  /** Sums yet to be opened, each above its factor. */
  const pending: (Sum | number)[] = [];
  let parts = [expression];
  for (let outer = 1; ; ) {
    for (let node of parts) {
      let factor = outer;
      for (; node instanceof Scaled; node = node.inner) factor *= node.factor;
      if (node instanceof Sum) pending.push(factor, node);
      else {
        variables.push(node as Variable);
        coefficients.push(factor);
      }
    }
    if (pending.length === 0) break;
    const next = pending.pop() as Sum;
    outer = pending.pop() as number;
    constant += outer * next.constant;
    parts = next.parts;
  }
  return { variables, coefficients, constant };
}
