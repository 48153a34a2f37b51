// A primal-dual interior-point method for a problem's relaxation, with Mehrotra's and Gondzio's correctors. It takes
// some twenty factorisations however degenerate the LP is. Its answer is no vertex, and by itself proves nothing.
import type { Int } from "../../model/int.js";
import { clamp, type Problem } from "../../model/problem.js";
import { times } from "../first-order/scaled-lp.js";
import { BoundedForm } from "./bounded-form.js";
import { Iterate, PrimalDual } from "./iterate.js";
import { NewtonSystem } from "./newton-system.js";
import type { Ordering } from "./ordering.js";

/** `failed`: the relaxation is infeasible, unbounded or too ill-conditioned. */
export type BarrierStatus = "paused" | "solved" | "failed";

const SOLVED_ERROR = 1e-4;
/** It ends after this many iterations that have not halved its error, and is still of use if that is this small. */
const PATIENCE = 10;
const USABLE_ERROR = 1e-2;
/** How far a step goes of the way to the nearest side. */
const STEP_SHARE = 0.99;
const MOST_CORRECTORS = 4;
/** A product within this factor of the target counts as central. */
const CENTRAL_SPREAD = 10;
/** A variable further than this from its bound is not taken to be on it. */
const NEAR_BOUND = 1e-2;

export class Barrier {
  iterations = 0;
  private readonly form: BoundedForm;
  private readonly system: NewtonSystem;
  private readonly iterate: Iterate;
  private direction: PrimalDual;
  private trial: PrimalDual;
  private readonly aim: Float64Array;
  private errorToBeat = Infinity;
  private lastProgress = 0;
  private factoringBegan = 0.0;

  /** Integrality is ignored. The ordering must be done. */
  constructor(
    private readonly problem: Problem,
    ordering: Ordering,
  ) {
    this.form = new BoundedForm(problem);
    this.system = new NewtonSystem(this.form.lp.columns, ordering);
    this.iterate = new Iterate(this.form, this.system);
    this.direction = new PrimalDual(this.form);
    this.trial = new PrimalDual(this.form);
    this.aim = new Float64Array(this.form.sideCount);
  }

  get work(): number {
    return this.form.lp.work + this.system.work + this.iterate.work;
  }

  /** Does about this much more work, or less if that ends an iteration. */
  run(workBudget: number): BarrierStatus {
    const { system, iterate } = this;
    system.factor(workBudget);
    if (!system.isFactored) return "paused";
    if (this.iterations++ === 0) iterate.start();
    else this.step();
    this.factoringBegan = this.work;
    const { objective, primalError, dualError, complementarity } = iterate;
    const total = objective + this.problem.offset / this.form.costScale;
    const gap = (complementarity + dualError) / (0.1 + Math.min(Math.abs(objective), Math.abs(total)));
    if (Math.max(primalError, gap) < SOLVED_ERROR) return "solved";
    // The gap's share may stay while the objective falls with it, so progress is judged by its size.
    const error = (complementarity + dualError) * (SOLVED_ERROR + primalError);
    if (error < this.errorToBeat) {
      this.errorToBeat = error / 2;
      this.lastProgress = this.iterations;
    }
    if (this.iterations < this.lastProgress + PATIENCE) return "paused";
    return Math.max(primalError, gap) < USABLE_ERROR ? "solved" : "failed";
  }

  /** A variable is put on a near bound if the last step shrank that side's slack faster than its multiplier (Tapia). */
  values(): Float64Array {
    const { lower, upper, variableCount } = this.problem;
    const { sideVariable, sideSign, sideCount, lp } = this.form;
    const { point } = this.iterate;
    const { slacks, multipliers } = this.direction;
    const values = times(lp.columnScale, point.values);
    for (let side = 0; side < sideCount && sideVariable[side] < variableCount; side++) {
      const j = sideVariable[side];
      const bound = sideSign[side] > 0 ? lower[j] : upper[j];
      const isBinding = slacks[side] / point.slacks[side] < multipliers[side] / point.multipliers[side];
      if (isBinding && Math.abs(values[j] - bound) < NEAR_BOUND) values[j] = bound;
    }
    for (let j = 0; j < variableCount; j++) values[j] = clamp(values[j], lower[j], upper[j]);
    return values;
  }

  /** Positive where a row's lower side binds, negative where its upper side does. */
  duals(): Float64Array {
    const duals = times(this.iterate.point.duals, this.form.lp.rowScale);
    for (let row = 0; row < duals.length; row++) duals[row] *= this.form.costScale;
    return duals;
  }

  private step(): void {
    const { aim, iterate, trial: predictor } = this;
    const { slacks, multipliers } = iterate.point;
    const factoringEnded = this.work;
    for (let side = 0; side < aim.length; side++) aim[side] = -slacks[side] * multipliers[side];
    iterate.solveFor(aim, predictor);
    const solvesPerFactoring = (factoringEnded - this.factoringBegan) / (this.work - factoringEnded);
    const primalStep = Math.min(1, predictor.primalStep);
    const dualStep = Math.min(1, predictor.dualStep);
    let predicted = 0.0;
    for (let side = 0; side < aim.length; side++) predicted += this.productAfter(side, predictor, primalStep, dualStep);
    const shrinkage = predicted / iterate.complementarity;
    const target = (Math.min(0.9, shrinkage * shrinkage * shrinkage) * iterate.complementarity) / aim.length;
    for (let side = 0; side < aim.length; side++) {
      aim[side] += target - predictor.slacks[side] * predictor.multipliers[side];
    }
    iterate.solveFor(aim, this.direction);
    let correctorsLeft = Math.min(1 + solvesPerFactoring / 4, MOST_CORRECTORS);
    while (correctorsLeft >= 1 && this.recenter(target)) correctorsLeft--;
    const { direction } = this;
    iterate.advance(
      direction,
      Math.min(1, STEP_SHARE * direction.primalStep),
      Math.min(1, STEP_SHARE * direction.dualStep),
    );
  }

  /** Aims the products that a longer step would leave far from the target back at it. False if that gains little. */
  private recenter(target: number): boolean {
    const { aim, direction, trial } = this;
    const reach = reachOf(direction);
    if (reach > 0.9) return false;
    const primalStep = Math.min(1, 1.5 * direction.primalStep + 0.15);
    const dualStep = Math.min(1, 1.5 * direction.dualStep + 0.15);
    const least = target / CENTRAL_SPREAD;
    const most = target * CENTRAL_SPREAD;
    for (let side = 0; side < aim.length; side++) {
      const product = this.productAfter(side, direction, primalStep, dualStep);
      if (product < least) aim[side] += least - product;
      else if (product > most) aim[side] -= Math.min(product - most, most);
    }
    this.iterate.solveFor(aim, trial);
    if (!(reachOf(trial) > reach)) return false;
    this.direction = trial;
    this.trial = direction;
    return reachOf(trial) > 1.03 * reach;
  }

  private productAfter(side: Int, direction: PrimalDual, primalStep: number, dualStep: number): number {
    const { slacks, multipliers } = this.iterate.point;
    const slack = slacks[side] + primalStep * direction.slacks[side];
    return slack * (multipliers[side] + dualStep * direction.multipliers[side]);
  }
}

function reachOf({ primalStep, dualStep }: PrimalDual): number {
  return (Math.min(1, primalStep) + Math.min(1, dualStep)) / 2;
}
