import type { Problem } from "../model/problem.js";
import type { Propagator } from "../presolve/propagator.js";
import type { Random } from "../search/random.js";
import type { NearMiss, Solution } from "../search/search.js";

/** A solution of the LP relaxation, or an approximation to one. */
export interface Relaxation {
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array | undefined;
}

/** What the LP heuristics need from their lane. Every point is in the variables of `problem`. */
export interface LpContext {
  readonly problem: Problem;
  readonly tolerance: number;
  readonly random: Random;
  /** The incumbent, and a few earlier or rival solutions. */
  readonly best: Solution | undefined;
  readonly pool: readonly Solution[];
  readonly nearMiss: NearMiss | undefined;
  readonly relaxation: Relaxation | undefined;
  /** Since the lane began, and until its time limit. With a step limit they are nominal, made up from work done. */
  readonly seconds: number;
  readonly secondsLeft: number;
  readonly mipGap: number;

  newPropagator(): Propagator;
  /** Sends a point through the gate. Returns whether it is feasible, better or not. */
  submit(values: Float64Array, technique: string): boolean;
  /** Like `submit`, for a point that HiGHS has proved optimal. Call it before raising the bound. */
  submitOptimum(values: Float64Array, technique: string): void;
  /** Hands a point that is not yet feasible to the local searches. */
  suggestStart(values: Float64Array, technique: string): void;
  shareRelaxation(relaxation: Relaxation): void;
  raiseBound(bound: number): void;
  prove(proof: "infeasible" | "unbounded"): void;
  count(work: number, steps: number): void;
}
