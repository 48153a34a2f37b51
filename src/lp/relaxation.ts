// Solves the LP relaxation, shares it and its bound, and then keeps drawing solutions from it.
import type { Propagator } from "../presolve/propagator.js";
import type { LpContext } from "./context.js";
import { type DiveRule, dive } from "./dive.js";
import { ask, type LpAnswer, type Task } from "./job.js";
import { pump } from "./pump.js";
import { rens, roundAndComplete } from "./rounding.js";
import { usualSeconds } from "./subproblem.js";

const DIVE_RULES: readonly DiveRule[] = ["up", "nearest", "guided"];

export class RelaxationGuide {
  /** The first relaxation and its first roundings are worth far more than later ones. */
  isUrgent = true;
  private rootSeconds = 0;
  private hasBasis = false;

  constructor(private readonly context: LpContext) {}

  *run(): Task {
    const { context } = this;
    const root = yield* this.solveRoot();
    if (!root) return;
    const domains = context.newPropagator();
    yield* roundAndComplete(context, domains, root, false, "rounding");
    this.log("rounded");
    let looseness = 0;
    for (let round = 0; context.problem.isInteger.includes(1); round++) {
      yield;
      if (this.hasBasis) yield* this.descend(domains, root, round);
      else yield* roundAndComplete(context, domains, root, true, "rounding");
      this.log("dived");
      yield;
      const outcome = yield* rens(context, root, looseness, 2 * usualSeconds(context));
      looseness = outcome === "infeasible" ? Math.min(0.8, 2 * looseness + 0.05) : looseness / 2 + 0.01;
      this.isUrgent = false;
    }
  }

  private log(what: string): void {
    if (globalThis.process?.env.LOG) console.log(this.context.seconds.toFixed(2), what, this.context.best?.objective);
  }

  private *descend(domains: Propagator, root: Float64Array, round: number): Task {
    const { context } = this;
    const seconds = Math.min(2 * usualSeconds(context) + this.rootSeconds, context.secondsLeft / 2);
    const pumps = !context.best && round % 2 === 1;
    const rule = DIVE_RULES[(context.best ? round : round >> 1) % DIVE_RULES.length];
    const { values, isLpLost } = yield* pumps
      ? pump(context, domains, root, seconds)
      : dive(context, domains, root, rule, seconds);
    this.hasBasis = !isLpLost;
    const isFeasible = yield* roundAndComplete(context, domains, values, false, pumps ? "pump" : "dive");
    if (!isFeasible && values !== root) yield* rens(context, values, 0.02, usualSeconds(context));
  }

  private *solveRoot(): Task<Float64Array | undefined> {
    const { context } = this;
    const { problem } = context;
    for (let seconds = Math.max(0.5, Math.min(context.secondsLeft / 5, 3)); ; seconds *= 3) {
      for (const method of ["simplex", "ipm"] as const) {
        const answer = yield* ask({ problem, keep: method === "simplex", method, seconds, seed: 0 });
        this.log(`root ${method} ${answer.status} ${answer.seconds}`);
        if (answer.status === "infeasible" && !context.best) context.prove("infeasible");
        if (answer.status !== "limit" && answer.status !== "failed") return this.accept(answer, method === "simplex");
        yield;
      }
      this.isUrgent = false;
    }
  }

  private accept({ values, reducedCosts, bound, seconds }: LpAnswer, hasBasis: boolean): Float64Array | undefined {
    if (!values) return undefined;
    this.hasBasis = hasBasis;
    this.rootSeconds = seconds;
    this.context.raiseBound(bound);
    this.context.shareRelaxation({ values, reducedCosts });
    return values;
  }
}
