// The iteration of the first-order method: a primal-dual hybrid gradient (PDHG) step with diagonal step sizes (Pock and
// Chambolle), reflected and pulled towards an anchor (Halpern; Lu and Yang). Columns that sit at a bound with a safe
// reduced cost sleep. That makes a step on a wide model cheap, and the dual steps longer, as only the others limit them.
import type { Int } from "../../model/int.js";
import { clamp } from "../../model/problem.js";
import type { ScaledLp } from "./scaled-lp.js";

const STEP_SIZE = 0.998;
/** A column sleeps while its reduced cost exceeds its drift: the most that it has moved between pricings, fading so. */
const DRIFT_DECAY = 0.5;

export class HalpernIteration {
  /** The result of the last PDHG step, which is within the bounds, and the rows' activities there. */
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly activities: Float64Array;
  /** As of the last pricing. */
  readonly reducedCosts: Float64Array;
  /** Weighs the dual steps against the primal ones. */
  primalWeight = 1.5;
  stepsSinceRestart = 0;
  /** The length of the last PDHG step in the method's own norm, which is zero only at an optimum. */
  residual = 0.5;
  work = 0.0;

  /** The iterate, which reflection may take out of bounds, and its activities. */
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly ax: Float64Array;
  private readonly anchorX: Float64Array;
  private readonly anchorY: Float64Array;
  private readonly anchorAx: Float64Array;
  /** Sums of the entries' sizes; for a row, over the columns that have been awake since the restart. */
  readonly columnSum: Float64Array;
  private readonly rowSum: Float64Array;
  private readonly isInRowSum: Uint8Array;
  private readonly sleepingActivities: Float64Array;
  private readonly drift: Float64Array;
  private readonly awake: Int32Array;
  private awakeCount = 0;
  private awakeEntries = 0;

  /** The costs and bounds are the LP's own, or ones that the caller changes before a restart. */
  constructor(
    private readonly lp: ScaledLp,
    private readonly cost: Float64Array,
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
  ) {
    const { variableCount, rowCount, columns } = lp;
    this.values = new Float64Array(variableCount);
    this.duals = new Float64Array(rowCount);
    this.activities = new Float64Array(rowCount);
    this.reducedCosts = cost.slice();
    this.x = new Float64Array(variableCount);
    this.y = new Float64Array(rowCount);
    this.ax = new Float64Array(rowCount);
    this.anchorX = new Float64Array(variableCount);
    this.anchorY = new Float64Array(rowCount);
    this.anchorAx = new Float64Array(rowCount);
    this.columnSum = new Float64Array(variableCount);
    this.rowSum = new Float64Array(rowCount);
    this.isInRowSum = new Uint8Array(variableCount);
    this.sleepingActivities = new Float64Array(rowCount);
    this.drift = new Float64Array(variableCount);
    this.awake = new Int32Array(variableCount);
    for (let j = 0; j < variableCount; j++) {
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++) this.columnSum[j] += Math.abs(columns.value[k]);
      this.columnSum[j] ||= 1;
      this.values[j] = clamp(0, lower[j], upper[j]);
      this.drift[j] = Math.abs(cost[j]);
      this.addColumn(j, this.values[j], this.activities);
    }
    this.restart();
    this.chooseAwake();
    this.primalWeight = this.firstPrimalWeight();
  }

  step(): void {
    const pull = 1 / (++this.stepsSinceRestart + 1);
    this.activities.set(this.sleepingActivities);
    const primalPart = this.stepPrimal(pull);
    this.residual = Math.sqrt(Math.max(0, primalPart + this.stepDual(pull)));
    this.work += this.awakeEntries + 3 * (this.awakeCount + this.lp.rowCount) + 10;
  }

  /** Brings `reducedCosts` up to date with `duals`. */
  price(): void {
    const { reducedCosts, duals, drift, cost } = this;
    const { variableCount } = this.lp;
    const { start, index, value } = this.lp.columns;
    for (let j = 0; j < variableCount; j++) {
      let reducedCost = cost[j];
      for (let k = start[j], end = start[j + 1]; k < end; k++) reducedCost -= value[k] * duals[index[k]];
      drift[j] = Math.max(DRIFT_DECAY * drift[j], Math.abs(reducedCost - reducedCosts[j]));
      reducedCosts[j] = reducedCost;
    }
    this.work += index.length + 2 * variableCount;
  }

  /** Call it after a pricing, and after any restart. */
  chooseAwake(): void {
    const { values, x, anchorX, reducedCosts, drift, awake, lower, upper } = this;
    const { variableCount, columns } = this.lp;
    this.sleepingActivities.fill(0);
    this.awakeCount = 0;
    this.awakeEntries = 0;
    for (let j = 0; j < variableCount; j++) {
      const rest = reducedCosts[j] > 0 ? lower[j] : upper[j];
      const isSafe = Math.abs(reducedCosts[j]) > drift[j] || lower[j] === upper[j];
      if (isSafe && values[j] === rest && anchorX[j] === rest) {
        this.addColumn(j, rest - x[j], this.ax);
        this.addColumn(j, rest, this.sleepingActivities);
        x[j] = rest;
        continue;
      }
      awake[this.awakeCount++] = j;
      this.awakeEntries += columns.start[j + 1] - columns.start[j];
      if (this.isInRowSum[j]) continue;
      this.isInRowSum[j] = 1;
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++)
        this.rowSum[columns.index[k]] += Math.abs(columns.value[k]);
    }
    this.work += 2 * variableCount;
  }

  /** Moves the primal weight halfway, in logarithms, to the ratio of the distances travelled since the restart. */
  updatePrimalWeight(): void {
    const { values, duals, anchorX, anchorY, columnSum, rowSum } = this;
    let primal = 0.0;
    let dual = 0.0;
    for (let j = 0; j < values.length; j++) primal += columnSum[j] * (values[j] - anchorX[j]) ** 2;
    for (let row = 0; row < duals.length; row++) dual += Math.max(1, rowSum[row]) * (duals[row] - anchorY[row]) ** 2;
    const target = Math.sqrt(dual / primal);
    // While one side stands still, the ratio says only which way to go.
    if (!Number.isNaN(target)) this.primalWeight *= clamp(Math.sqrt(target / this.primalWeight), 0.2, 5);
    this.primalWeight = clamp(this.primalWeight, 1e-15, 1e15);
  }

  /** Goes to where another iteration on the same rows and bounds is. A pricing and a restart must follow. */
  moveTo(other: HalpernIteration): void {
    this.values.set(other.values);
    this.duals.set(other.duals);
    this.activities.set(other.activities);
    this.primalWeight = other.primalWeight;
  }

  /** Anchors the iteration at the result of the last step. */
  restart(): void {
    this.x.set(this.values);
    this.anchorX.set(this.values);
    this.y.set(this.duals);
    this.anchorY.set(this.duals);
    this.ax.set(this.activities);
    this.anchorAx.set(this.activities);
    this.rowSum.fill(0);
    this.isInRowSum.fill(0);
    this.stepsSinceRestart = 0;
    this.work += this.awakeEntries + 2 * (this.lp.variableCount + this.lp.rowCount);
  }

  /** Returns its part of the squared residual. */
  private stepPrimal(pull: number): number {
    const { values, x, y, anchorX, activities, columnSum, awake, awakeCount, cost, lower, upper } = this;
    const { start, index, value } = this.lp.columns;
    const stepSize = STEP_SIZE / this.primalWeight;
    let squares = 0.0;
    let scattered = 0;
    for (let position = 0; position < awakeCount; position++) {
      const j = awake[position];
      const first = start[j];
      const end = start[j + 1];
      let gradient = cost[j];
      for (let k = first; k < end; k++) gradient -= value[k] * y[index[k]];
      const old = x[j];
      let next = old - (stepSize * gradient) / columnSum[j];
      if (next < lower[j]) next = lower[j];
      else if (next > upper[j]) next = upper[j];
      values[j] = next;
      x[j] = (1 - pull) * (2 * next - old) + pull * anchorX[j];
      squares += columnSum[j] * (next - old) * (next - old);
      if (next === 0) continue;
      for (let k = first; k < end; k++) activities[index[k]] += value[k] * next;
      scattered += end - first;
    }
    this.work += scattered;
    return squares / stepSize;
  }

  private stepDual(pull: number): number {
    const { duals, y, ax, anchorY, anchorAx, activities, rowSum } = this;
    const { rowLower, rowUpper, rowCount } = this.lp;
    const stepSize = STEP_SIZE * this.primalWeight;
    let squares = 0.0;
    let coupling = 0.0;
    for (let row = 0; row < rowCount; row++) {
      const sum = Math.max(1, rowSum[row]);
      const ownStep = stepSize / sum;
      const old = y[row];
      const activityChange = activities[row] - ax[row];
      const reflected = activities[row] + activityChange;
      const forLower = old + ownStep * (rowLower[row] - reflected);
      const forUpper = old + ownStep * (rowUpper[row] - reflected);
      const next = forLower > 0 ? forLower : Math.min(forUpper, 0);
      duals[row] = next;
      y[row] = (1 - pull) * (2 * next - old) + pull * anchorY[row];
      ax[row] = (1 - pull) * reflected + pull * anchorAx[row];
      squares += sum * (next - old) * (next - old);
      coupling += (next - old) * activityChange;
    }
    return squares / stepSize + 2 * coupling;
  }

  private addColumn(j: Int, multiple: number, sums: Float64Array): void {
    if (multiple === 0) return;
    const { start, index, value } = this.lp.columns;
    for (let k = start[j]; k < start[j + 1]; k++) sums[index[k]] += value[k] * multiple;
    this.work += start[j + 1] - start[j];
  }

  /** The size of the costs over that of the sides. */
  private firstPrimalWeight(): number {
    const { cost, rowLower, rowUpper } = this.lp;
    let costs = 0.0;
    let sides = 0.0;
    for (let j = 0; j < cost.length; j++) costs += cost[j] ** 2 / this.columnSum[j];
    for (let row = 0; row < rowLower.length; row++) {
      sides += largerFiniteSide(rowLower[row], rowUpper[row]) ** 2 / Math.max(1, this.rowSum[row]);
    }
    return Math.sqrt((costs || 1) / (sides || 1));
  }
}

export function largerFiniteSide(lower: number, upper: number): number {
  return Math.max(lower > -Infinity ? Math.abs(lower) : 0, upper < Infinity ? Math.abs(upper) : 0);
}
