// The large neighbourhoods in turn, solved by HiGHS. A round costs more than one of our own, and can be larger.
import type { Task } from "../lp/highs/job.js";
import type { Context } from "./context.js";
import { NEIGHBORHOODS } from "./neighborhoods/all.js";
import { NeighborhoodSearch } from "./shared/large-neighborhoods.js";
import { hasIntegers } from "./shared/points.js";
import type { Technique } from "./technique.js";

export const highsNeighborhoods: Technique = {
  name: "highs neighbourhoods",
  family: "lp",
  problem: "presolved",
  needsHighs: true,
  passes: 150,
  start: (context) =>
    hasIntegers(context.problem) ? { task: rounds(context), isReady: () => context.hasSolution } : undefined,
};

function* rounds(context: Context): Task {
  const searches = NEIGHBORHOODS.map((neighborhood) => new NeighborhoodSearch(context, neighborhood, "highs"));
  for (let round = context.lane >> 1; ; round++, yield) yield* searches[round % searches.length].round();
}
