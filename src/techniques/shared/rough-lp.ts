import { kernel, Scope } from "../../kernels/scope.js";
import { FirstOrderLp } from "../../lp/first-order/first-order-lp.js";
import type { Task } from "../../lp/highs/job.js";
import { perProblem } from "../../model/per-problem.js";
import type { Context } from "../context.js";
import { countLp } from "./effort.js";

/** A lane's one first-order solve of the relaxation, which any of its techniques may take further. */
export const roughLpOf = perProblem((problem) => Scope.outermost().run(() => kernel(FirstOrderLp, problem)));

/** Goes on for this much work, or until the error is this small or the method stalls. */
export function* refineFor(context: Context, lp: FirstOrderLp, work: number, error: number): Task {
  for (const end = lp.work + work; lp.work < end && lp.error > error && !lp.isStalled; yield) {
    const before = lp.work;
    lp.run(5 * context.slice);
    countLp(context, lp.work - before);
  }
}
