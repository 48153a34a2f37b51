// Compound moves: each move is followed by one that repairs a row that it broke. This covers swaps in exactly-one rows,
// a switch with its flow, and rerouted paths. Chains first seek a solution under row weights, and then anneal.
import { kernel, scoped } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { ChainSearch, type ChainStyle } from "../search/chain/chain-search.js";
import { Tactics } from "../search/chain/tactics.js";
import { Point } from "../search/point.js";
import type { Context, Relaxation } from "./context.js";
import { forkRandom } from "./shared/effort.js";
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
  seeksBriefly: true,
  passes: 1,
  start: (context) => ({ task: chainEpisodes(context) }),
};

function* chainEpisodes(context: Context): Task {
  const point = kernel(Point, context.problem, context.tolerance);
  const tactics = kernel(Tactics);
  let annealings = 0;
  for (let episode = 0; ; episode++) {
    const hasSolution = context.hasSolution;
    point.load(context.best?.values ?? firstPoint(context, episode));
    const horizon = patienceOf(context) * (hasSolution ? 2 * luby(annealings) : 10 * luby(episode));
    const firstAcceptance = hasSolution ? FIRST_ACCEPTANCES[annealings++ % FIRST_ACCEPTANCES.length] : 0;
    yield* scoped(chainEpisode(context, point, { horizon, firstAcceptance, ...drawRepairStyle(context) }, tactics));
  }
}

function* chainEpisode(context: Context, point: Point, style: ChainStyle, tactics: Tactics): Task {
  const search = kernel(ChainSearch, point, forkRandom(context), style, tactics);
  const driver = new WalkDriver(context, search, "chain");
  const end = point.work + style.horizon;
  const isAnnealing = (): boolean => point.work < end || driver.stalled < style.horizon / 10;
  const isSeeking = (): boolean => !context.hasSolution && driver.stalled < style.horizon;
  const goesOn = context.hasSolution ? isAnnealing : isSeeking;
  let pricedBy: Relaxation | undefined;
  context.count(3 * context.size, 0);
  while (goesOn() && !driver.isRefused) {
    const { best, relaxation } = context;
    if (best && relaxation && relaxation !== pricedBy) search.usePrices(relaxation.reducedCosts);
    pricedBy = relaxation;
    if (best && isBehind(point, context)) point.load(best.values);
    yield* driver.slice();
  }
}
