// Adaptive large-neighbourhood search: HiGHS solves the problem with most integers held at the incumbent's values.
import type { LpContext } from "./context.js";
import type { LpAnswer, Task } from "./job.js";
import type { Neighborhood } from "./neighborhoods.js";
import { solveSubproblem, submitOrMend, usualSeconds } from "./subproblem.js";

/** The share of the integers to free. It grows while HiGHS finishes in good time and shrinks when it does not. */
export class AdaptiveShare {
  value: number;
  private rounds = 0;

  constructor(integerCount: number) {
    this.value = Math.min(0.3, Number(globalThis.process?.env.S0 ?? 1000) / (integerCount + 1));
  }

  update(answer: Pick<LpAnswer, "status" | "seconds">, allowedSeconds: number): void {
    const isFinished = answer.status !== "limit" && answer.status !== "failed";
    const used = answer.seconds / allowedSeconds;
    const pace = 0.25 + 0.75 / Math.sqrt(++this.rounds);
    const change = isFinished ? (used < 0.1 ? 0.7 : used < 0.4 ? 0.35 : 0) : answer.status === "failed" ? -1.2 : -0.7;
    // In odds, so that the share slows down near 1 as it does near 0.
    const odds = (this.value / (1 - this.value)) * Math.exp(pace * change);
    this.value = Math.min(0.99, odds / (1 + odds));
  }
}

export function* searchNeighborhoods(context: LpContext, neighborhood: Neighborhood): Task {
  const { problem } = context;
  const integerCount = problem.isInteger.reduce((count, flag) => count + flag, 0);
  const share = new AdaptiveShare(integerCount);
  const onSolution = (values: Float64Array): void => void submitOrMend(context, values, neighborhood.name);
  while (integerCount > 0) {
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
      if (globalThis.process?.env.LOG)
        console.log(
          context.seconds.toFixed(2),
          neighborhood.name,
          share.value.toFixed(3),
          answer.status,
          answer.seconds.toFixed(2),
          context.best?.objective,
        );
      share.update(answer, seconds);
    }
    yield;
  }
}
