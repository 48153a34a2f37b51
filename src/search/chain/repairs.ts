// Finds the two best single moves that mend a row.
import type { Int } from "../../model/int.js";
import { clamp } from "../../model/problem.js";
import { ACTIVITY, FIELDS, LOWER, type Point, SCALE, UPPER, violation, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import { findFollowers } from "./followers.js";
import type { ChainTactic } from "./tactics.js";
import { LEAST_MOVE, penalty, type Trail } from "./trail.js";

export class Repairs {
  /** What a unit of objective counts for, against about 1 for a broken row. */
  costWeight = 0.5;
  /** The result of `rank`; -1 for none. A value beyond its bound asks for the chain to be shortened. */
  best = -1;
  bestValue = 0.5;
  second = -1;
  secondValue = 0.5;
  private readonly followers: Int32Array;

  constructor(
    private readonly point: Point,
    private readonly trail: Trail,
    private readonly random: Random,
  ) {
    this.followers = findFollowers(point.problem);
  }

  rank(row: Int, tactic: ChainTactic): void {
    const { point, random, trail } = this;
    const { values, lower, upper } = point;
    const { start, index, value } = point.problem.rows;
    const first = start[row];
    const length = start[row + 1] - first;
    const sign = point.records[FIELDS * row + ACTIVITY] > point.records[FIELDS * row + UPPER] ? -1 : 1;
    const missing = point.records[FIELDS * row + (sign > 0 ? LOWER : UPPER)] - point.records[FIELDS * row + ACTIVITY];
    const { isInteger } = point.problem;
    const mayScale = tactic.scales && trail.integerMoves === 0 && trail.size > 0;
    let hasContinuous = false;
    let bestCost = Infinity;
    let secondCost = Infinity;
    let scored = 0;
    let step = 0;
    this.best = -1;
    this.second = -1;
    for (let k = first + random.below(length); step < length && scored < tactic.breadth; step++, k++) {
      if (k === first + length) k = first;
      const j = index[k];
      if (values[j] === (value[k] * sign > 0 ? upper[j] : lower[j])) continue;
      if (trail.direction[j] * value[k] * sign < 0 || (isInteger[j] && hasContinuous)) continue;
      let target = point.repairValue(j, value[k], row);
      const reached = target - values[j];
      if (Math.abs(reached) <= LEAST_MOVE) continue;
      let shortfall = 0.0;
      if (!isInteger[j]) {
        const needed = missing / value[k];
        shortfall = 1 - reached / needed;
        if (shortfall > 1e-9 && mayScale && shortfall < 0.999) target = values[j] + needed;
        if (shortfall <= 1e-9 && tactic.movesContinuousFirst && !hasContinuous) {
          hasContinuous = true;
          bestCost = Infinity;
          secondCost = Infinity;
          this.best = -1;
          this.second = -1;
        }
      }
      scored++;
      let cost = 0.2 * shortfall + tactic.noise * random.float();
      // Many rows leave no choice, so the first repair is priced only once it has a rival.
      if (this.best >= 0) {
        if (this.second < 0) bestCost += this.costOf(this.best, this.bestValue - values[this.best]);
        cost += this.costOf(j, target - values[j]);
      }
      if (cost < bestCost) {
        this.second = this.best;
        this.secondValue = this.bestValue;
        secondCost = bestCost;
        this.best = j;
        this.bestValue = target;
        bestCost = cost;
      } else if (cost < secondCost) {
        this.second = j;
        this.secondValue = target;
        secondCost = cost;
      }
    }
    point.work += 10 + step + 10 * scored;
  }

  /** The change in penalty and weighted objective, where a row with a follower costs what the follower would. */
  private costOf(variable: Int, delta: number): number {
    const { point, followers } = this;
    const { records, tolerance } = point;
    const { start, index, value } = point.problem.columns;
    let rowCost = 0.0;
    let objectiveChange = point.problem.cost[variable] * delta;
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const row = index[k];
      const at = FIELDS * row;
      const activity = records[at + ACTIVITY];
      const before = violation(activity, records[at + LOWER], records[at + UPPER]);
      const after = violation(activity + value[k] * delta, records[at + LOWER], records[at + UPPER]);
      if (followers[row] >= 0 && this.costWeight > 0) {
        const change =
          this.followerCost(row, variable, activity + value[k] * delta) - this.followerCost(row, variable, activity);
        if (Number.isFinite(change)) {
          objectiveChange += change;
          continue;
        }
      }
      if (before <= tolerance && after <= tolerance) continue;
      const scale = records[at + SCALE];
      rowCost += records[at + WEIGHT] * (penalty(after, scale, tolerance) - penalty(before, scale, tolerance));
    }
    point.work += 3 * (start[variable + 1] - start[variable]);
    return rowCost + this.costWeight * objectiveChange;
  }

  /** What the row's follower would cost or save at this activity; Infinity if it cannot mend the row. */
  private followerCost(row: Int, mover: Int, activity: number): number {
    const { point } = this;
    const { rows, columns, cost, isInteger } = point.problem;
    const entry = this.followers[row];
    const follower = rows.index[entry];
    if (follower === mover) return Infinity;
    const at = FIELDS * row;
    const excess = Math.max(activity - point.records[at + UPPER], point.records[at + LOWER] - activity);
    point.work += 4;
    // Other rows may hold a shared follower where it is.
    if (excess <= point.tolerance && columns.start[follower + 1] - columns.start[follower] > 1) return 0;
    const size = Math.abs(rows.value[entry]);
    const distance = isInteger[follower] ? Math.ceil((excess - point.tolerance) / size) : excess / size;
    const current = point.values[follower];
    const wanted = current + (cost[follower] > 0 ? distance : -distance);
    const reached = clamp(wanted, point.lower[follower], point.upper[follower]);
    if (excess > point.tolerance && (reached !== wanted || !this.trail.allows(follower, wanted - current)))
      return Infinity;
    return cost[follower] * (reached - current);
  }
}
