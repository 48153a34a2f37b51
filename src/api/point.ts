import { writeSolution } from "../formats/solution.js";
import type { BuiltModel } from "./built-model.js";
import type { Model } from "./model.js";
import { type Readable, readValue, type ValueOf } from "./values.js";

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

  /** The value of a variable, given as such or by name, of an expression or of a tour; or a collection of those. */
  value<const Of extends Readable>(of: Of): ValueOf<Of> {
    return readValue(of, this.#solved, this.values);
  }

  /** The text of a solution file for the model as `toMps` writes it, and so with the variables that helpers add. */
  toSol(): string {
    return writeSolution(this.#solved.frozen, this.#allValues);
  }
}
