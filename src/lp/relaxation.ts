// Solves the LP relaxation, shares it and its bound, and then keeps drawing solutions from it. Where simplex is slow,
// a rough solution by a first-order method stands in meanwhile.
import { sizeOf } from "../model/problem.js";
import type { Propagator } from "../presolve/propagator.js";
import type { LpContext } from "./context.js";
import { type DiveRule, dive } from "./dive.js";
import { ask, type LpAnswer, type Task } from "./job.js";
import { isPromising, roundByLearning } from "./learned-rounding.js";
import { pump } from "./pump.js";
import { fractionOf, rens, roundAndComplete, WHOLE_TOLERANCE } from "./rounding.js";
import { usualSeconds } from "./subproblem.js";

const DIVE_RULES: readonly DiveRule[] = ["up", "nearest", "guided"];
/** Rounding up from a low value tends to do better than to the nearest: leaving a variable unused is the riskier guess. */
const THRESHOLDS = [0.2, 0.04, 0.4, 0.1];
/** Simplex takes about as many iterations as the smaller of rows and columns. Past this many it is not tried first. */
const MOST_PROMISING_ITERATIONS = 18_000;
const PROMISING_SECONDS = 1.2;
const ROUGH_SECONDS = 1.6;
/** Simplex resumes after this many rough solutions, and they go on beside it up to the second number. */
const ROUGH_TURNS_ALONE = 2;
const ROUGH_TURNS = 6;
/** Matrix entries that the first-order method gets through in a second, on a usual machine. */
const ROUGH_WORK_PER_SECOND = 0.9e8;

export class RelaxationGuide {
  /** The first relaxation and its first roundings are worth far more than later ones. */
  isUrgent = true;
  /** From a new LP solution to the end of its first rounding. */
  isRounding = false;
  /** Whether simplex has reached the optimum, after which dives are cheap. */
  isSolved = false;
  private simplexSeconds = 0;
  private simplexIterations = 0;
  /** Whether HiGHS still keeps the LP. It is lost with a worker that had to be abandoned. */
  private isKept = false;
  private rough: LpAnswer | undefined;
  private roundings = 0;
  private looseness = 0;

  constructor(private readonly context: LpContext) {}

  *run(): Task {
    const { context } = this;
    const { problem } = context;
    const domains = context.newPropagator();
    for (let roughTurns = 0; ; yield) {
      if (roughTurns > 0 || !this.isSimplexPromising()) {
        if (roughTurns++ < ROUGH_TURNS) yield* this.refineRough();
        if (this.rough?.values) yield* this.useRough(domains, this.rough.values, roughTurns);
        if (roughTurns < ROUGH_TURNS_ALONE) continue;
        yield;
      }
      // Simplex goes on from its last basis, so no turn is wasted.
      const seconds = (this.simplexSeconds === 0 ? 0.9 : 2.2) * usualSeconds(context);
      const job = { method: "simplex", seconds, seed: 0 } as const;
      const answer = yield* ask(this.isKept ? job : { ...job, problem, keep: true });
      this.isKept = answer.status !== "failed";
      this.simplexSeconds += answer.seconds;
      this.simplexIterations += answer.iterations;
      if (answer.status === "infeasible" && !context.best) context.prove("infeasible");
      if (answer.status === "optimal") return yield* this.useOptimum(domains, answer);
      if (answer.status !== "limit" && answer.status !== "failed") return;
    }
  }

  private isSimplexPromising(): boolean {
    const { rowCount, variableCount, isInteger } = this.context.problem;
    // With nothing to round, a rough solution is of no use.
    if (!isInteger.includes(1)) return true;
    if (this.simplexSeconds === 0) return Math.min(rowCount, variableCount) < MOST_PROMISING_ITERATIONS;
    // An LP that outlasts its first turn tends to need more iterations than that, and the more the wider it is.
    const done = this.simplexIterations / Math.sqrt(rowCount * variableCount);
    return this.simplexSeconds < PROMISING_SECONDS * Math.min(1, done) && done < 3;
  }

  /** Limited by iterations, because the method looks at the clock only in whole seconds. */
  private *refineRough(): Task {
    const { context, rough } = this;
    if (rough?.status === "optimal") return;
    const { problem } = context;
    const seconds = Math.max(ROUGH_SECONDS, context.seconds / 5);
    const answer = yield* ask({
      problem,
      method: "pdlp",
      seconds: 1 + 2 * seconds,
      effortLimit: Math.ceil((seconds * ROUGH_WORK_PER_SECOND) / sizeOf(problem)),
      start: rough?.values,
      startDuals: rough?.duals,
      seed: 0,
    });
    this.isKept &&= answer.status !== "failed";
    if (!answer.values) return;
    this.rough = answer;
    context.shareRelaxation({ values: answer.values, reducedCosts: answer.reducedCosts });
  }

  private *useRough(domains: Propagator, guide: Float64Array, turn: number): Task {
    const { context } = this;
    this.isRounding = true;
    const isRounded = yield* this.roundByLearning(guide, "rounding");
    this.isRounding = false;
    if (!isRounded) yield* roundAndComplete(context, domains, guide, turn > 1, "rounding");
    // A rounding that came off yet is far above its guide is likely to be beaten by that of the next, better one.
    this.isUrgent = turn < ROUGH_TURNS_ALONE && (!context.best || (isRounded && isPromising(context, guide)));
    yield;
    if (turn >= ROUGH_TURNS_ALONE) yield* this.rens(guide);
    yield;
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
    this.isSolved = true;
    for (let round = 0; isInteger.includes(1); round++) {
      this.isRounding = round === 0;
      const isRounded = round % 2 === 0 && (yield* this.roundByLearning(values, "rounding"));
      if (!isRounded) yield* roundAndComplete(context, domains, values, round > 1, "rounding");
      this.isRounding = false;
      yield;
      if (this.isKept) yield* this.descend(domains, values, round);
      this.isUrgent &&= !context.best;
      yield;
      yield* this.rens(values);
      this.isUrgent = false;
      yield;
    }
  }

  private roundByLearning(guide: Float64Array, technique: string): Task<boolean> {
    return roundByLearning(this.context, guide, THRESHOLDS[this.roundings++ % THRESHOLDS.length], technique);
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
    const isFeasible = yield* roundByLearning(context, values, 0.3, pumps ? "pump" : "dive");
    if (!isFeasible && values !== root) yield* rens(context, values, 0.02, usualSeconds(context));
  }
}
