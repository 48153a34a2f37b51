import type { Expression } from "./expression.js";

/** What a comparison says of its left side. */
export type Relation = "<=" | ">=" | "=";

export function flipped(relation: Relation): Relation {
  return relation === "<=" ? ">=" : relation === ">=" ? "<=" : "=";
}

/** Reads the tokens of one section. `opensLine` is true of the first token on a line. */
export interface StatementReader {
  label(bytes: Uint8Array, start: number, end: number): void;
  name(bytes: Uint8Array, start: number, end: number, opensLine: boolean): void;
  number(value: number, opensLine: boolean): void;
  sign(negative: boolean, opensLine: boolean): void;
  relation(relation: Relation, opensLine: boolean): void;
  /** Whether the statement cannot go on without a variable, so that a keyword here must be one. */
  needsName(): boolean;
  /** Whether a row has just ended on this line. */
  followsValue?(): boolean;
  /** Whether a number has just been read that a variable may follow. */
  hasCoefficient(): boolean;
  /** The sum that a sign would continue with a new term, if there is one. */
  openSum(): Expression | undefined;
  /** The section or the file ends. */
  close(): void;
}
