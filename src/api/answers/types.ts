// What a solve can say beyond one solution. `Bound` is a number, or in JSON a number or null.
import type { Outcome, RunRequest } from "../../solver/run.js";
import type { BuiltModel } from "../built-model.js";

export type Side = "lower" | "upper";

export interface ViolatedRow<Bound = number> {
  readonly name: string;
  readonly index: number;
  readonly activity: number;
  readonly lower: Bound;
  readonly upper: Bound;
  /** How far the activity lies outside the bounds. */
  readonly amount: number;
}

export interface ViolatedSoftRow<Bound = number> extends ViolatedRow<Bound> {
  /** For each unit of the amount. */
  readonly penalty: number;
  readonly priority: number;
}

export interface ObjectiveValue {
  readonly name: string;
  readonly priority: number;
  readonly weight: number;
  readonly sense: "minimize" | "maximize";
  /** Without its weight. */
  readonly value: number;
}

/** The objectives and penalties of one priority, added up by weight. */
export interface Level<Unknown = undefined> {
  readonly priority: number;
  readonly objective: number;
  /** Known only once all higher levels are optimal. */
  readonly bound: number | Unknown;
  readonly isOptimal: boolean;
}

/** `best`: they are proved to be the best. `all`: it is proved that there are no more. `found`: neither is proved. */
export type SolutionsStatus = "best" | "all" | "found";

export interface ConflictRow<Bound = number> {
  readonly name: string;
  readonly index: number;
  readonly side: Side | "both";
  /** A side that plays no part is infinite. */
  readonly lower: Bound;
  readonly upper: Bound;
}

export interface ConflictBound {
  readonly name: string;
  /** Of the variable. */
  readonly index: number;
  readonly side: Side;
  readonly value: number;
}

export interface ConflictRule {
  readonly kind: "indicator" | "sos" | "semicontinuous" | "helper";
  readonly name: string;
}

/** Parts of the model that are proved to have no solution together. Integers stay integers, and binaries binaries. */
export interface Conflict<Bound = number> {
  readonly rows: readonly ConflictRow<Bound>[];
  readonly bounds: readonly ConflictBound[];
  readonly rules: readonly ConflictRule[];
  /** Whether leaving out any one part was shown to leave a solution. */
  readonly isIrreducible: boolean;
}

export interface RowChange {
  readonly name: string;
  readonly index: number;
  readonly side: Side;
  readonly from: number;
  readonly to: number;
}

/** Changes to the sides of rows, with which the result's `values` are a solution. */
export interface Repair {
  /** Largest first. */
  readonly changes: readonly RowChange[];
  /** The sum of their sizes. */
  readonly total: number;
  /** Whether it is proved that no smaller total would do. */
  readonly isLeast: boolean;
}

export interface FoundSolution {
  readonly values: Float64Array;
  readonly objective: number;
  readonly isProved: boolean;
}

export interface Request extends RunRequest {
  readonly model: BuiltModel;
  /** If so, no work goes into the values of an answer that has no solution. */
  readonly wantsOnlySolutions?: boolean;
}

/** The outcome of all the runs of a solve, as plain data. Its vectors may go on beyond the user's own variables. */
export interface Answer extends Outcome {
  readonly levels?: readonly Level[];
  /** Only where several were asked for. */
  readonly solutions?: readonly FoundSolution[];
  readonly solutionsStatus?: SolutionsStatus;
  readonly conflict?: Conflict;
  readonly repair?: Repair;
}
