// Points that solve the model: those that a listener is told of, and those that a result lists.
import type { Improvement } from "../solver/run.js";
import { activityAt, objectivesAt, violatedSoftRowsAt } from "./answers/scores.js";
import type { FoundSolution, ObjectiveValue, ViolatedSoftRow } from "./answers/types.js";
import { Point, type Solved } from "./point.js";
import type { Row } from "./row.js";
import { rowIndex } from "./values.js";

/** A point, and how it does on the model's objectives and rows. */
export abstract class ScoredPoint extends Point {
  readonly #tolerance: number;
  #softRows: readonly ViolatedSoftRow[] | undefined;
  #violations: ReadonlyMap<number, number> | undefined;

  /** @internal */
  constructor(solved: Solved, allValues: Float64Array, tolerance: number) {
    super(solved, allValues);
    this.#tolerance = tolerance;
  }

  /** The value of each objective. Empty for a model with one objective and no soft row. */
  get objectives(): readonly ObjectiveValue[] {
    return objectivesAt(this.solved.frozen, this.allValues);
  }

  /** The soft rows that are violated: highest priority first, then costliest first. */
  get softRows(): readonly ViolatedSoftRow[] {
    this.#softRows ??= violatedSoftRowsAt(this.solved.frozen, this.allValues, this.#tolerance);
    return this.#softRows;
  }

  /** The left-hand side of a row, given as such or by name or index. */
  activity(row: Row | string | number): number {
    return activityAt(this.solved.frozen, rowIndex(row, this.solved), this.allValues);
  }

  /** How far a row is violated. 0 if it holds within the tolerance. */
  violation(row: Row | string | number): number {
    this.#violations ??= new Map(this.allViolatedRows().map(({ index, amount }) => [index, amount]));
    return this.#violations.get(rowIndex(row, this.solved)) ?? 0;
  }

  /** @internal */
  protected allViolatedRows(): readonly { index: number; amount: number }[] {
    return this.softRows;
  }
}

/** A new best solution, checked against the model. It stays valid after the listener returns. */
export class Incumbent extends ScoredPoint implements Improvement {
  readonly seconds: number;
  readonly objective: number;
  readonly bound: number | undefined;
  readonly technique: string;

  /** @internal */
  constructor(solved: Solved, allValues: Float64Array, tolerance: number, improvement: Improvement) {
    super(solved, allValues, tolerance);
    this.seconds = improvement.seconds;
    this.objective = improvement.objective;
    this.bound = improvement.bound;
    this.technique = improvement.technique;
  }
}

/** One of a result's `solutions`, checked against the model. */
export class Solution extends ScoredPoint {
  readonly objective: number;
  /** Whether it is proved the best of all that differ enough from those before it. */
  readonly isProved: boolean;

  /** @internal */
  constructor(solved: Solved, { values, objective, isProved }: FoundSolution, tolerance: number) {
    super(solved, values, tolerance);
    this.objective = objective;
    this.isProved = isProved;
  }
}
