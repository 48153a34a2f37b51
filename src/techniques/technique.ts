// What every technique is to the scheduler.
import type { Task } from "../lp/highs/job.js";
import type { Context } from "./context.js";

export interface Technique {
  /** As the log and the trace show it. */
  readonly name: string;
  /**
   * Of two lanes, one has the `walk` techniques as its own and the other the `lp` ones. A lane runs the others too,
   * once they have been seen to pay.
   */
  readonly family: "walk" | "lp" | "any";
  /** `given` is the user's own problem. `latest` is that too, until presolve has made a better one. */
  readonly problem: "given" | "latest" | "presolved";
  /** A second copy would only repeat the first, so one lane runs it. */
  readonly isSingle?: boolean;
  readonly needsHighs?: boolean;
  /** Whether it finds a first solution soon or never, however many rows it goes on repairing. */
  readonly seeksBriefly?: boolean;
  /** Roughly the passes over the problem that it takes to get anywhere. The dearer it is, the later and the less it is tried. */
  readonly passes: number;
  /** Must be cheap. Undefined if the technique does not apply to this problem. */
  start(context: Context): Activity | undefined;
}

/** A technique at work on one problem. */
export interface Activity {
  /** Pauses often. When it ends, it is never run again. */
  readonly task: Task;
  /** False while it lacks something that it needs, such as an incumbent. */
  isReady?(): boolean;
  /** True while it is on its way to something that pays only at the end: a first start, a relaxation, a proof. */
  isUrgent?(): boolean;
  /** True while each turn goes on from the last towards an end within reach. It gets the time while others find nothing. */
  isCumulative?(): boolean;
  /** True while it holds a sub-problem. Its turn then goes on, so that a lane holds one at a time. */
  isAmidRound?(): boolean;
}
