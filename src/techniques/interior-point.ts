// Some LPs take any simplex minutes, and HiGHS's interior-point method seconds. It cannot be paused, so it is asked only
// for a first solution, and only once our simplex has run out of time on a rounding.
import { fixing } from "../lp/completion.js";
import { ask, type Task } from "../lp/highs/job.js";
import { sizeOf } from "../model/problem.js";
import { restrict } from "../presolve/presolve.js";
import { postsolve } from "../presolve/undo.js";
import type { Context } from "./context.js";
import { hasContinuous, hasIntegers, submitOrRepair } from "./shared/points.js";
import { HIGHS_SIZE_PER_SECOND } from "./shared/sub-mip.js";
import type { Technique } from "./technique.js";

const NAME = "interior point";
const SHARE_OF_TIME_LEFT = 0.6;

export const interiorPoint: Technique = {
  name: NAME,
  family: "lp",
  problem: "presolved",
  needsHighs: true,
  passes: 30,
  start(context) {
    if (!hasContinuous(context.problem) || !hasIntegers(context.problem)) return undefined;
    const isReady = (): boolean => !context.hasSolution && context.heavyStart !== undefined;
    return { task: completeEach(context), isReady, isUrgent: () => true };
  },
};

function* completeEach(context: Context): Task {
  const { problem } = context;
  for (; context.heavyStart; yield) {
    const { lower, upper } = fixing(problem, context.heavyStart.values, (j) => problem.isInteger[j] === 1);
    context.heavyStart = undefined;
    const part = restrict(problem, lower, upper, context.tolerance);
    context.count(part?.work ?? context.size, 1);
    const seconds = SHARE_OF_TIME_LEFT * Math.min(context.secondsLeft, 10 + context.seconds);
    if (!part || sizeOf(part.problem) > HIGHS_SIZE_PER_SECOND * seconds) continue;
    const { status, values } = yield* ask({ problem: part.problem, method: "ipm", seconds, seed: 0 });
    if (status === "optimal" && values) submitOrRepair(context, postsolve(part.undo, values), NAME);
    else if (status !== "infeasible") return;
  }
}
