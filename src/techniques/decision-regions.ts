// Large neighbourhoods that follow a recognised mechanism: a few routes, a window of time, a few bins.
import { fixing } from "../lp/completion.js";
import type { Task } from "../lp/highs/job.js";
import { MECHANISMS } from "../search/decisions/mechanisms.js";
import type { Context } from "./context.js";
import type { Neighborhood } from "./neighborhoods/freeing.js";
import { NeighborhoodSearch } from "./shared/large-neighborhoods.js";
import { hasIntegers } from "./shared/points.js";
import { structureOf } from "./shared/structure.js";
import type { Technique } from "./technique.js";

const NAME = "decision regions";

export const decisionRegions: Technique = {
  name: NAME,
  family: "lp",
  problem: "given",
  passes: 60,
  start: (context) =>
    hasIntegers(context.problem) ? { task: rounds(context), isReady: () => context.hasSolution } : undefined,
};

function* rounds(context: Context): Task {
  const { problem, random } = context;
  const structure = yield* structureOf(context);
  if (!structure) return;
  const searches = MECHANISMS.filter((mechanism) => mechanism.applies(structure)).map(({ region }) => {
    const bounds: Neighborhood["bounds"] = (_, incumbent, share) => {
      const isFixed = problem.isInteger.slice();
      for (const j of region(structure, incumbent, share, random)) isFixed[j] = 0;
      context.count(context.size, 0);
      return fixing(problem, incumbent, (j) => isFixed[j] === 1);
    };
    return new NeighborhoodSearch(context, { name: NAME, isReady: () => true, bounds }, "own");
  });
  for (let round = 0; ; round++, yield) yield* searches[round % searches.length].round();
}
