// What a technique sees of the solve. Every point is in the variables of `problem`, and objectives are minimised.
import type { Basis } from "../lp/simplex/simplex.js";
import type { Problem } from "../model/problem.js";
import type { Claim } from "../proof/claim.js";
import type { ClassicHooks } from "../search/classic/hooks.js";
import type { ClassicSettings } from "../search/classic/settings.js";
import type { Random } from "../search/random.js";
import type { NearMiss, Solution } from "../search/search.js";

/** A solution of the LP relaxation. */
export interface Relaxation {
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  /** False for a rough one. */
  readonly isOptimal: boolean;
  /** Only the simplex gives one, and only then are the reduced costs exact. */
  readonly basis: Basis | undefined;
  /** What it took to reach it. */
  readonly work: number;
}

/** A point that is not yet feasible, and the technique that made it. */
export interface Start {
  readonly values: Float64Array;
  readonly technique: string;
}

export interface Context {
  readonly problem: Problem;
  /** The work of one pass over the problem. */
  readonly size: number;
  /** Less than the gate's, because postsolve and rounding may add to a violation. */
  readonly tolerance: number;
  readonly random: Random;
  /** The lane's number, by which lanes differ in what they try first. */
  readonly lane: number;
  readonly settings: ClassicSettings & { readonly mipGap: number };
  readonly hooks: ClassicHooks | undefined;
  /** NaN where it has no value. */
  readonly warmStart: Float64Array | undefined;
  /** The context of the user's own problem, which may be this one. */
  readonly given: Context;

  readonly hasSolution: boolean;
  /** The same object for as long as the incumbent stays. Presolve may have cut off a solution found without it. */
  readonly best: Solution | undefined;
  /** The objective to beat; Infinity with no solution. */
  readonly objective: number;
  /** Whether the incumbent's continuous values are known to be the best for its integers. */
  readonly isPolished: boolean;
  /** The objective that a proof has to reach: that of the best solution which does not lean on the tolerance. */
  readonly exactObjective: number;
  readonly bound: number;
  /** Good solutions that differ from each other, from all lanes, best first. */
  readonly pool: readonly Solution[];
  readonly nearMiss: NearMiss | undefined;
  readonly relaxation: Relaxation | undefined;
  /** A recent LP solution of branch and bound, which its cuts and branches have brought nearer to whole. */
  readonly treePoint: Float64Array | undefined;
  /** Whether some lane has found no routes, schedules or the like in the problem. */
  readonly lacksMechanism: boolean;
  /** Waiting to be repaired. */
  readonly starts: Start[];
  /** The last point for whose integers our simplex did not find the continuous values in time. */
  heavyStart: Start | undefined;

  /** Since the lane began, and until its time limit. With a step limit they are nominal, made up from work done. */
  readonly seconds: number;
  readonly secondsLeft: number;
  readonly stepsLeft: number;
  /** The work between two pauses. */
  readonly slice: number;
  count(work: number, steps: number): void;

  /** Sends a point through the gate. Returns whether it is feasible, better or not. */
  submit(values: Float64Array, technique: string): boolean;
  /** Like `submit`, for a point whose continuous values an LP has chosen. */
  submitVertex(values: Float64Array, technique: string): boolean;
  /** Says that the incumbent's integers cannot be completed without the tolerance, so that it counts as it is. */
  acceptLeaning(incumbent: Solution): void;
  /** Has `submit` called when the lane ends, for a search that submits only now and then. */
  onEnd(key: string, submit: () => void): void;
  suggestStart(values: Float64Array, technique: string): void;
  /** `values` is asked for only if the point is the nearest so far. */
  noteNearMiss(violatedRows: number, values: () => Float64Array): void;
  shareRelaxation(relaxation: Relaxation): void;
  shareTreePoint(values: Float64Array): void;
  shareLackOfMechanism(): void;
  describeStructure(line: string): void;
  claim(claim: Claim): void;
  /** Earns time for having done this share of what was left of a proof. */
  noteProofProgress(share: number): void;
}
