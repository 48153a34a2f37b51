// HiGHS on the whole problem, seeded with the incumbent. It cannot be paused, so an attempt goes on for as long as it
// looks set to finish, and the next starts afresh with three times as long.
import { ask, type LpAnswer, type Task } from "../lp/highs/job.js";
import { suitsHighs } from "../proof/scaling.js";
import type { Context } from "./context.js";
import { usualSeconds } from "./shared/effort.js";
import { solveLp } from "./shared/exact.js";
import { complete, hasIntegers, submitOrRepair } from "./shared/points.js";
import type { Technique } from "./technique.js";

const NAME = "highs";
/** HiGHS's optimum leans on its tolerances. One that is within this share of an exact solution confirms it. */
const LEANING = 1e-7;

export const highs: Technique = {
  name: NAME,
  family: "lp",
  problem: "presolved",
  isSingle: true,
  needsHighs: true,
  passes: 1200,
  start(context) {
    return { task: hasIntegers(context.problem) ? solveMip(context) : solveByInteriorPoint(context) };
  },
};

function* solveMip(context: Context): Task {
  const { problem } = context;
  const onSolution = (values: Float64Array): void => void submitOrRepair(context, values, NAME);
  for (let trial = 1 + context.size * 2e-5; ; trial *= 3, yield) {
    const seconds = Math.min(trial, context.secondsLeft);
    const seed = context.random.below(1e6);
    // HiGHS divides its gap by the incumbent alone, which is never more than what ours is divided by.
    const job = { problem, seconds, mostSeconds: context.secondsLeft, seed, gap: context.settings.mipGap };
    const answer = yield* ask({ ...job, method: "mip", start: context.best?.values }, onSolution);
    if (answer.values) onSolution(answer.values);
    context.claim({ kind: "bound", bound: answer.bound, evidence: "highs" });
    if (answer.status === "limit" || answer.status === "failed") continue;
    if (answer.status === "optimal") yield* confirmOptimum(context, answer);
    if (answer.status === "infeasible" && !context.hasSolution)
      context.claim({ kind: "bound", bound: Infinity, evidence: "highs" });
    if (!suitsHighs(problem)) context.claim({ kind: "unconfirmed" });
    return;
  }
}

function* confirmOptimum(context: Context, { values, bound }: LpAnswer): Task {
  if (values) yield* complete(context, values, NAME, 4 * usualSeconds(context));
  const objective = context.exactObjective;
  const isConfirmed = objective < Infinity && objective - bound <= LEANING * Math.abs(objective);
  if (isConfirmed) context.claim({ kind: "bound", bound: objective, evidence: "highs" });
}

/** For a heavy LP, HiGHS supplies only a basis. Our simplex goes on from it, and so the answer is checked. */
function* solveByInteriorPoint(context: Context): Task {
  const { problem } = context;
  const { basis } = yield* ask({ problem, method: "ipm", seconds: context.secondsLeft / 2, seed: 0 });
  if (basis) yield* solveLp(context, basis);
}
