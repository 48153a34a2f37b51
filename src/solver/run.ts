// What goes into a solve and what comes out of it. Objectives here are in the user's sense.
import type { FrozenModel } from "../model/frozen-model.js";
import type { Status } from "../proof/ledger.js";
import type { ClassicHooks } from "../search/classic/hooks.js";
import type { Settings } from "./parameters.js";

export type { Status };

export type StopReason =
  "proved" | "timeLimit" | "stepLimit" | "target" | "mipGap" | "aborted" | "workersLost" | "error";

export interface Improvement {
  /** Since the search began. */
  readonly seconds: number;
  readonly objective: number;
  /** The best proved bound at that time, if any. */
  readonly bound: number | undefined;
  /** What found it, such as `classic`, `jump` or `rins`. New names may appear in any release. */
  readonly technique: string;
}

export interface Progress {
  readonly seconds: number;
  readonly steps: number;
  readonly objective: number | undefined;
  readonly bound: number | undefined;
  /** `|objective - bound| / max(|objective|, |bound|)`, when both are known. */
  readonly gap: number | undefined;
  /** The fewest violated rows at any point visited: 0 once there is a solution, undefined before the first report. */
  readonly violatedRows: number | undefined;
}

export interface Statistics {
  /** The engine that ran: `solveSync` runs `auto` as `local`. */
  readonly engine: Settings["engine"];
  readonly threads: number;
  readonly seconds: number;
  /** The part of `seconds` in which the solve waited while workers served other solves. */
  readonly waitSeconds: number;
  /** Summed over threads. */
  readonly steps: number;
  /** What the rows were found to mean, such as "1 circuit on 150 nodes; 149 variables derived". */
  readonly structure?: string;
}

export interface RunRequest {
  readonly model: FrozenModel;
  readonly settings: Settings;
  /** One value a variable, each within its domain; NaN leaves that variable to the solver. */
  readonly warmStart?: Float64Array;
  readonly hooks?: ClassicHooks;
  readonly signal?: AbortSignal;
  /** Called with each new best solution once it has been checked. `values` is never written to again. */
  readonly onIncumbent?: (improvement: Improvement, values: Float64Array) => void;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (message: string) => void;
}

export interface Outcome {
  readonly status: Status;
  readonly stopReason: StopReason;
  readonly objective: number | undefined;
  readonly bound: number | undefined;
  readonly gap: number | undefined;
  /** The best solution; with none, the least violated point. */
  readonly values: Float64Array;
  /** Of an LP that is optimal, by row and for the minimised objective. */
  readonly duals: Float64Array | undefined;
  /** Of an unbounded model, where it is known. */
  readonly ray: Float64Array | undefined;
  readonly trace: readonly Improvement[];
  readonly statistics: Statistics;
  readonly warnings: readonly string[];
  /** With stop reason `error`: what a callback threw, or why no thread could search. */
  readonly error?: unknown;
}
