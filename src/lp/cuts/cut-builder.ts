// Turns a sum of rows into a cut: it measures every variable from a bound, hands the resulting knapsack to the
// rounding and cover rules, and writes their cuts in the problem's own variables again.
import type { Int } from "../../model/int.js";
import { SparseVector } from "../simplex/sparse-vector.js";
import { coverKnapsack } from "./cover.js";
import { CutList } from "./cut-list.js";
import { Knapsack } from "./knapsack.js";
import type { LpPoint, VariableBounds } from "./lp-point.js";
import { roundKnapsack } from "./mixed-integer-rounding.js";

const LEAST_EFFICACY = 1e-4;
/** A cut whose coefficients differ by more than this is not worth what it does to the LP's accuracy. */
const MOST_SPREAD = 1e5;
/** Bounds beyond this would bring more round-off into a cut than its side is loosened by. */
const LARGEST_BOUND = 1e7;
/** Of the size of its terms, a cut is loosened by this share: far more than deriving it can have lost. */
const SAFETY = 1e-11;

/** A term this small is what is left of a cancellation, and is best replaced by its least value. */
const NOISE = 1e-11;

export class CutBuilder {
  /** `Σ sum·z = 0` over columns and row activities. */
  sum = new SparseVector(0);
  private knapsack = new Knapsack(0);
  private integerTerms = new SparseVector(0);
  private result = new SparseVector(0);
  /** The cuts of the present sum. */
  private readonly trials = new CutList();
  /** The continuous terms that make up the knapsack's slack: each variable, its weight and the bound it counts from. */
  private readonly slackVariables: Int[] = [];
  private readonly slackWeights: number[] = [];
  private readonly slackBounds: VariableBounds[] = [];
  private magnitude = 0.5;
  private ownWork = 0.0;

  constructor(
    public point: LpPoint,
    private readonly found: CutList,
  ) {}

  moveTo(point: LpPoint): void {
    this.point = point;
    if (point.value.length <= this.sum.value.length) return;
    const size = point.value.length + (point.value.length >> 2);
    this.ownWork += this.knapsack.work;
    this.sum = new SparseVector(size);
    this.knapsack = new Knapsack(size);
    this.integerTerms = new SparseVector(size);
    this.result = new SparseVector(size);
  }

  get work(): number {
    return this.ownWork + this.knapsack.work;
  }

  addRow(row: Int, multiple: number): void {
    this.addTerms(this.sum, row, multiple);
    this.sum.add(this.point.problem.variableCount + row, -multiple);
  }

  charge(work: number): void {
    this.ownWork += work;
  }

  /** Adds the deepest cut from the sum, or also from its negative, to `found`. Returns whether there was one. */
  separate(triesNegative: boolean): boolean {
    const { trials, knapsack } = this;
    trials.clear();
    for (let sign = 1; sign >= (triesNegative ? -1 : 1); sign -= 2) {
      if (!this.loadKnapsack(sign)) continue;
      if (roundKnapsack(knapsack)) this.writeCut();
      if (coverKnapsack(knapsack)) this.writeCut();
    }
    let best = -1;
    for (let cut = 0, deepest = LEAST_EFFICACY; cut < trials.count; cut++) {
      const efficacy = trials.efficacy(cut, this.point.value);
      if (!(efficacy > deepest)) continue;
      deepest = efficacy;
      best = cut;
    }
    if (best >= 0) this.found.copy(trials, best);
    return best >= 0;
  }

  private addTerms(vector: SparseVector, row: Int, multiple: number): void {
    const { start, index, value } = this.point.problem.rows;
    for (let k = start[row]; k < start[row + 1]; k++) vector.add(index[k], multiple * value[k]);
    this.ownWork += 2 * (start[row + 1] - start[row]);
  }

  /** Returns false if a variable has no bound to count from, or no integer is fractional. */
  private loadKnapsack(sign: number): boolean {
    const { sum, knapsack, integerTerms, point } = this;
    integerTerms.clear();
    knapsack.count = 0;
    knapsack.capacity = 0;
    knapsack.slack = 0;
    knapsack.slackSquares = 0;
    this.magnitude = 0;
    this.slackVariables.length = 0;
    this.slackWeights.length = 0;
    this.slackBounds.length = 0;
    this.ownWork += 20 + 8 * sum.count;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.index[k];
      const weight = sign * sum.value[j];
      if (Math.abs(weight) < 1e-50) continue;
      const cheapest = weight > 0 ? point.lower[j] : point.upper[j];
      if (Math.abs(weight) < NOISE && Math.abs(cheapest) <= LARGEST_BOUND) {
        this.takeFromCapacity(weight, cheapest);
        continue;
      }
      // A row's activity is left continuous where that drops it, so that a single row can give a cover.
      const isSlackRow = j >= point.problem.variableCount && sum.count === this.rowLength(j) + 1;
      if (point.isInteger[j] && !isSlackRow) integerTerms.add(j, weight);
      else if (!this.loadContinuous(j, weight)) return false;
    }
    let isFractional = false;
    for (let k = 0; k < integerTerms.count; k++) {
      const j = integerTerms.index[k];
      if (!this.loadInteger(j, integerTerms.value[j])) return false;
      isFractional ||= Math.abs(point.value[j] - Math.round(point.value[j])) > 1e-4;
    }
    return isFractional;
  }

  private rowLength(activity: Int): Int {
    const { rows, variableCount } = this.point.problem;
    return rows.start[activity - variableCount + 1] - rows.start[activity - variableCount];
  }

  private takeFromCapacity(weight: number, bound: number): boolean {
    this.knapsack.capacity -= weight * bound;
    this.magnitude += Math.abs(weight * bound);
    return Math.abs(bound) <= LARGEST_BOUND;
  }

  private loadContinuous(j: Int, weight: number): boolean {
    const { knapsack, point } = this;
    const { below, above } = point;
    if (point.lower[j] === point.upper[j]) return this.takeFromCapacity(weight, point.lower[j]);
    const isTie = Math.abs(below.distance[j] - above.distance[j]) < 1e-7;
    const isBelow = isTie ? weight > 0 : below.distance[j] < above.distance[j];
    const bounds = isBelow ? below : above;
    if (bounds.integer[j] >= 0) this.integerTerms.add(bounds.integer[j], weight * bounds.slope[j]);
    // A distance from the bound that only tightens the row can be left out.
    if (isBelow !== weight > 0) {
      knapsack.slack += Math.abs(weight) * bounds.distance[j];
      knapsack.slackSquares += weight * weight;
      this.slackVariables.push(j);
      this.slackWeights.push(weight);
      this.slackBounds.push(bounds);
    }
    return this.takeFromCapacity(weight, bounds.constant[j]);
  }

  private loadInteger(j: Int, weight: number): boolean {
    const { knapsack } = this;
    const { lower, upper, value } = this.point;
    const direction = value[j] - lower[j] <= upper[j] - value[j] ? 1 : -1;
    const bound = direction > 0 ? lower[j] : upper[j];
    if (lower[j] < upper[j]) {
      const k = knapsack.count++;
      knapsack.variable[k] = j;
      knapsack.direction[k] = direction;
      knapsack.weight[k] = direction * weight;
      knapsack.value[k] = direction * (value[j] - bound);
      knapsack.range[k] = upper[j] - lower[j];
    }
    return this.takeFromCapacity(weight, bound);
  }

  private addToResult(j: Int, coefficient: number): void {
    const { variableCount } = this.point.problem;
    if (j < variableCount) this.result.add(j, coefficient);
    else this.addTerms(this.result, j - variableCount, coefficient);
  }

  private writeCut(): void {
    const { knapsack, result } = this;
    const { lower, upper } = this.point;
    let violation = -knapsack.side - knapsack.slackFactor * knapsack.slack;
    for (let k = 0; k < knapsack.count; k++) violation += knapsack.coefficient[k] * knapsack.value[k];
    if (violation < 1e-5) return;
    result.clear();
    let side = knapsack.side + SAFETY * knapsack.slackFactor * this.magnitude;
    for (let k = 0; k < knapsack.count; k++) {
      const j = knapsack.variable[k];
      const coefficient = knapsack.direction[k] * knapsack.coefficient[k];
      if (coefficient === 0) continue;
      this.addToResult(j, coefficient);
      side += coefficient * (knapsack.direction[k] > 0 ? lower[j] : upper[j]);
    }
    for (let k = 0; k < this.slackVariables.length; k++) {
      const j = this.slackVariables[k];
      const coefficient = knapsack.slackFactor * this.slackWeights[k];
      const { integer, slope, constant } = this.slackBounds[k];
      this.addToResult(j, coefficient);
      if (integer[j] >= 0) result.add(integer[j], -coefficient * slope[j]);
      side += coefficient * constant[j];
    }
    this.ownWork += 6 * (result.count + knapsack.count);

    let largest = 0.0;
    for (let k = 0; k < result.count; k++) largest = Math.max(largest, Math.abs(result.value[result.index[k]]));
    const { trials } = this;
    let length = 0;
    side /= largest;
    for (let k = 0; k < result.count; k++) {
      const j = result.index[k];
      const coefficient = result.value[j] / largest;
      if (Math.abs(coefficient) < 1e-50) continue;
      if (Math.abs(coefficient) * MOST_SPREAD < 1 || lower[j] === upper[j]) {
        side -= coefficient * (coefficient > 0 ? lower[j] : upper[j]);
        continue;
      }
      trials.addTerm(j, coefficient);
      length++;
    }
    const isUsable = length > 0 && length <= 25 + this.point.problem.variableCount / 12 && Number.isFinite(side);
    if (isUsable) trials.close(side + SAFETY * (1 + Math.abs(side)));
    else trials.truncate(trials.count);
  }
}
