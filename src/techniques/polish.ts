// Fixes the integers of the incumbent, or of the nearest miss, and solves for the continuous variables.
import { Completion } from "../lp/completion.js";
import type { Task } from "../lp/highs/job.js";
import { usualSeconds } from "./shared/effort.js";
import { complete, hasContinuous, hasIntegers } from "./shared/points.js";
import type { Technique } from "./technique.js";

/** The first incumbent is polished in a hurry, and so are the next while each gains this share. */
const LARGE_GAIN = 0.1;
/** So are those in this last share of the time, as one of them will be the answer. */
const LAST_SHARE = 0.03;

export const polish: Technique = {
  name: "polish",
  family: "lp",
  problem: "presolved",
  passes: 5,
  start(context) {
    // The incumbent may have been found without presolve, and then need not be a point of the presolved problem.
    const { given } = context;
    if (!hasContinuous(given.problem) || !hasIntegers(given.problem)) return undefined;
    const latestPoint = (): Float64Array | undefined => (given.best ?? context.nearMiss)?.values;
    let lastSeen: Float64Array | undefined;
    let promises = true;
    function* polishEach(): Task {
      const [ofIncumbents, ofNearMisses] = [given, context].map(({ problem }) => new Completion(problem));
      for (let patience = 2, values = latestPoint(); values; yield, values = latestPoint()) {
        const { best } = given;
        const seconds = patience * usualSeconds(context);
        const outcome = yield* best
          ? complete(given, values, "polish", seconds, ofIncumbents)
          : complete(context, values, "polish", seconds, ofNearMisses);
        if (best)
          promises = outcome === "solution" && given.objective < best.objective - LARGE_GAIN * Math.abs(best.objective);
        if (outcome === "unknown") patience *= 2;
        if (outcome === "infeasible" && best) given.acceptLeaning(best);
        lastSeen = values;
      }
    }
    const isReady = (): boolean => latestPoint() !== undefined && latestPoint() !== lastSeen && !given.isPolished;
    const isUrgent = (): boolean =>
      context.hasSolution && (promises || context.secondsLeft < LAST_SHARE * context.seconds);
    return { task: polishEach(), isReady, isUrgent };
  },
};
