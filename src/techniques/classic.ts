// The classic search as a technique. It stays on the user's problem, because presolve now and then takes away the very
// moves that lead to a first solution.
import type { Task } from "../lp/highs/job.js";
import { ClassicSearch } from "../search/classic/classic-search.js";
import type { Context } from "./context.js";
import { followSearch } from "./shared/follow-search.js";
import type { Technique } from "./technique.js";

export const classic: Technique = {
  name: "classic",
  family: "walk",
  problem: "given",
  seeksBriefly: true,
  passes: 15,
  start: (context) => ({ task: searchClassically(context) }),
};

function* searchClassically(context: Context): Task {
  const { problem, warmStart, hooks } = context;
  const randomSeed = context.random.below(2 ** 31 - 1);
  const settings = { ...context.settings, randomSeed, feasTolerance: context.tolerance };
  yield* followSearch(context, new ClassicSearch(problem, settings, { warmStart, hooks }), "classic");
}
