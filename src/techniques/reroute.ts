// Episodes of rip-up and reroute, for a problem that holds a flow network.
import { kernel, scoped } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { Point } from "../search/point.js";
import { findNetwork, type Network } from "../search/reroute/network.js";
import { RerouteSearch, type RerouteStyle } from "../search/reroute/reroute-search.js";
import type { Context } from "./context.js";
import { countingPasses, forkRandom } from "./shared/effort.js";
import { luby } from "./shared/luby.js";
import { hasIntegers } from "./shared/points.js";
import { isBehind, patienceOf, WalkDriver } from "./shared/walks.js";
import type { Technique } from "./technique.js";

const NAME = "reroute";
const HEATS = [0.1, 0.3, 1];
const TOLLS = [3, 0.5, 30];
/** Much that looks like a network is ruled by its other rows. This many episodes in vain show that. */
const TRIAL_EPISODES = 3;

type Stage = "opening" | "seeking" | "improving";

export const reroute: Technique = {
  name: NAME,
  family: "walk",
  problem: "presolved",
  passes: 2,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    let stage: Stage = "opening";
    const enter = (next: Stage): void => {
      stage = next;
    };
    // Presolve may substitute a network's rows away, but it may also lay bare costs that the user's rows define.
    function* onEitherProblem(): Task {
      for (const searched of new Set([context.given, context])) yield* scoped(episodes(searched, enter));
    }
    return { task: onEitherProblem(), isUrgent: () => stage === "opening", isCumulative: () => stage === "seeking" };
  },
};

function* episodes(context: Context, enter: (stage: Stage) => void): Task {
  enter("opening");
  const network = yield* countingPasses(context, findNetwork(context.problem));
  if (!network) return;
  const point = kernel(Point, context.problem, context.tolerance);
  for (let episode = 0, farMisses = 0; farMisses < TRIAL_EPISODES; episode++) {
    yield* scoped(routeFromNothing(context, point, network, styleOf(context, episode)));
    if (context.hasSolution) break;
    farMisses = isNear(context, point) ? 0 : farMisses + 1;
    enter("seeking");
  }
  enter("improving");
  let hasWorked = point.bestViolated === 0;
  for (let episode = 0; context.best && (hasWorked || episode < TRIAL_EPISODES); episode++) {
    point.load(context.best.values);
    const hasGained = yield* scoped(anneal(context, point, network, styleOf(context, episode)));
    hasWorked ||= hasGained;
  }
}

function styleOf(context: Context, episode: number): RerouteStyle {
  return {
    horizon: 2 * patienceOf(context) * luby(episode),
    heat: HEATS[episode % HEATS.length],
    toll: TOLLS[episode % TOLLS.length],
  };
}

/** Whether there is no solution yet, and the walk is about as near to one as any other. */
function isNear({ hasSolution, nearMiss }: Context, point: Point): boolean {
  return !hasSolution && point.bestViolated <= 2 * (nearMiss?.violatedRows ?? 0);
}

function* routeFromNothing(context: Context, point: Point, network: Network, style: RerouteStyle): Task {
  point.load(new Float64Array(context.problem.variableCount));
  const driver = new WalkDriver(context, kernel(RerouteSearch, point, network, forkRandom(context), style), NAME);
  const patience = (): number => style.horizon / (isNear(context, point) ? 1 : 10);
  do yield* driver.slice();
  while (point.bestViolated > 0 && driver.stalled < patience());
}

/** Returns whether it beat the incumbent. */
function* anneal(context: Context, point: Point, network: Network, style: RerouteStyle): Task<boolean> {
  const search = kernel(RerouteSearch, point, network, forkRandom(context), style);
  const driver = new WalkDriver(context, search, NAME);
  const end = point.work + style.horizon;
  let hasGained = false;
  while ((point.work < end || driver.stalled < style.horizon / 10) && !driver.isRefused) {
    const { best } = context;
    if (best && isBehind(point, context)) search.moveTo(best.values);
    const before = point.bestObjective;
    yield* driver.slice();
    hasGained ||= point.bestObjective < before;
  }
  return hasGained;
}
