// A complete assignment with its row activities, row weights and the best points that it has visited.
// The jump, chain and reroute searches each move one of these.

import type { Int } from "../model/int.js";
import { perProblem } from "../model/per-problem.js";
import { clamp, objectiveOf, type Problem, sizeOf } from "../model/problem.js";
import { IndexSet } from "./index-set.js";
import { leastGain } from "./objective.js";
import { SavedPoint } from "./saved-point.js";
import { VALUE_LIMIT } from "./search.js";

// One record a row, so that scoring an entry touches one cache line.
export const ACTIVITY = 0;
export const LOWER = 1;
export const UPPER = 2;
export const WEIGHT = 3;
/** The row's typical coefficient, by which violations of different rows compare. */
export const SCALE = 4;
/** The most that the smallest step of one variable changes the activity by. */
export const REACH = 5;
export const FIELDS = 6;

/** A continuous variable with less room than this counts as held by the row. */
export const CONTINUOUS_STEP = 1e-4;
/** Passes over the problem between two recomputations, which keep rounding errors from adding up. */
const PASSES_BETWEEN_REFRESHES = 300;

export function violation(activity: number, lower: number, upper: number): number {
  return activity > upper ? activity - upper : lower - activity;
}

interface Layout {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly records: Float64Array;
}

const layoutOf = perProblem((problem: Problem): Layout => {
  const { variableCount, rowCount, rows, isInteger } = problem;
  const lower = new Float64Array(variableCount);
  const upper = new Float64Array(variableCount);
  for (let j = 0; j < variableCount; j++) {
    lower[j] = Math.max(problem.lower[j], Math.min(-VALUE_LIMIT, problem.upper[j]));
    upper[j] = Math.min(problem.upper[j], Math.max(VALUE_LIMIT, problem.lower[j]));
  }
  const records = new Float64Array(FIELDS * rowCount);
  for (let row = 0; row < rowCount; row++) {
    let sum = 0.0;
    let reach = 0.0;
    for (let k = rows.start[row], end = rows.start[row + 1]; k < end; k++) {
      const size = Math.abs(rows.value[k]);
      sum += size;
      reach = Math.max(reach, size * (isInteger[rows.index[k]] ? 1 : CONTINUOUS_STEP));
    }
    const at = FIELDS * row;
    records[at + LOWER] = problem.rowLower[row];
    records[at + UPPER] = problem.rowUpper[row];
    records[at + SCALE] = sum / (rows.start[row + 1] - rows.start[row]) || 1;
    records[at + REACH] = reach;
  }
  return { lower, upper, records };
});

export class Point {
  readonly values: Float64Array;
  /** The problem's bounds, kept finite. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly records: Float64Array;
  readonly violated: IndexSet;
  /** The variables that have a cost and are not at their cheaper bound. */
  readonly improvable: IndexSet;
  objective = 0.5;
  work = 0.0;

  /** Since the last `load`, the best point: by fewest violated rows, then by objective. */
  readonly best: SavedPoint;
  bestViolated = 0;
  bestObjective = Infinity;
  private nextRefresh = 0.0;

  constructor(
    readonly problem: Problem,
    readonly tolerance: number,
  ) {
    const { variableCount, rowCount } = problem;
    const { lower, upper, records } = layoutOf(problem);
    this.values = new Float64Array(variableCount);
    this.lower = lower;
    this.upper = upper;
    this.records = records.slice();
    this.violated = new IndexSet(rowCount);
    this.improvable = new IndexSet(variableCount);
    this.best = new SavedPoint(variableCount);
  }

  get isDueForRefresh(): boolean {
    return this.work >= this.nextRefresh;
  }

  /** Moves to `values`, made whole and brought within bounds, and forgets the best point. */
  load(values: Float64Array): void {
    const { isInteger, variableCount } = this.problem;
    for (let j = 0; j < variableCount; j++) {
      this.values[j] = clamp(isInteger[j] ? Math.round(values[j]) : values[j], this.lower[j], this.upper[j]);
      this.updateImprovable(j);
    }
    this.refresh();
    this.best.values.set(this.values);
    this.best.moved.clear();
    this.bestViolated = this.violated.size;
    this.bestObjective = this.violated.size === 0 ? this.objective : Infinity;
  }

  resetWeights(): void {
    const { records } = this;
    for (let at = 0; at < records.length; at += FIELDS) records[at + WEIGHT] = 1;
  }

  refresh(): void {
    const { records, values, problem } = this;
    const { start, index, value } = problem.rows;
    for (let row = 0; row < problem.rowCount; row++) {
      let activity = 0.0;
      for (let k = start[row]; k < start[row + 1]; k++) activity += value[k] * values[index[k]];
      const at = FIELDS * row;
      records[at + ACTIVITY] = activity;
      if (violation(activity, records[at + LOWER], records[at + UPPER]) > this.tolerance) this.violated.add(row);
      else this.violated.remove(row);
    }
    this.objective = objectiveOf(problem, values);
    this.work += sizeOf(problem);
    this.nextRefresh = this.work + PASSES_BETWEEN_REFRESHES * sizeOf(problem);
  }

  /** The part of a move that is not about rows. The caller then brings the variable's rows up to date. */
  assign(variable: Int, value: number): void {
    const old = this.values[variable];
    this.objective += this.problem.cost[variable] * (value - old);
    this.values[variable] = value;
    this.best.moved.add(variable);
    this.updateImprovable(variable);
    // Coming back from far away leaves little precision in the sums.
    if (Math.abs(old) > 1e8 && Math.abs(old) > 1e4 * Math.abs(value)) this.nextRefresh = 0;
  }

  /** Keeps the current point if it is the best so far. Returns whether it is a new best solution. */
  noteIfBest(): boolean {
    const violatedCount = this.violated.size;
    if (violatedCount > this.bestViolated) return false;
    if (
      violatedCount > 0
        ? violatedCount === this.bestViolated
        : this.objective >= this.bestObjective - leastGain(this.bestObjective)
    ) {
      return false;
    }
    this.best.catchUp(this.values);
    this.bestViolated = violatedCount;
    if (violatedCount === 0) this.bestObjective = this.objective;
    return violatedCount === 0;
  }

  /** The value nearest to the current one that would satisfy a violated row, as far as the bounds allow. */
  repairValue(variable: Int, coefficient: number, row: Int): number {
    const at = FIELDS * row;
    const activity = this.records[at + ACTIVITY];
    const side = this.records[at + (activity > this.records[at + UPPER] ? UPPER : LOWER)];
    let delta = (side - activity) / coefficient;
    if (this.problem.isInteger[variable]) {
      const whole = Math.max(1, Math.ceil(Math.abs(delta) - this.tolerance / Math.abs(coefficient)));
      delta = delta > 0 ? whole : -whole;
    }
    return clamp(this.values[variable] + delta, this.lower[variable], this.upper[variable]);
  }

  /** The furthest value in `direction` that breaks no row and worsens no violated one. */
  furthestValue(variable: Int, direction: number, ignoreEqualities: boolean): number {
    const { records } = this;
    const { start, index, value } = this.problem.columns;
    const current = this.values[variable];
    const bound = direction > 0 ? this.upper[variable] : this.lower[variable];
    const isInteger = this.problem.isInteger[variable] === 1;
    const least = isInteger ? 1 : 1e-7;
    const margin = isInteger ? this.tolerance : 0;
    const toBound = Math.abs(bound - current);
    let distance = toBound;
    let k = start[variable];
    for (const end = start[variable + 1]; k < end && distance >= least; k++) {
      const at = FIELDS * index[k];
      if (ignoreEqualities && records[at + LOWER] === records[at + UPPER]) continue;
      const rate = value[k] * direction;
      const room =
        rate > 0 ? records[at + UPPER] - records[at + ACTIVITY] : records[at + ACTIVITY] - records[at + LOWER];
      if (room + margin < distance * Math.abs(rate)) distance = (room + margin) / Math.abs(rate);
    }
    this.work += 3 + k - start[variable];
    if (distance < least) return current;
    return distance === toBound ? bound : current + direction * (isInteger ? Math.floor(distance) : distance);
  }

  private updateImprovable(variable: Int): void {
    const cost = this.problem.cost[variable];
    if (cost === 0) return;
    if (this.values[variable] === (cost > 0 ? this.lower[variable] : this.upper[variable]))
      this.improvable.remove(variable);
    else this.improvable.add(variable);
  }
}
