// When equalities on continuous variables keep a first solution out of reach, substituting far more of them helps.
// The denser problem is worse for improving a solution, so it serves only to find one, by jumps.
import type { Task } from "../lp/highs/job.js";
import { presolve } from "../presolve/presolve.js";
import type { Context } from "./context.js";
import { countingPasses } from "./shared/effort.js";
import { hasContinuous } from "./shared/points.js";
import { jumpEpisodes } from "./shared/walks.js";
import type { Technique } from "./technique.js";

const MOST_FILL = 30;
/** Of the variables; with fewer removed, this would be the same search as the others. */
const LEAST_REMOVED_SHARE = 0.1;

export const substitution: Technique = {
  name: "substitution",
  family: "walk",
  problem: "presolved",
  passes: 100,
  start: (context) =>
    hasContinuous(context.problem)
      ? { task: searchSubstituted(context), isReady: () => !context.hasSolution }
      : undefined,
};

function* searchSubstituted(context: Context): Task {
  const { given } = context;
  const presolved = yield* countingPasses(given, presolve(given.problem, given.tolerance, MOST_FILL));
  const mostVariables = (1 - LEAST_REMOVED_SHARE) * context.problem.variableCount;
  if (!presolved || presolved.problem.variableCount > mostVariables) return;
  yield* jumpEpisodes(given.reduced(presolved), ["oscillate"], "substitution");
}
