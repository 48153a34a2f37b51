// Adaptive large-neighbourhood search: HiGHS solves the problem with most integers held at the incumbent's values.
import { integerCount, type Problem } from "../model/problem.js";
import type { LpContext } from "./context.js";
import type { LpAnswer, Task } from "./job.js";
import type { Neighborhood } from "./neighborhoods.js";
import { solveSubproblem, submitOrMend, usualSeconds } from "./subproblem.js";

const FIRST_FREE_INTEGERS = 400;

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
  const share = new AdaptiveShare(problem);
  share.value = pioneer.value;
  const onSolution = (values: Float64Array): void => void submitOrMend(context, values, neighborhood.name);
  while (problem.isInteger.includes(1)) {
    const start = context.best?.values;
    if (start) {
      const seconds = usualSeconds(context);
      const bounds = neighborhood.bounds(context, start, share.value);
      const answer = yield* solveSubproblem(context, {
        problem,
        ...bounds,
        method: "mip",
        seconds,
        start,
        gap: 1e-5,
        onSolution,
      });
      share.update(answer, seconds);
      pioneer.value = share.value;
    }
    yield;
  }
}
