// What a callback sees. Everything is in the classic form: the objective is minimised and has no constant, row 0 is
// the objective, and every other row reads `a·x <= b` (or `= b`, when equalities are not split).
import type { Random } from "../random.js";

export type VariableKind = "binary" | "integer" | "continuous" | "fixed";

/** The terms of one row. */
export interface RowTerms {
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
}

/** The rows that one variable appears in, row 0 first when it has a cost. */
export interface ColumnTerms {
  readonly rows: readonly number[];
  readonly coefficients: readonly number[];
}

/**
 * The model in classic form. Variables keep their indices. The model's row `r` is row `r + 1`, negated when it has
 * only a lower bound; the lower halves of ranges and split equalities follow the last of those.
 */
export interface ClassicModel {
  readonly variableCount: number;
  /** Row 0 included. */
  readonly rowCount: number;
  /** The variables that have a cost. */
  readonly objectiveVariables: readonly number[];
  readonly binaryVariables: readonly number[];
  readonly nonFixedVariables: readonly number[];
  variableName(variable: number): string;
  /** -1 when there is no such name. */
  variableIndex(name: string): number;
  /** Kinds and bounds are those left by bound strengthening. */
  kind(variable: number): VariableKind;
  lower(variable: number): number;
  upper(variable: number): number;
  /** Negated when the model maximises. */
  cost(variable: number): number;
  column(variable: number): ColumnTerms;
  rowName(row: number): string;
  /** True only for an equality that is not split. */
  isEquality(row: number): boolean;
  row(row: number): RowTerms;
}

/** The search as it stands, read-only. Steps count from 1; 0 stands for never. */
export interface SharedContext {
  readonly model: ClassicModel;
  readonly step: number;
  /** The step of the last new best or restart. */
  readonly lastImprovementStep: number;
  readonly hasSolution: boolean;
  /** Row 0's activity at the best solution; Infinity with none. */
  readonly bestObjective: number;
  /** Whether the current objective is within row 0's bound. */
  readonly isBreakthrough: boolean;
  readonly violatedCount: number;
  value(variable: number): number;
  /** NaN while there is no solution. */
  bestValue(variable: number): number;
  activity(row: number): number;
  /** The row's `b`. For row 0, the objective that a new best must reach. */
  rhs(row: number): number;
  weight(row: number): number;
  /** A fresh list, in no particular order. Row 0 is in neither list. */
  violatedRows(): number[];
  satisfiedRows(): number[];
  /** The row's position in `violatedRows()`, or -1. */
  violatedPosition(row: number): number;
  lastIncreaseStep(variable: number): number;
  lastDecreaseStep(variable: number): number;
  /** The first step at which raising the variable is no longer tabu. */
  allowIncreaseStep(variable: number): number;
  allowDecreaseStep(variable: number): number;
  isTabu(variable: number, delta: number): boolean;
}

export interface CallbackContext<UserData = unknown> {
  readonly shared: SharedContext;
  /** The search's own seeded generator. */
  readonly random: Random;
  readonly userData: UserData;
}

export interface StartContext<UserData = unknown> extends CallbackContext<UserData> {
  setValue(variable: number, value: number): void;
}

export interface WeightContext<UserData = unknown> extends CallbackContext<UserData> {
  /** Any finite weight from 0 up. */
  setWeight(row: number, weight: number): void;
}

export interface RestartContext<UserData = unknown> extends StartContext<UserData>, WeightContext<UserData> {
  /** Puts every weight back to 1. */
  resetWeights(): void;
}

export interface NeighborContext<UserData = unknown> extends CallbackContext<UserData> {
  readonly moveCount: number;
  /** Offers one candidate. Candidates compete: at most one of them is made. */
  addMove(variable: number, delta: number): void;
  clearMoves(): void;
}

/** The candidates being scored, one call each, in order. */
export interface CandidateBatch {
  readonly count: number;
  /** Of the candidate that this call is about. */
  readonly position: number;
  variable(position: number): number;
  delta(position: number): number;
}

/** The move left in `bestVariable` and `bestDelta` after the last call is the one chosen. */
export interface LiftScoringContext<UserData = unknown> extends CallbackContext<UserData> {
  readonly candidates: CandidateBatch;
  /** -1 for none. */
  bestVariable: number;
  bestDelta: number;
  /** Starts at 0, or at -Infinity for the last neighbour. */
  bestScore: number;
  /** Meant for the step at which the best candidate's variable last moved; starts at Infinity. */
  bestAge: number;
}

/** A positive `bestScore` after a neighbour's last candidate ends the walk down the neighbour list. */
export interface NeighborScoringContext<UserData = unknown> extends LiftScoringContext<UserData> {
  /** Starts at -Infinity. */
  bestSubscore: number;
  /** Whether `markScored` was called for the variable since the best was last forgotten. */
  isScored(variable: number): boolean;
  markScored(variable: number): void;
}

/** Each callback replaces one part of the classic search. They run synchronously. */
export interface Callbacks<UserData = unknown> {
  start?(context: StartContext<UserData>): void;
  restart?(context: RestartContext<UserData>): void;
  weight?(context: WeightContext<UserData>): void;
  neighborScoring?(context: NeighborScoringContext<UserData>, variable: number, delta: number): void;
  liftScoring?(context: LiftScoringContext<UserData>, variable: number, delta: number): void;
}

export type NeighborName = "unsat_mtm_bm" | "sat_mtm" | "flip" | "easy" | "unsat_mtm_bm_random";

/** A size that is left out comes from the `bms` options. */
export interface BuiltInNeighbor {
  readonly name: NeighborName;
  /** Rows sampled; only `unsat_mtm_bm` and `sat_mtm` use it. */
  readonly rows?: number;
  /** Moves sampled, or variables for `flip` and `easy`. */
  readonly moves?: number;
}

export interface CustomNeighbor<UserData = unknown> {
  /** Shown in errors. */
  readonly name: string;
  generate(context: NeighborContext<UserData>): void;
}

export type Neighbor<UserData = unknown> = NeighborName | BuiltInNeighbor | CustomNeighbor<UserData>;
