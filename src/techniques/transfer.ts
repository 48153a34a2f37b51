// Seeks a first solution by walks whose violated rows take weight from their neighbours.
import { scoped } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import type { Context } from "./context.js";
import { hasContinuous, hasIntegers, submitOrRepair } from "./shared/points.js";
import { ATTEMPTS, attemptPatience, satisfy } from "./shared/satisfying.js";
import type { Technique } from "./technique.js";

const NAME = "transfer";

export const transfer: Technique = {
  name: NAME,
  family: "any",
  problem: "presolved",
  passes: 1,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    // Where an LP has a part to play, dives and the tree make better use of a long wait.
    return { task: episodes(context), isCumulative: () => !hasContinuous(context.problem) };
  },
};

/** Each kind of attempt is tried in turn. After that, every other episode is a long one of the kind that came nearest. */
function* episodes(context: Context): Task {
  const { problem, random } = context;
  const isWanted = (): boolean => !context.hasSolution;
  const misses = ATTEMPTS.map(() => Infinity);
  for (let episode = 0, turn = context.lane, length = 1; isWanted(); episode++, yield) {
    const isLong = episode >= ATTEMPTS.length && (episode - ATTEMPTS.length) % 2 === 0;
    const kind = isLong ? misses.indexOf(Math.min(...misses)) : turn++ % ATTEMPTS.length;
    if (isLong) length += 3;
    const guide = episode >= ATTEMPTS.length && random.below(3) === 0 ? context.relaxation?.values : undefined;
    const start = guide ?? new Float64Array(problem.variableCount);
    const patience = attemptPatience(context) * (isLong ? length : Math.sqrt(length));
    const { values, violatedRows } = yield* scoped(
      satisfy(context, problem, start, ATTEMPTS[kind], patience, isWanted),
    );
    // One that has failed at length is worth less than its miss says.
    misses[kind] = violatedRows + (isLong ? 1 : random.float());
    if (violatedRows === 0) submitOrRepair(context, values, NAME);
    else context.noteNearMiss(violatedRows, () => values);
  }
}
