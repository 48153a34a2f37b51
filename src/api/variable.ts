import { ModelError } from "../model/errors.js";
import { canIndicate } from "../model/logic-builder.js";
import { finite, show } from "./arguments.js";
import { keyText } from "./building/algebra.js";
import { refuseReadOnlyAssignments } from "./building/assignments.js";
import { brokenLogic } from "./building/domains.js";
import type { Domain } from "./building/editable.js";
import type { Source } from "./building/source.js";
import { columnFault, type Kind } from "./draft.js";
import { Leaf } from "./expression.js";

const KINDS: readonly unknown[] = ["binary", "integer", "continuous"];

/** Assigning to it edits its model, or throws and leaves that as it was. */
export class Variable extends Leaf {
  static {
    refuseReadOnlyAssignments(Variable.prototype);
  }

  readonly #source: Source;
  readonly #index: number;

  /** @internal */
  constructor(source: Source, index: number) {
    super();
    this.#source = source;
    this.#index = index;
  }

  /** Its position in the model, and in a result's `values`. */
  get index(): number {
    return this.#index;
  }

  get name(): string {
    return this.#source.variableNames.nameAt(this.#index);
  }

  get lower(): number {
    return this.#domain.lower;
  }

  set lower(lower: number) {
    this.setBounds(lower, this.upper);
  }

  get upper(): number {
    return this.#domain.upper;
  }

  set upper(upper: number) {
    this.setBounds(this.lower, upper);
  }

  /** Making it a binary cuts its bounds to 0 and 1. */
  get type(): Kind {
    return this.#domain.kind;
  }

  set type(kind: Kind) {
    if (!KINDS.includes(kind))
      throw this.#fault(`the type must be "binary", "integer" or "continuous", not ${show(kind)}`);
    const { lower, upper, semi } = this.#domain;
    const bounds = kind === "binary" ? { lower: Math.max(lower, 0), upper: Math.min(upper, 1) } : { lower, upper };
    this.#change({ kind, ...bounds, semi });
  }

  /** Whether it may be 0 as well as within its bounds. */
  get semi(): boolean {
    return this.#domain.semi;
  }

  set semi(semi: boolean) {
    this.#change({ ...this.#domain, semi: semi ?? null });
    this.#source.edit().unfixed.delete(this.#index);
  }

  /** Its whole coefficient in the objective. Like the option `cost`, what is assigned outlasts a new objective. */
  get cost(): number {
    return this.#source.read().draft.builder.cost[this.#index];
  }

  set cost(cost: number) {
    finite(`${this.place}: the cost`, cost);
    const model = this.#source.edit();
    model.ownCost[this.#index] = model.draft.builder.cost[this.#index] = cost;
  }

  /** Both at once, for a move past the other bound. */
  setBounds(lower: number, upper: number): void {
    this.#change({ ...this.#domain, lower, upper });
    this.#source.edit().unfixed.delete(this.#index);
  }

  /** Holds it at this value until `unfix`, even outside its bounds. */
  fix(value: number): void {
    finite(`${this.place}: the value to fix it at`, value);
    const before = this.#domain;
    this.#change({ kind: before.kind, lower: value, upper: value, semi: false });
    const { unfixed } = this.#source.edit();
    if (!unfixed.has(this.#index)) unfixed.set(this.#index, before);
  }

  unfix(): void {
    const before = this.#source.read().unfixed.get(this.#index);
    if (!before) throw this.#fault("it is not held by fix");
    this.#change({ ...before, kind: this.type });
    this.#source.edit().unfixed.delete(this.#index);
  }

  /** @internal */
  get owner(): Source {
    return this.#source;
  }

  /** @internal */
  get key(): number {
    return this.#index;
  }

  /** @internal */
  override get place(): string {
    return `variable ${show(this.name)}`;
  }

  /** @internal */
  override refusal(key: string): string {
    return `${this.place}: ${show(key)} cannot be assigned; assign lower, upper, cost, type or semi, or call fix(value)`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Variable(${show(this.name)})`;
  }

  get #domain(): Domain {
    return this.#source.read().domainOf(this.#index);
  }

  #fault(cause: string): ModelError {
    return new ModelError(`${this.place}: ${cause}`);
  }

  #change(domain: Domain): void {
    const fault = columnFault({ ...domain, cost: 0 });
    if (fault) throw this.#fault(fault);
    const model = this.#source.read();
    const before = this.#domain;
    model.setDomain(this.#index, domain);
    const broken = rankOf(domain) < rankOf(before) ? brokenLogic(model) : undefined;
    if (broken) {
      model.setDomain(this.#index, before);
      throw this.#fault(`it cannot be changed so: ${broken}`);
    }
    this.#source.edit();
  }
}

/** Logic may need a variable to be an integer, or more than that, a binary. */
function rankOf({ kind, lower, upper }: Domain): number {
  return kind === "continuous" ? 0 : canIndicate(true, lower, upper) ? 2 : 1;
}

/** What `min`, `and` and the like give. It prints as the call. */
export class HelperValue extends Leaf {
  static {
    refuseReadOnlyAssignments(HelperValue.prototype);
  }

  readonly #source: Source;
  readonly #statement: number;

  constructor(source: Source, statement: number) {
    super();
    this.#source = source;
    this.#statement = statement;
  }

  get name(): string {
    return keyText(this.#source.read(), this.key);
  }

  get owner(): Source {
    return this.#source;
  }

  get key(): number {
    return ~this.#statement;
  }
}
