// Rounds all integers at once, and softly. The first-order method runs on with a concave penalty on every fraction,
// linearised anew each round as in the difference-of-convex algorithm. Nothing is ever fixed, so the dual of a row that
// cannot be met grows until it undoes the choices that caused that, as the weights of a local search would.

import type { FirstOrderLp } from "../lp/first-order/first-order-lp.js";
import { HalpernIteration } from "../lp/first-order/halpern.js";
import type { Int } from "../model/int.js";
import { clamp, type Problem } from "../model/problem.js";
import { Random } from "./random.js";

const STEPS_PER_ROUND = 10;
const WHOLE = 1e-9;
const PRESSURE_KEPT = 0.98;
/** A variable is pulled up from about a half. Each has its own threshold, so that ties break. */
const THRESHOLD_SPREAD = 0.1;

export class ConcaveSearch {
  /** The pull on a variable at a whole value, as about the distance that it would move it in one round. */
  strength = 0.5;
  /** The sum of the integers' distances from whole values, at the start of the last round. */
  fraction = 0.5;
  private readonly iteration: HalpernIteration;
  private readonly cost: Float64Array;
  /** Scaled. They hold each integer between two neighbouring whole values, where its penalty is that of a binary. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly thresholds: Float64Array;
  private readonly pressures: Float64Array;
  private ownWork = 0.0;

  constructor(
    private readonly problem: Problem,
    private readonly relaxation: FirstOrderLp,
  ) {
    this.cost = relaxation.lp.cost.slice();
    this.lower = relaxation.lp.lower.slice();
    this.upper = relaxation.lp.upper.slice();
    this.iteration = new HalpernIteration(relaxation.lp, this.cost, this.lower, this.upper);
    this.thresholds = new Float64Array(problem.variableCount);
    this.pressures = new Float64Array(problem.variableCount);
  }

  get work(): number {
    return this.ownWork + this.iteration.work;
  }

  /** From the relaxation as it is now. */
  begin(seed: Int): void {
    const random = new Random(seed);
    const { thresholds } = this;
    this.iteration.moveTo(this.relaxation.iteration);
    this.pressures.fill(0);
    for (let j = 0; j < thresholds.length; j++) thresholds[j] = 0.5 + THRESHOLD_SPREAD * (random.float() - 0.5);
    this.ownWork += 5 * thresholds.length;
  }

  /** `pressureGain` is how fast the pull grows on a variable that stays fractional. */
  round(pressureGain: number): void {
    const { iteration } = this;
    this.penalise((this.strength * iteration.primalWeight) / STEPS_PER_ROUND, pressureGain);
    // Every column is priced every round: waking many at once, late, throws the duals off.
    iteration.price();
    iteration.restart();
    iteration.chooseAwake();
    for (let step = 0; step < STEPS_PER_ROUND; step++) iteration.step();
  }

  /** With the integers rounded. */
  values(): Float64Array {
    const { lower, upper, isInteger } = this.problem;
    const { columnScale } = this.relaxation.lp;
    const values = this.iteration.values.slice();
    for (let j = 0; j < values.length; j++) {
      const value = values[j] * columnScale[j];
      values[j] = clamp(isInteger[j] ? Math.round(value) : value, lower[j], upper[j]);
    }
    this.ownWork += 2 * values.length;
    return values;
  }

  private penalise(weight: number, pressureGain: number): void {
    const { cost, thresholds, pressures } = this;
    const { isInteger, lower, upper } = this.problem;
    const { cost: trueCost, columnScale } = this.relaxation.lp;
    const { values, columnSum } = this.iteration;
    let fraction = 0.0;
    for (let j = 0; j < values.length; j++) {
      if (isInteger[j] === 0) continue;
      const value = values[j] * columnScale[j];
      const offset = value - Math.round(value);
      fraction += Math.abs(offset);
      pressures[j] = PRESSURE_KEPT * pressures[j] + pressureGain * Math.abs(offset);
      const floor = upper[j] - lower[j] > 1 ? this.confine(j, value) : lower[j];
      const slope = floor + thresholds[j] - value;
      cost[j] = trueCost[j] + (2 * slope * weight * (1 + pressures[j]) * columnSum[j]) / columnScale[j];
    }
    this.fraction = fraction;
    this.ownWork += 4 * values.length;
  }

  /** Returns the lower of the two whole values. From a whole value, the other is the one that the LP draws it to. */
  private confine(j: Int, value: number): number {
    const { cost: trueCost, columnScale } = this.relaxation.lp;
    const nearest = Math.round(value);
    const isDrawnDown = this.iteration.reducedCosts[j] - this.cost[j] + trueCost[j] > 0;
    const below = Math.abs(value - nearest) > WHOLE ? Math.floor(value) : nearest - (isDrawnDown ? 1 : 0);
    const floor = clamp(below, this.problem.lower[j], this.problem.upper[j] - 1);
    this.lower[j] = floor / columnScale[j];
    this.upper[j] = (floor + 1) / columnScale[j];
    return floor;
  }
}
