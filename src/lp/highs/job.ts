// The plain data that passes between a lane and the worker that holds HiGHS.
import type { Problem } from "../../model/problem.js";

export interface LpJob {
  readonly problem: Problem;
  /** `mip` honours integrality; the others solve the relaxation. */
  readonly method: "mip" | "simplex" | "ipm";
  /** A job that runs well past this is abandoned with its worker. */
  readonly seconds: number;
  /** A `mip` goes on for up to this long, for as long as it looks set to finish by then. */
  readonly mostSeconds?: number;
  /** Branch-and-bound nodes for `mip`, else iterations. */
  readonly effortLimit?: number;
  /** The relative gap at which `mip` stops. */
  readonly gap?: number;
  /** For a neighbourhood, where a good solution soon counts for more than a proof. */
  readonly isHasty?: boolean;
  /** A solution for `mip` to improve on. */
  readonly start?: Float64Array;
  readonly seed: number;
}

export interface LpAnswer {
  /** `noOptimum` is infeasible or unbounded; `failed` includes a job that was abandoned. */
  readonly status: "optimal" | "infeasible" | "noOptimum" | "limit" | "failed" | "unavailable";
  /** The last point, which after a limit need not be feasible. */
  readonly values?: Float64Array;
  /** The optimal basis of `simplex`, as our own simplex takes it. */
  readonly basis?: Int8Array;
  /** From `mip`: HiGHS's word that no solution is better. */
  readonly bound: number;
  readonly seconds: number;
  readonly iterations: number;
}

export type FromLpWorker =
  | { readonly kind: "ready" }
  | { readonly kind: "unavailable"; readonly reason: string }
  | { readonly kind: "lpSolution"; readonly values: Float64Array }
  /** The job takes this many more seconds. */
  | { readonly kind: "extended"; readonly seconds: number }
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
