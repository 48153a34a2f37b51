// What each move would gain in weighted violation, kept up to date as the point and the weights change.
// Invariant: `flipGain` of every binary equals `gainOf` its flip. Other variables are scored when they are looked at.
// `candidates` holds the variables whose score has risen since they were last found not to improve.
import type { Int } from "../../model/int.js";
import { sizeOf } from "../../model/problem.js";
import { IndexSet } from "../index-set.js";
import {
  ACTIVITY,
  CONTINUOUS_STEP,
  FIELDS,
  LOWER,
  type Point,
  REACH,
  SCALE,
  UPPER,
  violation,
  WEIGHT,
} from "../point.js";

function penalty(activity: number, lower: number, upper: number, flat: number, tolerance: number): number {
  const amount = violation(activity, lower, upper);
  return amount > tolerance ? amount + flat : 0;
}

export class JumpScores {
  /** What a binary's flip adds to it; 0 for any other variable. */
  readonly flipDelta: Int8Array;
  readonly flipGain: Float64Array;
  readonly candidates: IndexSet;
  /** What any violation costs on top of its size, in row scales. */
  flatPenalty = 0.5;
  objectiveWeight = 0.5;

  constructor(private readonly point: Point) {
    const { variableCount } = point.problem;
    this.flipDelta = new Int8Array(variableCount);
    this.flipGain = new Float64Array(variableCount);
    this.candidates = new IndexSet(variableCount);
  }

  recompute(): void {
    const { problem, values, lower, upper } = this.point;
    for (let j = 0; j < problem.variableCount; j++) {
      const isBinary = problem.isInteger[j] === 1 && upper[j] - lower[j] === 1;
      this.flipDelta[j] = isBinary ? (values[j] === lower[j] ? 1 : -1) : 0;
      if (isBinary) this.flipGain[j] = this.gainOf(j, this.flipDelta[j]);
      if (!isBinary || this.flipScore(j) > 0) this.candidates.add(j);
    }
    this.point.work += sizeOf(problem);
  }

  flipScore(binary: Int): number {
    return this.flipGain[binary] - this.objectiveWeight * this.point.problem.cost[binary] * this.flipDelta[binary];
  }

  gainOf(variable: Int, delta: number): number {
    const { records, tolerance } = this.point;
    const { start, index, value } = this.point.problem.columns;
    let gain = 0.0;
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const at = FIELDS * index[k];
      const activity = records[at + ACTIVITY];
      const lower = records[at + LOWER];
      const upper = records[at + UPPER];
      const flat = this.flatPenalty * records[at + SCALE];
      const before = penalty(activity, lower, upper, flat, tolerance);
      gain += records[at + WEIGHT] * (before - penalty(activity + value[k] * delta, lower, upper, flat, tolerance));
    }
    this.point.work += 4 + 2 * (start[variable + 1] - start[variable]);
    return gain;
  }

  move(variable: Int, newValue: number): void {
    const { point, flipGain, flipDelta } = this;
    const { records, tolerance, violated } = point;
    const { start, index, value } = point.problem.columns;
    const delta = newValue - point.values[variable];
    const ownGain = flipGain[variable];
    point.assign(variable, newValue);
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const row = index[k];
      const at = FIELDS * row;
      const before = records[at + ACTIVITY];
      const after = before + value[k] * delta;
      records[at + ACTIVITY] = after;
      const violationBefore = violation(before, records[at + LOWER], records[at + UPPER]);
      const violationAfter = violation(after, records[at + LOWER], records[at + UPPER]);
      if (violationAfter > tolerance) violated.add(row);
      else if (violationBefore > tolerance) violated.remove(row);
      const reach = records[at + REACH];
      const high = Math.max(before, after);
      const low = Math.min(before, after);
      if (high + reach > records[at + UPPER] + tolerance || low - reach < records[at + LOWER] - tolerance) {
        this.patchRow(row, before, after);
      }
    }
    point.work += 12 + 3 * (start[variable + 1] - start[variable]);
    flipGain[variable] = -ownGain;
    flipDelta[variable] = -flipDelta[variable];
  }

  addWeight(row: Int, extra: number): void {
    const { point, flipGain, flipDelta, candidates, objectiveWeight } = this;
    const { records, tolerance } = point;
    const { cost } = point.problem;
    const { start, index, value } = point.problem.rows;
    const at = FIELDS * row;
    const activity = records[at + ACTIVITY];
    const lower = records[at + LOWER];
    const upper = records[at + UPPER];
    const flat = this.flatPenalty * records[at + SCALE];
    const now = penalty(activity, lower, upper, flat, tolerance);
    records[at + WEIGHT] += extra;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const j = index[k];
      const delta = flipDelta[j];
      if (delta === 0) {
        candidates.add(j);
        continue;
      }
      const gain = flipGain[j] + extra * (now - penalty(activity + value[k] * delta, lower, upper, flat, tolerance));
      flipGain[j] = gain;
      if (gain > objectiveWeight * cost[j] * delta) candidates.add(j);
    }
    point.work += 6 + 2 * (start[row + 1] - start[row]);
  }

  private patchRow(row: Int, before: number, after: number): void {
    const { point, flipGain, flipDelta, candidates, objectiveWeight } = this;
    const { records, tolerance } = point;
    const { cost } = point.problem;
    const { start, index, value } = point.problem.rows;
    const at = FIELDS * row;
    const lower = records[at + LOWER];
    const upper = records[at + UPPER];
    const weight = records[at + WEIGHT];
    const flat = this.flatPenalty * records[at + SCALE];
    const penaltyAfter = penalty(after, lower, upper, flat, tolerance);
    const ownChange = penaltyAfter - penalty(before, lower, upper, flat, tolerance);
    // A general variable gains from this only by moving the activity back the way it came: to mend this
    // row, or because the row held it back. Other gains are found when its violated rows next gain weight.
    const back = before - after;
    const roomBefore = back > 0 ? upper - before : before - lower;
    const isWorse = (back > 0 ? lower - after : after - upper) > tolerance;
    let lastShift = 0.0;
    let change = 0.0;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const j = index[k];
      const delta = flipDelta[j];
      if (delta === 0) {
        const rises = back * value[k] > 0;
        if (point.values[j] === (rises ? point.upper[j] : point.lower[j])) continue;
        const wasHeld = roomBefore < Math.abs(value[k]) * (point.problem.isInteger[j] ? 1 : CONTINUOUS_STEP);
        if (isWorse || (wasHeld && (roomBefore < -tolerance || cost[j] * (rises ? 1 : -1) < 0))) candidates.add(j);
        continue;
      }
      const shift = value[k] * delta;
      // Most rows repeat one coefficient.
      if (shift !== lastShift) {
        lastShift = shift;
        const flipBefore = penalty(before + shift, lower, upper, flat, tolerance);
        change = weight * (ownChange + flipBefore - penalty(after + shift, lower, upper, flat, tolerance));
      }
      if (change === 0) continue;
      const gain = flipGain[j] + change;
      flipGain[j] = gain;
      if (change > 0 && gain > objectiveWeight * cost[j] * delta) candidates.add(j);
    }
    point.work += 6 + 2 * (start[row + 1] - start[row]);
  }
}
