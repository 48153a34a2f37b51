// Steps of integers that their reduced costs promise to pay, each with the further steps that its rows then ask for.
import type { Problem } from "../../model/problem.js";
import type { Random } from "../random.js";

/**
 * A `feasible` flip meets every row with the continuous variables where they are: it opens a way that the LP may then
 * use. A `forcing` one meets them only for some values within their bounds, and leaves it to the LP to find those.
 */
export type FlipKind = "feasible" | "forcing";

const TOLERANCE = 1e-7;
const MOST_STEPS = 200;
const MOST_SCORED = 30;

export class Flips {
  work = 0;
  /** The solution with the flips made. */
  readonly values: Float64Array;
  /** In the order of their steps. None takes two. */
  readonly changed: number[] = [];
  private readonly steps: Float64Array;
  /** By row: the least and the most that its activity can be. */
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private readonly broken: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly kind: FlipKind,
    private readonly reducedCosts: Float64Array,
    private readonly random: Random,
  ) {
    const { variableCount, rowCount, lower, upper } = problem;
    this.values = new Float64Array(variableCount);
    this.steps = new Float64Array(variableCount);
    this.least = new Float64Array(rowCount);
    this.most = new Float64Array(rowCount);
    const { start, index, value } = problem.columns;
    for (let j = 0; j < variableCount; j++) {
      if (this.isHeld(j)) continue;
      for (let k = start[j]; k < start[j + 1]; k++) {
        this.least[index[k]] += value[k] * (value[k] > 0 ? lower[j] : upper[j]);
        this.most[index[k]] += value[k] * (value[k] > 0 ? upper[j] : lower[j]);
      }
    }
  }

  startFrom(solution: Float64Array): void {
    const { values, changed } = this;
    for (const j of changed) this.steps[j] = 0;
    changed.length = 0;
    for (let j = 0; j < values.length; j++) {
      if (values[j] !== solution[j] && this.isHeld(j)) this.moveTo(j, solution[j]);
    }
    this.work += values.length / 2;
  }

  /** Returns false, changing nothing, if the rows cannot be mended or the steps together promise no gain. */
  add(seed: number): boolean {
    const { changed, reducedCosts, steps } = this;
    if (steps[seed] !== 0) return false;
    const first = changed.length;
    this.broken.length = 0;
    this.step(seed, reducedCosts[seed] < 0 ? 1 : -1);
    const isMended = this.mendAll(first + MOST_STEPS, Math.abs(reducedCosts[seed]));
    if (isMended && changed.slice(first).reduce((sum, j) => sum + reducedCosts[j] * steps[j], 0) < -1e-9) return true;
    for (const j of changed.splice(first)) {
      this.moveTo(j, this.values[j] - steps[j]);
      steps[j] = 0;
    }
    return false;
  }

  private isHeld(j: number): boolean {
    return this.kind === "feasible" || this.problem.isInteger[j] === 1;
  }

  /** Above the row's upper side if positive, and below its lower if negative. */
  private excess(row: number, change: number): number {
    const above = this.least[row] + change - this.problem.rowUpper[row];
    if (above > TOLERANCE) return above;
    const below = this.most[row] + change - this.problem.rowLower[row];
    return below < -TOLERANCE ? below : 0;
  }

  private mendAll(mostChanged: number, promise: number): boolean {
    for (const row of this.broken) {
      while (this.excess(row, 0) !== 0)
        if (this.changed.length >= mostChanged || !this.mend(row, promise)) return false;
    }
    return true;
  }

  /** Takes the step toward the row's side that breaks the fewest rows, where losing all of `promise` counts as one. */
  private mend(row: number, promise: number): boolean {
    const { values, random } = this;
    const { rows, isInteger, lower, upper } = this.problem;
    const excess = this.excess(row, 0);
    const first = rows.start[row];
    const length = rows.start[row + 1] - first;
    const offset = random.below(length);
    let [best, bestStep, bestScore] = [-1, 0, Infinity];
    for (let seen = 0, scored = 0; seen < length && scored < MOST_SCORED; seen++) {
      const k = first + ((offset + seen) % length);
      const j = rows.index[k];
      this.work += 3;
      if (!isInteger[j] || this.steps[j] !== 0) continue;
      const wanted = -excess / rows.value[k];
      const distance = Math.max(1, Math.ceil(Math.abs(wanted) - 1e-9));
      const step = wanted > 0 ? Math.min(distance, upper[j] - values[j]) : -Math.min(distance, values[j] - lower[j]);
      if (step === 0) continue;
      scored++;
      const score = this.rowsBrokenBy(j, step) + (this.reducedCosts[j] * step) / promise + 0.3 * random.float();
      if (score < bestScore) [best, bestStep, bestScore] = [j, step, score];
    }
    if (best >= 0) this.step(best, bestStep);
    return best >= 0;
  }

  /** Less those that it mends. */
  private rowsBrokenBy(j: number, step: number): number {
    const { start, index, value } = this.problem.columns;
    let count = 0;
    for (let k = start[j]; k < start[j + 1]; k++) {
      count += (this.excess(index[k], step * value[k]) !== 0 ? 1 : 0) - (this.excess(index[k], 0) !== 0 ? 1 : 0);
    }
    this.work += 8 * (start[j + 1] - start[j]);
    return count;
  }

  private step(j: number, step: number): void {
    const { start, index } = this.problem.columns;
    this.changed.push(j);
    this.steps[j] = step;
    this.moveTo(j, this.values[j] + step);
    for (let k = start[j]; k < start[j + 1]; k++) if (this.excess(index[k], 0) !== 0) this.broken.push(index[k]);
    this.work += 10 + 4 * (start[j + 1] - start[j]);
  }

  private moveTo(j: number, target: number): void {
    const { start, index, value } = this.problem.columns;
    const change = target - this.values[j];
    this.values[j] = target;
    for (let k = start[j]; k < start[j + 1]; k++) {
      this.least[index[k]] += change * value[k];
      this.most[index[k]] += change * value[k];
    }
    this.work += 2 * (start[j + 1] - start[j]);
  }
}
