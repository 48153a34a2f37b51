// Compound moves: each move is followed by one that repairs a row that it broke. This covers swaps in exactly-one rows,
// a switch with its flow, and rerouted paths. Chains first seek a solution under row weights, and then anneal.
import type { Task } from "../lp/highs/job.js";
import { ChainSearch } from "../search/chain/chain-search.js";
import { Tactics } from "../search/chain/tactics.js";
import { Point } from "../search/point.js";
import type { Context } from "./context.js";
import { luby } from "./shared/luby.js";
import { firstPoint } from "./shared/points.js";
import { drawRepairStyle, isBehind, patienceOf, WalkDriver } from "./shared/walks.js";
import type { Technique } from "./technique.js";

/** The first episode is nearly a descent, which is all that a large problem has time for. */
const FIRST_ACCEPTANCES = [0.01, 0.05, 0.15, 0.02, 0.3];

export const chain: Technique = {
  name: "chain",
  family: "walk",
  problem: "latest",
  passes: 1,
  start: (context) => ({ task: chainEpisodes(context) }),
};

function* chainEpisodes(context: Context): Task {
  const point = new Point(context.problem, context.tolerance);
  const tactics = new Tactics();
  let annealings = 0;
  for (let episode = 0; ; episode++) {
    const hasSolution = context.hasSolution;
    point.load(context.best?.values ?? firstPoint(context, episode));
    const horizon = patienceOf(context) * (hasSolution ? 2 * luby(annealings) : 10 * luby(episode));
    const firstAcceptance = hasSolution ? FIRST_ACCEPTANCES[annealings++ % FIRST_ACCEPTANCES.length] : 0;
    const driver = new WalkDriver(
      context,
      new ChainSearch(point, context.random, { horizon, firstAcceptance, ...drawRepairStyle(context) }, tactics),
      "chain",
    );
    context.count(3 * context.size, 0);
    const end = point.work + horizon;
    while (
      ((point.work < end && hasSolution) || driver.stalled < horizon / (hasSolution ? 10 : 1)) &&
      !driver.isRefused
    ) {
      if (!hasSolution && context.hasSolution) break;
      const { best } = context;
      if (best && isBehind(point, context)) point.load(best.values);
      yield* driver.slice();
    }
  }
}
