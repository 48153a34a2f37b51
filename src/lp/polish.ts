// With the integers fixed, the best values of the continuous variables are one LP away.
import type { LpContext } from "./context.js";
import type { Task } from "./job.js";
import { fixing, solveSubproblem, submitOrMend, usualSeconds } from "./subproblem.js";

const WORTHWHILE_GAIN = 1e-3;

/** Returns whether the integers of `values` could be completed to a solution. */
export function* complete(context: LpContext, values: Float64Array, technique: string, seconds: number): Task<boolean> {
  const { problem } = context;
  if (!problem.isInteger.includes(0)) return submitOrMend(context, values, technique);
  const bounds = fixing(problem, values, (j) => problem.isInteger[j] === 1);
  let answer = yield* solveSubproblem(context, { problem, ...bounds, method: "simplex", seconds });
  // With no solution at stake yet, an LP on which simplex crawls is worth a longer try by another method.
  if (answer.status === "limit" && !context.best) {
    answer = yield* solveSubproblem(context, { problem, ...bounds, method: "ipm", seconds: 4 * seconds });
  }
  if (answer.status === "optimal" && answer.values) return submitOrMend(context, answer.values, technique);
  return false;
}

export class Polisher {
  /** Whether the last polish gained enough to hurry with the next. */
  hasPaid = false;
  private lastSeen: Float64Array | undefined;
  private lastPolished: Float64Array | undefined;
  private patience = 2;

  constructor(private readonly context: LpContext) {}

  hasWork(): boolean {
    const point = this.context.best ?? this.context.nearMiss;
    return point !== undefined && point.values !== this.lastSeen;
  }

  *run(): Task {
    const { context } = this;
    for (;;) {
      const values = (context.best ?? context.nearMiss)?.values;
      if (values && this.hasNewIntegers(values)) {
        this.lastPolished = values;
        const began = context.seconds;
        const before = context.best?.objective ?? Infinity;
        const seconds = this.patience * usualSeconds(context);
        const isDone = yield* complete(context, values, "polish", seconds);
        if (!isDone && context.seconds - began >= seconds) this.patience *= 2;
        this.hasPaid = before - (context.best?.objective ?? Infinity) > WORTHWHILE_GAIN * Math.abs(before);
      }
      this.lastSeen = values;
      yield;
    }
  }

  private hasNewIntegers(values: Float64Array): boolean {
    const { isInteger } = this.context.problem;
    return this.lastPolished?.some((value, j) => isInteger[j] && value !== values[j]) ?? true;
  }
}
