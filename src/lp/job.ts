// The plain data that passes between a lane and the worker that holds HiGHS.
import type { Problem } from "../model/problem.js";

export interface LpJob {
  /** Left out to go on with the kept LP from its last basis. */
  readonly problem?: Problem;
  /** Keep this LP for later jobs, in place of the one kept before. */
  readonly keep?: boolean;
  /** New bounds or costs for the kept LP. */
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  readonly cost?: Float64Array;
  /** `mip` honours integrality; the others solve the relaxation, `pdlp` only roughly. */
  readonly method: "mip" | "simplex" | "primal" | "ipm" | "pdlp";
  /** A job that runs well past this is abandoned with its worker. */
  readonly seconds: number;
  /** Branch-and-bound nodes for `mip`, else iterations. */
  readonly effortLimit?: number;
  /** The relative gap at which `mip` stops. */
  readonly gap?: number;
  /** For a neighbourhood, where a good solution soon counts for more than a proof. */
  readonly isHasty?: boolean;
  /** A solution for `mip` to improve on, or with its duals, a point for `pdlp` to go on from. */
  readonly start?: Float64Array;
  readonly startDuals?: Float64Array;
  readonly seed: number;
}

export interface LpAnswer {
  /** `noOptimum` is infeasible or unbounded; `failed` includes a job that was abandoned, and loses the kept LP. */
  readonly status: "optimal" | "infeasible" | "unbounded" | "noOptimum" | "limit" | "failed" | "unavailable";
  /** The last point, which after a limit need not be feasible. */
  readonly values?: Float64Array;
  readonly reducedCosts?: Float64Array;
  /** From `pdlp`, in HiGHS's own scale. */
  readonly duals?: Float64Array;
  /** No solution of the job's problem is better than this. */
  readonly bound: number;
  readonly seconds: number;
  readonly iterations: number;
}

export type FromLpWorker =
  | { readonly kind: "ready" }
  | { readonly kind: "unavailable"; readonly reason: string }
  | { readonly kind: "lpSolution"; readonly values: Float64Array }
  | { readonly kind: "lpAnswer"; readonly answer: LpAnswer }
  /** The WebAssembly instance trapped or ran out of memory, and cannot be used again. */
  | { readonly kind: "broken"; readonly reason: string };

/** A job, with what to do about each solution that `mip` finds on its way. */
export interface LpCall {
  readonly job: LpJob;
  readonly onSolution?: (values: Float64Array) => void;
}

/** Work that pauses by yielding nothing, and asks for HiGHS by yielding a call, whose answer it is resumed with. */
export type Task<Result = void> = Generator<LpCall | undefined, Result, LpAnswer | undefined>;

export function failedAnswer(seconds: number): LpAnswer {
  return { status: "failed", bound: -Infinity, seconds, iterations: 0 };
}

export function* ask(job: LpJob, onSolution?: LpCall["onSolution"]): Task<LpAnswer> {
  return (yield { job, onSolution }) ?? failedAnswer(0);
}
