import { writeSolution } from "../formats/solution.js";
import { ModelError } from "../model/errors.js";
import { show } from "./arguments.js";
import type { BuiltModel } from "./built-model.js";
import { Expression, flatten, type Variable } from "./expression.js";
import type { Model } from "./model.js";

/** The model that was solved, and its state at the time: it may have been changed since. */
export interface Solved {
  readonly model: Model;
  readonly frozen: BuiltModel;
}

/** The entries of the user's own variables or rows, which come first. */
export function firstOf(vector: Float64Array, count: number): Float64Array {
  return vector.length === count ? vector : vector.slice(0, count);
}

/** A value for each variable of a model. */
export abstract class Point {
  /** By variable index, zeros included. */
  readonly values: Float64Array;
  readonly #allValues: Float64Array;
  readonly #solved: Solved;

  /** @internal */
  constructor(solved: Solved, allValues: Float64Array) {
    this.#solved = solved;
    this.#allValues = allValues;
    this.values = firstOf(allValues, solved.frozen.ownVariableCount);
  }

  /** @internal With the variables that helpers and soft rows have added. */
  get allValues(): Float64Array {
    return this.#allValues;
  }

  /** @internal */
  get solved(): Solved {
    return this.#solved;
  }

  /** The value of a variable, given as such or by name, or of an expression. */
  value(of: Expression | string): number {
    if (of instanceof Expression) {
      const { variables, coefficients, constant } = flatten(of);
      return variables.reduce(
        (total, variable, k) => total + coefficients[k] * this.values[this.indexOf(variable)],
        constant,
      );
    }
    if (typeof of !== "string") throw new ModelError(`expected a variable, an expression or a name, not ${show(of)}`);
    return this.values[this.indexOf(of)];
  }

  /** The text of a solution file. */
  toSol(): string {
    return writeSolution(this.#solved.frozen, this.#allValues);
  }

  /** @internal */
  protected indexOf(variable: Variable | string): number {
    if (typeof variable === "string") {
      const index = this.#solved.frozen.variableNames.indexOf(variable);
      if (index >= 0 && index < this.values.length) return index;
      throw new ModelError(`the model has no variable ${show(variable)}`);
    }
    if (typeof variable?.index !== "number")
      throw new ModelError(`expected a variable or a name, not ${show(variable)}`);
    const isOurs = variable.model === this.#solved.model;
    if (isOurs && variable.index < this.values.length) return variable.index;
    const cause = isOurs ? "was added after this solve" : "belongs to another model";
    throw new ModelError(`variable ${show(variable.name)} ${cause}`);
  }
}
