// Linear expressions. They are immutable trees that are flattened only when used, so `total = total.plus(x)` in a
// loop takes linear time.
import { ModelError } from "../model/errors.js";
import { isIterable, isRecord, notFinite, show } from "./arguments.js";
import { readsAsEdit, refuseUnknownAssignments } from "./building/assignments.js";
import { brief, formText } from "./building/form.js";

/** @internal What an expression needs of the model that it belongs to. */
export interface Owner {
  /** Its variables and the values of its helpers. */
  readonly leafCount: number;
}

/** Expressions in arrays, records and Maps of any depth, such as a slice of `model.binaries(...)`. */
export type Expressions =
  Expression | readonly Expressions[] | ReadonlyMap<unknown, Expressions> | { readonly [label: string]: Expressions };

/** What can stand in a constraint or an objective. A collection stands for its sum. */
export type Linear = number | Expressions;

/** Terms that a tree may hold, beyond four a variable, before repeats are merged. */
const SPARE_TERMS = 4096;

/** Tells the nodes of a tree apart. An `instanceof` that fails is slow, as it reaches the guard against assignments. */
const LEAF = 0;
const SCALED = 1;
const SUM = 2;

export abstract class Expression {
  static {
    refuseUnknownAssignments(Expression.prototype, readsAsEdit);
  }

  /** @internal The model of the first variable. */
  abstract get owner(): Owner | undefined;
  /** @internal Terms once flattened, repeats included. */
  abstract get size(): number;
  /** @internal */
  abstract get node(): number;

  plus(other: Linear): Expression {
    return sumOfTwo(this, other);
  }

  minus(other: Linear): Expression {
    return sumOfTwo(this, toExpression(other).times(-1));
  }

  times(factor: number): Expression {
    if (Number.isFinite(factor)) return new Scaled(this, factor);
    const what = `the factor of ${this.place}`;
    if ((factor as unknown) instanceof Expression) throw new ModelError(`${what} must be a number: models are linear`);
    throw notFinite(what, factor);
  }

  /** As algebra, such as `2 x - y + 3`. */
  toString(): string {
    const { leaves, factors, constant } = flatten(this);
    const keys = firstMentions(leaves);
    return formText({ keys, factors, constant }, (k) => leaves[k].name);
  }

  /** @internal For messages. */
  get place(): string {
    return `expression ${show(String(this))}`;
  }

  /** @internal */
  refusal(key: string): string {
    return `${this.place}: ${show(key)} cannot be assigned, as an expression never changes; use model.constrain`;
  }

  /** @internal Without this, `x + y` would quietly be a string and `2 * x` NaN. */
  [Symbol.toPrimitive](hint: string): string {
    const text = this.toString();
    if (hint === "string") return text;
    throw new ModelError(`operators do not work on ${brief(text)}: use plus, minus, times, sum and model.constrain`);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** A variable, or the value of a helper. */
export abstract class Leaf extends Expression {
  abstract get name(): string;
  /** @internal As in a Form. */
  abstract get key(): number;

  /** @internal */
  get size(): number {
    return 1;
  }

  /** @internal */
  get node(): number {
    return LEAF;
  }
}

class Scaled extends Expression {
  readonly #inner: Expression;
  readonly #factor: number;

  constructor(inner: Expression, factor: number) {
    super();
    const isScaled = inner.node === SCALED;
    this.#inner = isScaled ? (inner as Scaled).#inner : inner;
    this.#factor = isScaled ? (inner as Scaled).#factor * factor : factor;
  }

  /** Never itself scaled. */
  get inner(): Expression {
    return this.#inner;
  }

  get factor(): number {
    return this.#factor;
  }

  get owner(): Owner | undefined {
    return this.#inner.owner;
  }

  get size(): number {
    return this.#inner.size;
  }

  get node(): number {
    return SCALED;
  }
}

class Sum extends Expression {
  #owner: Owner | undefined = undefined;
  #size = 1;
  #constant = 0;
  readonly #parts: Expression[] = [];

  get owner(): Owner | undefined {
    return this.#owner;
  }

  get size(): number {
    return this.#size;
  }

  get node(): number {
    return SUM;
  }

  get constant(): number {
    return this.#constant;
  }

  get parts(): readonly Expression[] {
    return this.#parts;
  }

  add(item: unknown, isNested: boolean): void {
    if (item instanceof Expression) {
      this.#parts.push(item);
      this.#owner ??= item.owner;
      this.#size += item.size;
    } else if (typeof item === "number") {
      // Both [2, x] and { x: 2 } look like "2 times x", and must not be taken for a sum.
      if (isNested) throw new ModelError(`a collection of variables holds the number ${item}: write x.times(${item})`);
      if (!Number.isFinite(item)) throw notFinite("a constant in an expression", item);
      this.#constant += item;
    } else if (item instanceof Map) for (const inner of item.values()) this.add(inner, true);
    else if (isIterable(item)) for (const inner of item) this.add(inner, true);
    else if (isRecord(item)) for (const inner of Object.values(item)) this.add(inner, true);
    else throw new ModelError(`expected a variable, an expression or a number, not ${show(item)}`);
  }
}

export function toExpression(linear: Linear): Expression {
  return linear instanceof Expression ? linear : sum([linear]);
}

/** Adds up variables, expressions and numbers, or what `term` gives for each item or for each value of a record. */
export function sum(items: Iterable<Linear> | Expressions): Expression;
export function sum<Item>(items: Iterable<Item>, term: (item: Item, index: number) => Linear): Expression;
export function sum<Items extends object>(
  record: Items,
  term: (value: Items[keyof Items], key: `${Exclude<keyof Items, symbol>}`) => Linear,
): Expression;
export function sum(items: unknown, given?: (item: never, key: never) => Linear): Expression {
  const term = given as ((item: unknown, key: number | string) => Linear) | undefined;
  const total = new Sum();
  if (term === undefined) {
    if (isIterable(items) && !(items instanceof Map)) for (const item of items) total.add(item, false);
    else total.add(items, false);
  } else if (typeof term === "function" && isIterable(items)) {
    let index = 0;
    for (const item of items) total.add(term(item, index++), false);
  } else if (typeof term === "function" && isRecord(items) && !(items instanceof Expression)) {
    for (const key of Object.keys(items)) total.add(term(items[key], key), false);
  } else throw new ModelError("write sum([x, y]) or sum(items, (item) => term)");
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
  const { size, owner } = expression;
  if (size <= SPARE_TERMS || size <= SPARE_TERMS + 4 * (owner?.leafCount ?? 0)) return expression;
  const { leaves, factors, constant } = flatten(expression);
  const totals = new Map<number, number>();
  for (const [k, first] of firstMentions(leaves).entries()) totals.set(first, (totals.get(first) ?? 0) + factors[k]);
  const total = new Sum();
  total.add(constant, false);
  for (const [first, factor] of totals) total.add(new Scaled(leaves[first], factor), false);
  return total;
}

/** For each leaf, the position of the first that stands for the same thing: two objects may. */
function firstMentions(leaves: readonly Leaf[]): number[] {
  const byOwner = new Map<unknown, Map<number, number>>();
  return leaves.map(({ owner, key }, k) => {
    const firsts = byOwner.get(owner) ?? new Map<number, number>();
    if (!firsts.has(key)) byOwner.set(owner, firsts.set(key, k));
    return firsts.get(key) as number;
  });
}

export interface Terms {
  /** In the order written, with repeats. */
  readonly leaves: Leaf[];
  readonly factors: number[];
  readonly constant: number;
}

/** Keeps its own stack, as a chain of `plus` is as deep as it is long. */
export function flatten(expression: Expression): Terms {
  const leaves: Leaf[] = [];
  const factors: number[] = [];
  let constant = 0;
  /** For each sum that is being opened, where to go on in the one around it. */
  const around: { parts: readonly Expression[]; next: number; outer: number }[] = [];
  let parts: readonly Expression[] = [expression];
  let next = 0;
  let outer = 1;
  for (;;) {
    if (next === parts.length) {
      const resumed = around.pop();
      if (!resumed) return { leaves, factors, constant };
      ({ parts, next, outer } = resumed);
    }
    const part = parts[next++];
    const isScaled = part.node === SCALED;
    const inner = isScaled ? (part as Scaled).inner : part;
    const factor = isScaled ? outer * (part as Scaled).factor : outer;
    if (inner.node === LEAF) {
      leaves.push(inner as Leaf);
      factors.push(factor);
      continue;
    }
    if (next < parts.length) around.push({ parts, next, outer });
    constant += factor * (inner as Sum).constant;
    parts = (inner as Sum).parts;
    next = 0;
    outer = factor;
  }
}
