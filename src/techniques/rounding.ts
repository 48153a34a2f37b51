// Rounds each new solution of the relaxation at once, and later again in other ways.
import { scoped } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import type { Context, Relaxation } from "./context.js";
import { complete, drawFractional, hasIntegers, secondsForRounding } from "./shared/points.js";
import { roundByLearning, roundByPropagation, roundUnresisted } from "./shared/roundings.js";
import { inRounds } from "./shared/rounds.js";
import type { Technique } from "./technique.js";

/** Rounding up from a low value tends to do better than to the nearest: leaving a variable unused is the riskier guess. */
const THRESHOLDS = [0.2, 0.04, 0.4, 0.1];

export const rounding: Technique = {
  name: "rounding",
  family: "lp",
  problem: "presolved",
  passes: 40,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    let rounded: Relaxation | undefined;
    function* round(count: number): Task {
      const { relaxation } = context;
      if (!relaxation) return;
      const isNew = relaxation !== rounded;
      const unresisted = isNew ? roundUnresisted(context, relaxation.values) : undefined;
      if (unresisted) yield* completeOrSuggest(context, unresisted);
      const guide = (!isNew && drawFractional(context)) || relaxation.values;
      const threshold = THRESHOLDS[(count + (context.lane >> 1)) % THRESHOLDS.length];
      const learns = isNew || context.random.float() < 0.5;
      if (!learns || !(yield* roundByLearning(context, guide, threshold, "rounding"))) {
        yield* completeOrSuggest(context, yield* scoped(roundByPropagation(context, guide, !isNew)));
      }
      rounded = relaxation;
    }
    const isReady = (): boolean => context.relaxation !== undefined;
    return { ...inRounds(round, isReady), isUrgent: () => context.relaxation !== rounded };
  },
};

function* completeOrSuggest(context: Context, values: Float64Array): Task {
  const outcome = yield* complete(context, values, "rounding", secondsForRounding(context, values));
  if (outcome !== "solution") context.suggestStart(values, "rounding");
}
