// A wide covering or partitioning model mostly has a very good solution among the few columns a row that the relaxation
// prices best. This searches such a core, by turns with jumps and with branch and bound, and picks it anew each time.
import { fixing } from "../lp/completion.js";
import { pickCore } from "../lp/first-order/core.js";
import type { Task } from "../lp/highs/job.js";
import { integerCount } from "../model/problem.js";
import { restrict } from "../presolve/presolve.js";
import { cutoffBelow } from "../search/objective.js";
import type { Context } from "./context.js";
import { usualSeconds } from "./shared/effort.js";
import { submitOrRepair } from "./shared/points.js";
import { solveSubMip } from "./shared/sub-mip.js";
import { jumpEpisodes } from "./shared/walks.js";
import type { Technique } from "./technique.js";

const NAME = "core";
/** With fewer integers a row, a core would be most of the model. */
const LEAST_WIDTH = 3;
const COLUMNS_PER_ROW = [5, 2, 10, 4, 20, 8];

export const core: Technique = {
  name: NAME,
  family: "any",
  problem: "presolved",
  passes: 20,
  start: (context) =>
    integerCount(context.problem) > LEAST_WIDTH * context.problem.rowCount
      ? { task: rounds(context), isReady: () => context.relaxation !== undefined }
      : undefined,
};

function* rounds(context: Context): Task {
  const { problem, random } = context;
  for (let round = context.lane % 2; context.relaxation; round++, yield) {
    const { values, reducedCosts } = context.relaxation;
    const prices = reducedCosts.map((price) => price * (0.7 + 0.6 * random.float()));
    const isInCore = pickCore(problem, values, prices, COLUMNS_PER_ROW[round % COLUMNS_PER_ROW.length]);
    const incumbent = context.best?.values ?? problem.lower;
    const box = fixing(
      problem,
      problem.lower,
      (j) => !isInCore[j] && incumbent[j] === problem.lower[j] && incumbent[j] > -Infinity,
    );
    const seconds = usualSeconds(context);
    context.count(5 * context.size, 1);
    if (round % 2 === 1) {
      const target = context.hasSolution ? cutoffBelow(problem, context.objective) : Infinity;
      const onSolution = (found: Float64Array): boolean => submitOrRepair(context, found, NAME);
      yield* solveSubMip(context, { problem, ...box, solver: "own", seconds, target, onSolution });
    } else {
      const restricted = restrict(problem, box.lower, box.upper, context.tolerance);
      if (restricted && restricted.problem.variableCount > 0) yield* walk(context.reduced(restricted), seconds);
    }
  }
}

/** Goes on until it has not improved for so many seconds of its own work. */
function* walk(context: Context, seconds: number): Task {
  const episodes = jumpEpisodes(context, context.hasSolution ? ["seesaw", "press"] : ["press"], NAME);
  for (let stalled = 0; stalled < seconds; yield) {
    const [began, before] = [context.seconds, context.objective];
    episodes.next();
    stalled = context.objective < before ? 0 : stalled + context.seconds - began;
  }
}
