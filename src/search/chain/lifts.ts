// Ends a chain by improving each variable with a cost that the chain, or an earlier lift, gave room to.
import type { Int } from "../../model/int.js";
import { ACTIVITY, FIELDS, LOWER, type Point, UPPER } from "../point.js";
import { findFollowers } from "./followers.js";
import { MOST_MOVES, type Trail } from "./trail.js";

const MOST_TRIES_IN_A_ROW = 40;

export class ChainLifts {
  private readonly followers: Int32Array;
  /** The last run in which each row was looked at. */
  private readonly visited: Float64Array;
  private visit = 0.0;
  /**
   * The number of the point at which each variable was last tried. A makespan is in many rows, and trying it from each
   * of them would take the square of that.
   */
  private readonly tried: Float64Array;
  private pointNumber = 0.0;

  constructor(
    private readonly point: Point,
    private readonly trail: Trail,
  ) {
    this.followers = findFollowers(point.problem);
    this.visited = new Float64Array(point.problem.rowCount);
    this.tried = new Float64Array(point.problem.variableCount);
  }

  run(): void {
    const { point, trail, visited } = this;
    const { start, index, value } = point.problem.columns;
    const { records } = point;
    const chainLength = trail.size;
    this.visit++;
    this.pointNumber++;
    for (let move = 0; move < trail.size; move++) {
      const moved = trail.variables[move];
      const sign = trail.direction[moved];
      for (let k = start[moved], end = start[moved + 1]; k < end; k++) {
        const row = index[k];
        const change = value[k] * sign;
        const at = FIELDS * row;
        const room =
          change > 0 ? records[at + ACTIVITY] - records[at + LOWER] : records[at + UPPER] - records[at + ACTIVITY];
        if (room === Infinity || room <= point.tolerance) continue;
        if (visited[row] === this.visit && move < chainLength) continue;
        visited[row] = this.visit;
        this.liftInRow(row, change > 0 ? 1 : -1);
      }
      point.work += 2 * (start[moved + 1] - start[moved]);
    }
  }

  /** `sign` is the way that the row's activity has moved. */
  private liftInRow(row: Int, sign: number): void {
    const { point, trail } = this;
    const { rows, cost } = point.problem;
    const follower = this.followers[row];
    const onlyFollower = follower >= 0 && rows.start[row + 1] - rows.start[row] > MOST_TRIES_IN_A_ROW;
    const first = onlyFollower ? follower : rows.start[row];
    const end = onlyFollower ? follower + 1 : rows.start[row + 1];
    let k = first;
    for (let tries = 0; k < end && tries < MOST_TRIES_IN_A_ROW && trail.size < MOST_MOVES; k++) {
      const j = rows.index[k];
      if (cost[j] * rows.value[k] * sign <= 0 || !point.improvable.has(j)) continue;
      // Taking back the first move would only return to where the chain began.
      if (j === trail.variables[0] && trail.direction[j] * cost[j] > 0) continue;
      tries++;
      if (this.tried[j] === this.pointNumber) continue;
      const lifted = point.furthestValue(j, cost[j] > 0 ? -1 : 1, false);
      if (lifted !== point.values[j]) {
        trail.push(j, lifted);
        this.pointNumber++;
      }
      this.tried[j] = this.pointNumber;
    }
    point.work += 4 + k - first;
  }
}
