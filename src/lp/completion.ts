// With the integers fixed, the best values of the continuous variables are one LP away.
import { Scope } from "../kernels/scope.js";
import type { Pausing } from "../model/pausing.js";
import { clamp, type Problem, sizeOf } from "../model/problem.js";
import { type Presolved, pointWithin, presolve, restrict } from "../presolve/presolve.js";
import { postsolve } from "../presolve/undo.js";
import type { Box } from "../proof/certificates.js";
import { ConfirmedLp } from "./confirmed-lp.js";

/** So that presolve does not lean on the tolerance either. */
const PRESOLVE_TOLERANCE = 1e-10;
/** An LP that costs this many passes over the problem is cheaper from the last basis than from presolve. */
const WARM_PASSES = 150;
/** An LP of more rows is presolved in full once it has cost about as much as that would, which often leaves few. */
const FEW_ROWS = 2000;
const PASSES_BEFORE_PRESOLVE = 40;
const WORTH_STARTING_AGAIN = 0.7;

type Outcome = Float64Array | "infeasible" | "unknown";

/** The problem's bounds with each variable that `isFixed` picks held at its value. */
export function fixing(problem: Problem, values: Float64Array, isFixed: (variable: number) => boolean): Box {
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  for (let j = 0; j < problem.variableCount; j++) {
    if (!isFixed(j)) continue;
    const value = clamp(problem.isInteger[j] ? Math.round(values[j]) : values[j], lower[j], upper[j]);
    lower[j] = value;
    upper[j] = value;
  }
  return { lower, upper };
}

export class Completion {
  private warm: ConfirmedLp | undefined;
  private cold: ConfirmedLp | undefined;
  private coldScope: Scope | undefined;
  private earlierWork = 0;
  /** What the last completion of each kind cost. */
  private coldWork = 0;
  private warmWork = 0;
  private warmCount = 0;

  constructor(private readonly problem: Problem) {}

  get work(): number {
    return this.earlierWork + (this.warm?.work ?? 0) + (this.cold?.work ?? 0);
  }

  /** The best point with the integers of `values` that meets the rows exactly. */
  *complete(values: Float64Array): Pausing<Outcome> {
    const { problem } = this;
    const box = fixing(problem, values, (j) => problem.isInteger[j] === 1);
    const before = this.work;
    if (this.coldWork > WARM_PASSES * sizeOf(problem) && this.warmWork < this.coldWork) {
      this.warm ??= new ConfirmedLp(problem);
      const outcome = yield* solveIn(this.warm, box);
      // The first solve is no warmer than any other.
      if (this.warmCount++ > 0) this.warmWork += (this.work - before - this.warmWork) / 3;
      return outcome;
    }
    const restricted = restrict(problem, box.lower, box.upper, PRESOLVE_TOLERANCE);
    this.earlierWork += restricted?.work ?? 4 * sizeOf(problem);
    if (!restricted || restricted.hasRay) return restricted ? "unknown" : "infeasible";
    const outcome = yield* this.solveCold(restricted, values, restricted.problem.rowCount > FEW_ROWS);
    this.dropCold();
    if (outcome !== "infeasible") this.coldWork = this.work - before;
    return outcome;
  }

  private dropCold(): void {
    this.earlierWork += this.cold?.work ?? 0;
    this.cold = undefined;
    this.coldScope?.end();
  }

  private *solveCold(part: Presolved, values: Float64Array, mayPresolve: boolean): Pausing<Outcome> {
    const { problem } = part;
    const start = pointWithin(part, values);
    this.dropCold();
    this.coldScope = Scope.inner();
    const lp = this.coldScope.run(() => new ConfirmedLp(problem));
    this.cold = lp;
    lp.simplex.startAt(start);
    const solving = solveIn(lp, problem);
    let slice = solving.next();
    for (let isDue = mayPresolve; !slice.done; slice = solving.next()) {
      yield;
      if (!isDue || lp.work < PASSES_BEFORE_PRESOLVE * sizeOf(problem)) continue;
      isDue = false;
      const smaller = yield* presolve(problem, PRESOLVE_TOLERANCE);
      this.earlierWork += smaller?.work ?? 0;
      if (!smaller || smaller.hasRay || smaller.problem.rowCount > WORTH_STARTING_AGAIN * problem.rowCount) continue;
      slice = { done: true, value: yield* this.solveCold(smaller, start, false) };
      break;
    }
    return typeof slice.value === "string" ? slice.value : postsolve(part.undo, slice.value);
  }
}

function* solveIn(lp: ConfirmedLp, box: Box): Pausing<Outcome> {
  const verdict = yield* lp.solve(box, Infinity, true);
  return verdict === "solved" ? lp.values.slice() : verdict === "infeasible" ? verdict : "unknown";
}
