// Branch and bound on the whole problem, seeded with the incumbent: the source of proofs. HiGHS cannot be paused,
// so each attempt starts afresh with three times as long.
import { sizeOf } from "../model/problem.js";
import type { LpContext } from "./context.js";
import { ask, type Task } from "./job.js";
import { submitOrMend } from "./subproblem.js";

export function* solveWhole(context: LpContext): Task {
  const { problem } = context;
  const onSolution = (values: Float64Array): void => void submitOrMend(context, values, "branch and bound");
  for (let seconds = 1 + sizeOf(problem) * 2e-5; ; seconds *= 3) {
    const job = {
      method: "mip",
      seconds: Math.min(seconds, context.secondsLeft),
      seed: context.random.below(1e6),
    } as const;
    // HiGHS divides its gap by the incumbent alone, which is never more than what ours is divided by.
    const answer = yield* ask({ ...job, problem, start: context.best?.values, gap: context.mipGap }, onSolution);
    if (answer.values && answer.status === "optimal") context.submitOptimum(answer.values, "branch and bound");
    if (answer.values) onSolution(answer.values);
    context.raiseBound(answer.bound);
    if (answer.status === "infeasible" && !context.best) context.prove("infeasible");
    if (answer.status === "unbounded" || answer.status === "noOptimum")
      return yield* tellUnboundedFromInfeasible(context);
    if (answer.status === "optimal" || answer.status === "infeasible") return;
    yield;
  }
}

/** With no finite optimum, any solution at all means that the problem is unbounded. */
function* tellUnboundedFromInfeasible(context: LpContext): Task {
  const { problem } = context;
  const job = { seconds: context.secondsLeft, seed: 0 };
  if (!context.best) {
    const anySolution = { ...problem, cost: new Float64Array(problem.variableCount) };
    const answer = yield* ask({ ...job, problem: anySolution, method: "mip" });
    if (answer.values) submitOrMend(context, answer.values, "branch and bound");
    if (answer.status === "infeasible") return context.prove("infeasible");
  }
  // A ray of the relaxation is a ray of the problem too, because its data are rational.
  const relaxed = yield* ask({ ...job, problem, method: "simplex" });
  if (relaxed.status === "unbounded") context.prove("unbounded");
}
