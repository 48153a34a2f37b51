import type { Point } from "./point.js";

/**
 * A local search that moves a `Point`, where its best solution and nearest miss are read. It has no clock:
 * a unit of work is about one matrix entry visited.
 */
export interface Walk {
  readonly point: Point;
  readonly steps: number;
  /** Takes whole steps until either budget is spent. */
  run(workBudget: number, stepBudget: number): void;
}
