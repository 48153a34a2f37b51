// A first-order solver for a problem's relaxation, in the manner of PDLP. It never factorises, so it gives a rough
// answer early where simplex would give none. Its answers guide heuristics and prove nothing.
import type { Int } from "../../model/int.js";
import { clamp, type Problem } from "../../model/problem.js";
import { HalpernIteration, largerFiniteSide } from "./halpern.js";
import { type ScaledLp, scaleLp, times } from "./scaled-lp.js";

/** Checks come sooner at first, when the primal weight is still wrong and every column is awake. */
const LEAST_STEPS_BETWEEN_CHECKS = 4;
const MOST_STEPS_BETWEEN_CHECKS = 32;
/** Restart when the residual has fallen to the first share, or to the second and is rising again... */
const SUFFICIENT_DECAY = 0.2;
const NECESSARY_DECAY = 0.8;
/** ...or when this share of all steps has gone by since the last restart. */
const LONGEST_EPOCH = 0.36;
const SOLVED_ERROR = 1e-9;
/** Stalled once the steps are this many times those taken when the error last halved, and `PATIENCE` more. */
const STALL_FACTOR = 4;
const PATIENCE = 5000;

export class FirstOrderLp {
  iterations = 0;
  /** The largest of the relative primal infeasibility, dual infeasibility and gap, as of the last check. */
  error = Infinity;
  /** Of the rows alone. Values can be good to round long before the gap closes. */
  primalError = Infinity;
  objective = Infinity;
  /** About a lower bound, and a true one but for round-off if every variable has both bounds. */
  dualObjective = -Infinity;

  readonly lp: ScaledLp;
  readonly iteration: HalpernIteration;
  private firstResidual = 0.5;
  private lastResidual = Infinity;
  private errorToBeat = Infinity;
  private lastProgress = 0;
  private nextCheck: Int = LEAST_STEPS_BETWEEN_CHECKS;

  /** Integrality is ignored. */
  constructor(private readonly problem: Problem) {
    this.lp = scaleLp(problem);
    this.iteration = new HalpernIteration(this.lp, this.lp.cost, this.lp.lower, this.lp.upper);
  }

  /** About one unit for each matrix entry visited. */
  get work(): number {
    return this.lp.work + this.iteration.work;
  }

  /** Whether more work is unlikely to help: the relaxation is solved, too hard, infeasible or unbounded. */
  get isStalled(): boolean {
    return this.isFinished || this.iterations > STALL_FACTOR * this.lastProgress + PATIENCE;
  }

  private get isFinished(): boolean {
    return !(this.error > SOLVED_ERROR);
  }

  /** Does about this much more work, or less if that solves the relaxation. */
  run(workBudget: number): void {
    const { iteration } = this;
    const workLimit = iteration.work + workBudget;
    while (iteration.work < workLimit && !this.isFinished) {
      iteration.step();
      if (iteration.stepsSinceRestart === 1) this.firstResidual = iteration.residual;
      if (++this.iterations === this.nextCheck) this.check();
    }
  }

  /** Within the variables' bounds. */
  values(): Float64Array {
    const { lower, upper } = this.problem;
    const values = times(this.iteration.values, this.lp.columnScale);
    for (let j = 0; j < values.length; j++) values[j] = clamp(values[j], lower[j], upper[j]);
    return values;
  }

  /** Positive where a row's lower side binds, negative where its upper side does. */
  duals(): Float64Array {
    return times(this.iteration.duals, this.lp.rowScale);
  }

  /** The costs less what `duals()` pays for each column. */
  reducedCosts(): Float64Array {
    const { start, index, value } = this.problem.columns;
    const duals = this.duals();
    const reducedCosts = this.problem.cost.slice();
    for (let j = 0; j < reducedCosts.length; j++) {
      for (let k = start[j]; k < start[j + 1]; k++) reducedCosts[j] -= value[k] * duals[index[k]];
    }
    this.iteration.work += index.length;
    return reducedCosts;
  }

  private check(): void {
    const { iteration } = this;
    this.nextCheck += clamp(this.iterations >> 2, LEAST_STEPS_BETWEEN_CHECKS, MOST_STEPS_BETWEEN_CHECKS) | 0;
    iteration.price();
    this.measure();
    if (this.error < this.errorToBeat) {
      this.errorToBeat = this.error / 2;
      this.lastProgress = this.iterations;
    }
    const { residual } = iteration;
    const isDue =
      residual <= SUFFICIENT_DECAY * this.firstResidual ||
      (residual <= NECESSARY_DECAY * this.firstResidual && residual > this.lastResidual) ||
      iteration.stepsSinceRestart >= LONGEST_EPOCH * this.iterations;
    this.lastResidual = isDue ? Infinity : residual;
    if (isDue) {
      iteration.updatePrimalWeight();
      iteration.restart();
    }
    iteration.chooseAwake();
  }

  /** In the scaled problem, so that no row or column counts for more by the units that it was written in. */
  private measure(): void {
    const { cost, lower, upper, rowLower, rowUpper } = this.lp;
    const { values, duals, activities, reducedCosts } = this.iteration;
    let primal = 0.0;
    let dual = 0.0;
    let violations = 0.0;
    let sides = 0.0;
    for (let row = 0; row < duals.length; row++) {
      const violation = Math.max(0, rowLower[row] - activities[row], activities[row] - rowUpper[row]);
      violations += violation * violation;
      // A side far from its activity says nothing about the problem's scale.
      sides += Math.min(largerFiniteSide(rowLower[row], rowUpper[row]), Math.abs(activities[row]) + violation) ** 2;
      if (duals[row] !== 0) dual += duals[row] * (duals[row] > 0 ? rowLower[row] : rowUpper[row]);
    }
    let unpaid = 0.0;
    let costs = 0.0;
    for (let j = 0; j < values.length; j++) {
      primal += cost[j] * values[j];
      costs += cost[j] * cost[j];
      const bound = reducedCosts[j] > 0 ? lower[j] : upper[j];
      if (Number.isFinite(bound)) dual += reducedCosts[j] * bound;
      else {
        unpaid += reducedCosts[j] * reducedCosts[j];
        dual += reducedCosts[j] * values[j];
      }
    }
    this.objective = this.problem.offset + primal;
    this.dualObjective = this.problem.offset + dual;
    this.primalError = Math.sqrt(violations) / (1 + Math.sqrt(sides));
    const gap = Math.abs(primal - dual) / (1 + Math.abs(primal) + Math.abs(dual));
    this.error = Math.max(this.primalError, Math.sqrt(unpaid) / (1 + Math.sqrt(costs)), gap);
    this.iteration.work += 2 * (values.length + duals.length);
  }
}
