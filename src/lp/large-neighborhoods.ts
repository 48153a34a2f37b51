// Adaptive large-neighbourhood search: HiGHS solves the problem with most integers held at the incumbent's values.
import { clamp, integerCount, type Problem } from "../model/problem.js";
import { confineContinuous } from "./confine.js";
import type { LpContext } from "./context.js";
import type { LpAnswer, Task } from "./job.js";
import type { Neighborhood } from "./neighborhoods.js";
import { solveSubproblem, submitOrMend, usualSeconds } from "./subproblem.js";

const FIRST_FREE_INTEGERS = 400;
/** This many continuous variables are always left free, and more as the share grows. */
const FREE_CONTINUOUS = 2000;
/** A call's time, as a part of the usual. Many short calls beat a few long ones until they stop paying. */
const LEAST_PATIENCE = 0.18;
const MOST_PATIENCE = 1.5;

/** The share of the integers to free. It grows while HiGHS finishes in good time and shrinks when it does not. */
export class AdaptiveShare {
  value: number;
  private rounds = 0;

  constructor(problem: Problem) {
    this.value = Math.min(0.2, FIRST_FREE_INTEGERS / (integerCount(problem) + 1));
  }

  update(answer: Pick<LpAnswer, "status" | "seconds">, allowedSeconds: number): void {
    const isFinished = answer.status !== "limit" && answer.status !== "failed";
    const used = answer.seconds / allowedSeconds;
    const pace = 0.4 + 0.6 / Math.sqrt(++this.rounds);
    const change = isFinished
      ? Math.min(2.2, Math.max(0, 0.55 * Math.log(0.6 / used)))
      : answer.status === "failed"
        ? -1.2
        : -0.7;
    // In odds, so that the share slows down near 1 as it does near 0.
    const odds = (this.value / (1 - this.value)) * Math.exp(pace * change);
    this.value = Math.min(0.99, odds / (1 + odds));
  }
}

/** A neighbourhood's first share is the one that another came to last, which `pioneer` keeps. */
export function* searchNeighborhoods(context: LpContext, neighborhood: Neighborhood, pioneer: AdaptiveShare): Task {
  const { problem } = context;
  const continuousCount = problem.variableCount - integerCount(problem);
  const share = new AdaptiveShare(problem);
  share.value = pioneer.value;
  const onSolution = (values: Float64Array): void => void submitOrMend(context, values, neighborhood.name);
  let patience = LEAST_PATIENCE;
  while (problem.isInteger.includes(1)) {
    const { best } = context;
    if (best) {
      const start = best.values;
      const seconds = patience * usualSeconds(context);
      const bounds = neighborhood.bounds(context, start, share.value);
      confineContinuous(context, problem, bounds, start, FREE_CONTINUOUS + 3 * share.value * continuousCount);
      const job = { method: "mip", seconds, start, gap: 1e-5 } as const;
      share.update(yield* solveSubproblem(context, { problem, ...bounds, ...job, onSolution }), seconds);
      pioneer.value = share.value;
      const hasPaid = (context.best?.objective ?? Infinity) < best.objective - 1e-5 * Math.abs(best.objective);
      patience = clamp(patience * (hasPaid ? 0.6 : 1.2), LEAST_PATIENCE, MOST_PATIENCE);
    }
    yield;
  }
}
