/** What a search has proved about its problem. `unbounded` needs a feasible point as well as a ray. */
export type Proof = "optimal" | "infeasible" | "unbounded";

/** No search moves a variable further from zero than this, so that whole numbers and their sums stay exact. */
export const VALUE_LIMIT = 1e15;

export interface Solution {
  readonly values: Float64Array;
  readonly objective: number;
}

export interface NearMiss {
  readonly values: Float64Array;
  readonly violatedRows: number;
}

/**
 * A search that runs in slices. It has no clock: a unit of work is about one matrix entry visited,
 * and how the work is sliced never changes the path that a seed takes.
 */
export interface Search {
  /** Counted since the start; both may pass 2^31. */
  readonly steps: number;
  readonly work: number;
  /** Of the best solution found or adopted, offset included; Infinity with none. */
  readonly bestObjective: number;
  /** Once set, `run` does nothing more. */
  readonly proof: Proof | undefined;

  /** Takes whole steps until either budget is spent or something is proved. */
  run(workBudget: number, stepBudget: number): void;
  /** A copy of the best solution. */
  bestValues(): Float64Array;
  /** Takes a better solution found elsewhere as its own best, and with `moveThere` as its current point too. */
  adopt(values: Float64Array, objective: number, moveThere: boolean): void;
  /** While there is no solution: a copy of the visited point that violated the fewest rows. */
  nearMiss(): NearMiss;
}
