// Makes "better than the incumbent" a row, presolves, and seeks any solution of that. Where the objective is a count or a
// largest value, it gives a walk no slope to follow, but as a bound it narrows the whole problem.
import { scoped } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { inUsualShape } from "../model/problem.js";
import { type Presolved, pointWithin, restrict } from "../presolve/presolve.js";
import { postsolve } from "../presolve/undo.js";
import { cutoffBelow } from "../search/objective.js";
import type { Context } from "./context.js";
import { withCutoff } from "./shared/cutoff-row.js";
import { hasIntegers, submitOrRepair } from "./shared/points.js";
import { ATTEMPTS, attemptPatience, satisfy } from "./shared/satisfying.js";
import type { Technique } from "./technique.js";

const NAME = "squeeze";
/** How far below the incumbent it aims, as a share. That doubles with each success. */
const FIRST_STRIDE = 1e-3;
const LONGEST_STRIDE = 0.1;
/** It waits until the others have not gained this share of the objective for this share of the time. */
const NOTABLE_GAIN = 0.01;
const STALL_SHARE = 0.1;

export const squeeze: Technique = {
  name: NAME,
  family: "walk",
  problem: "presolved",
  passes: 1.5,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    let level = { objective: Infinity, since: 0 };
    const isReady = (): boolean => {
      const { objective, seconds } = context;
      if (objective + NOTABLE_GAIN * Math.abs(objective) < level.objective) level = { objective, since: seconds };
      return context.hasSolution && seconds - level.since >= STALL_SHARE * seconds;
    };
    const noteOwnGain = (): void => {
      level.objective = context.objective;
    };
    return { task: episodes(context, noteOwnGain), isReady };
  },
};

/** An attempt that succeeds is repeated. Otherwise the next kind follows, from the incumbent and from nothing in turn. */
function* episodes(context: Context, noteOwnGain: () => void): Task {
  const { problem } = context;
  let last: { target: number; part: Presolved | undefined } | undefined;
  for (let failures = 0, stride = FIRST_STRIDE; context.best; yield) {
    const { best, objective } = context;
    const cutoff = cutoffBelow(problem, objective);
    const target = Math.min(cutoff, objective - stride * Math.abs(objective));
    if (last?.target !== target) last = { target, part: squeezedTo(context, target) };
    const { part } = last;
    if (!part) {
      if (target === cutoff) return;
      stride /= 4;
      continue;
    }
    const start = failures % 2 === 0 ? pointWithin(part, best.values) : new Float64Array(part.problem.variableCount);
    const attempt = ATTEMPTS[(failures + 1 + context.lane) % ATTEMPTS.length];
    const patience = attemptPatience(context) * (1 + failures / ATTEMPTS.length);
    const isWanted = (): boolean => context.objective > target;
    const { values, violatedRows } = yield* scoped(satisfy(context, part.problem, start, attempt, patience, isWanted));
    const isSolution = violatedRows === 0 && submitOrRepair(context, postsolve(part.undo, values), NAME);
    if (isSolution) noteOwnGain();
    else failures++;
    stride = isSolution ? Math.min(LONGEST_STRIDE, 2 * stride) : Math.min(stride, FIRST_STRIDE);
  }
}

/** With no costs, and a row that holds them to the target. Undefined if presolve finds that nothing meets it. */
function squeezedTo(context: Context, target: number): Presolved | undefined {
  const { problem } = context;
  const costless = inUsualShape({
    ...withCutoff(problem, target),
    cost: new Float64Array(problem.variableCount),
    offset: 0,
  });
  const part = restrict(costless, problem.lower, problem.upper, context.tolerance, true);
  context.count(part?.work ?? 10 * context.size, 1);
  return part;
}
