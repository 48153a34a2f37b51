import type { Task } from "../lp/highs/job.js";
import type { Names } from "../model/frozen-model.js";
import type { Problem } from "../model/problem.js";
import type { ClassicHooks } from "../search/classic/hooks.js";
import type { NearMiss } from "../search/search.js";
import type { Settings } from "./parameters.js";

/** A few milliseconds: short enough to stop promptly, long enough that pausing costs nothing. */
export const SLICE_WORK = 200_000;

/** A lane's own time, which stands still while its worker serves other solves. */
export interface LaneClock {
  readonly seconds: number;
  /** What the lane can expect to get before the time limit. */
  readonly secondsLeft: number;
  /** Of its worker's time. */
  readonly share: number;
}

/** All that one thread needs to search. Plain data, unless it has callbacks and so stays on the calling thread. */
export interface LaneSetup {
  readonly problem: Problem;
  readonly settings: Settings;
  readonly index: number;
  readonly count: number;
  /** In a race, the place among the lanes of all racers. `index` and `count` are of the lanes that share findings. */
  readonly place?: { readonly index: number; readonly count: number };
  /** Without one, all the time until the limit is the lane's. */
  readonly clock?: LaneClock;
  /** Techniques to leave out, for measuring what they earn. */
  readonly without?: readonly string[];
  /** Whether to try branch and bound alone first, because the coordinator has not. */
  readonly startsDirectly?: boolean;
  readonly warmStart?: Float64Array;
  readonly hooks?: ClassicHooks;
  readonly variableNames?: Names;
  readonly rowNames?: Names;
}

/** One thread's search. It has no clock: whoever drives it stops resuming it. */
export interface Lane {
  readonly steps: number;
  /** Ends at the step limit, or when there is nothing more to do. */
  run(): Task;
  /** Offers the board any improvement that was held back to save on checks. */
  flush(): void;
  /** In the user's variables. */
  nearMiss(): NearMiss | undefined;
}

export function seedOf({ settings, index, place }: LaneSetup): number {
  return (settings.randomSeed + Math.imul(place?.index ?? index, 0x3c6ef35f)) & 0x7fffffff;
}

export function stepLimitOf({ settings }: LaneSetup): number {
  return settings.stepLimit || Infinity;
}
