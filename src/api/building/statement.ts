// A call of a helper, kept as it was made. It becomes rows only at a solve, so that it follows every edit.
import type { Form } from "./form.js";
import type { RowWriter } from "./row-writer.js";

/**
 * Which way a helper's column must not stray from its true value. A maximum that is only minimised need only be
 * NOT_BELOW, which takes no binary and is how the searches know a makespan.
 */
export const NOT_BELOW = 1;
export const NOT_ABOVE = 2;
export const EXACT = NOT_BELOW | NOT_ABOVE;

export const flipped = (exactness: number): number => ((exactness & NOT_BELOW) << 1) | ((exactness & NOT_ABOVE) >> 1);

/** What keeps `lower <= value <= upper` true of the true value. */
export function exactnessWithin(lower: number, upper: number): number {
  return (upper < Infinity ? NOT_BELOW : 0) | (lower > -Infinity ? NOT_ABOVE : 0);
}

/** Each says why a form is not of its kind, if it is not. */
export interface Domains {
  conditionFault(form: Form): string | undefined;
  integerFault(form: Form): string | undefined;
}

export interface Goal {
  readonly maximize: boolean;
  readonly priority: number;
  readonly weight: number;
}

export interface Statement {
  /** The name of the method. */
  readonly kind: string;
  readonly inputs: readonly Form[];
  /** For a helper that gives a value. It is `whole` only if its inputs are. */
  readonly gives?: { readonly type: "condition" | "whole" | "real"; valueAt(inputs: readonly number[]): number };
  readonly goal?: Goal;
  /** What the input must be, if the value must be `own`. EXACT unless given. */
  exactnessOf?(input: number, own: number): number;
  /** Why it does not fit the model's variables, if it does not. */
  fault?(domains: Domains): string | undefined;
  /** `kind(inputs)` unless given. */
  text?(inputs: readonly string[]): string;
  /** The inputs are in columns. Returns the column of its value, if that is needed. */
  write(out: RowWriter, inputs: readonly Form[], exactness: number): number | undefined;
}

export function firstFault<Item>(
  items: Iterable<Item>,
  faultOf: (item: Item) => string | undefined,
): string | undefined {
  for (const item of items) {
    const fault = faultOf(item);
    if (fault) return fault;
  }
  return undefined;
}
