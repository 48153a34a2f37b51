import { penalty } from "./trail.js";

/** What lies below the level is worth this much of what lies above it. */
const SURPLUS_SHARE = 0.2;

/** A level for the objective, which counts as one more row. With no weight it counts for nothing. */
export class Goal {
  level = 0.0;
  weight = 0.0;
  /** A typical gain. */
  scale = 1.0;

  /** Unlike a row's it never levels off, or chains could buy every repair at any price. */
  penaltyAt(objective: number): number {
    const { level, weight, scale } = this;
    if (objective <= level) return -SURPLUS_SHARE * weight * penalty(level - objective, scale, 0);
    return weight * (penalty(objective - level, scale, 0) + (objective - level) / scale);
  }
}
