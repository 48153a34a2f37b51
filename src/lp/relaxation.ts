// Solves the LP relaxation, shares it and its bound, and then keeps drawing solutions from it.
import { sizeOf } from "../model/problem.js";
import type { Propagator } from "../presolve/propagator.js";
import type { LpContext } from "./context.js";
import { type DiveRule, dive } from "./dive.js";
import { ask, type LpAnswer, type Task } from "./job.js";
import { pump } from "./pump.js";
import { fractionOf, rens, roundAndComplete, WHOLE_TOLERANCE } from "./rounding.js";
import { usualSeconds } from "./subproblem.js";

const DIVE_RULES: readonly DiveRule[] = ["up", "nearest", "guided"];
/** Simplex gets this many turns before an interior point is tried as a stand-in; on a large problem, none. */
const TURNS_BEFORE_INTERIOR = 3;
const LARGE_SIZE = 250_000;

export class RelaxationGuide {
  /** The first relaxation and its first roundings are worth far more than later ones. */
  isUrgent = true;
  private simplexSeconds = 0;
  /** Whether HiGHS still keeps the LP. It is lost with a worker that had to be abandoned. */
  private isKept = false;
  private looseness = 0;

  constructor(private readonly context: LpContext) {}

  *run(): Task {
    const { context } = this;
    const { problem } = context;
    const domains = context.newPropagator();
    const interiorTurn = sizeOf(problem) > LARGE_SIZE ? 0 : TURNS_BEFORE_INTERIOR;
    let standIn: Float64Array | undefined;
    for (let turn = 0; ; turn++, yield) {
      if (turn === interiorTurn) standIn = yield* this.interiorPoint(domains);
      else if (standIn && turn % 2 === 0) yield* this.round(domains, standIn, true);
      // Simplex goes on from its last basis, so no turn is wasted.
      const job = { method: "simplex", seconds: 1.5 * usualSeconds(context), seed: 0 } as const;
      const answer = yield* ask(this.isKept ? job : { ...job, problem, keep: true });
      this.isKept = answer.status !== "failed";
      this.simplexSeconds += answer.seconds;
      if (answer.status === "infeasible" && !context.best) context.prove("infeasible");
      if (answer.status === "optimal") return yield* this.useOptimum(domains, answer);
      if (answer.status !== "limit" && answer.status !== "failed") return;
    }
  }

  private *interiorPoint(domains: Propagator): Task<Float64Array | undefined> {
    const { context } = this;
    const seconds = Math.min(context.secondsLeft / 3, 10 * usualSeconds(context));
    // Even cut short, it is a guide.
    const { values, reducedCosts, status } = yield* ask({ problem: context.problem, method: "ipm", seconds, seed: 0 });
    this.isKept &&= status !== "failed";
    if (values) {
      context.shareRelaxation({ values, reducedCosts });
      yield* this.round(domains, values, false);
    }
    this.isUrgent = false;
    yield;
    return values;
  }

  private *useOptimum(domains: Propagator, { values, reducedCosts, bound }: LpAnswer): Task {
    const { context } = this;
    const { isInteger } = context.problem;
    if (!values) return;
    if (values.every((value, j) => !isInteger[j] || fractionOf(value) <= WHOLE_TOLERANCE))
      context.submitOptimum(values, "relaxation");
    context.raiseBound(bound);
    context.shareRelaxation({ values, reducedCosts });
    this.isUrgent = true;
    yield* roundAndComplete(context, domains, values, false, "rounding");
    for (let round = 0; isInteger.includes(1); round++) {
      yield;
      if (this.isKept) yield* this.descend(domains, values, round);
      yield;
      if (round === 0) yield* this.rens(values);
      else yield* this.round(domains, values, true);
      this.isUrgent = false;
    }
  }

  private *round(domains: Propagator, guide: Float64Array, isRandom: boolean): Task {
    yield* roundAndComplete(this.context, domains, guide, isRandom, "rounding");
    yield;
    yield* this.rens(guide);
  }

  private *rens(guide: Float64Array): Task {
    const outcome = yield* rens(this.context, guide, this.looseness, 1.5 * usualSeconds(this.context));
    this.looseness = outcome === "infeasible" ? Math.min(0.8, 2 * this.looseness + 0.05) : this.looseness / 2 + 0.01;
  }

  private *descend(domains: Propagator, root: Float64Array, round: number): Task {
    const { context } = this;
    const seconds = Math.min(usualSeconds(context) + this.simplexSeconds, context.secondsLeft / 2);
    const pumps = !context.best && round % 2 === 1;
    const rule = DIVE_RULES[(context.best ? round : round >> 1) % DIVE_RULES.length];
    const { values, isLpLost } = yield* pumps
      ? pump(context, domains, root, seconds)
      : dive(context, domains, root, rule, seconds);
    this.isKept = !isLpLost;
    const isFeasible = yield* roundAndComplete(context, domains, values, false, pumps ? "pump" : "dive");
    if (!isFeasible && values !== root) yield* rens(context, values, 0.02, usualSeconds(context));
  }
}
