// What a helper that states a rule gives back.
import { ModelError } from "../model/errors.js";
import { show } from "./arguments.js";
import { ruleText } from "./building/algebra.js";
import { refuseReadOnlyAssignments, refuseUnknownAssignments } from "./building/assignments.js";
import type { Source } from "./building/source.js";

/** An ordered set, a further objective, or what `ifThen`, `allDifferent` and the like state. */
export class Rule {
  static {
    refuseReadOnlyAssignments(Rule.prototype);
    refuseUnknownAssignments(Rule.prototype);
  }

  readonly #source: Source;
  readonly #index: number;

  /** @internal */
  constructor(source: Source, index: number) {
    this.#source = source;
    this.#index = index;
  }

  get name(): string {
    return this.#source.read().statements[this.#index].name;
  }

  /** Takes it out of its model. The name is free again. */
  remove(): void {
    if (this.#source.read().removedStatements.has(this.#index)) {
      throw new ModelError(`rule ${show(this.name)} was removed`);
    }
    this.#source.edit().removedStatements.add(this.#index);
  }

  toString(): string {
    return ruleText(this.#source.read(), this.#index);
  }

  /** @internal */
  get owner(): Source {
    return this.#source;
  }

  /** @internal Among the statements. */
  get index(): number {
    return this.#index;
  }

  /** @internal */
  refusal(key: string): string {
    return `rule ${show(this.name)}: ${show(key)} cannot be assigned; remove the rule and state it anew`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
