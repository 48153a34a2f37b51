// Strategic oscillation by compound moves, around the incumbent.
import { kernel, scoped } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { RatchetSearch } from "../search/chain/ratchet-search.js";
import { Tactics } from "../search/chain/tactics.js";
import { Point } from "../search/point.js";
import type { Context } from "./context.js";
import { forkRandom } from "./shared/effort.js";
import { luby } from "./shared/luby.js";
import { drawRepairStyle, followWhile, patienceOf, WalkDriver } from "./shared/walks.js";
import type { Technique } from "./technique.js";

const NAME = "ratchet";

export const ratchet: Technique = {
  name: NAME,
  family: "walk",
  problem: "presolved",
  passes: 1.5,
  start: (context) => ({ task: episodes(context), isReady: () => context.hasSolution }),
};

function* episodes(context: Context): Task {
  const point = kernel(Point, context.problem, context.tolerance);
  const tactics = kernel(Tactics);
  for (let episode = 0; context.best; episode++) {
    point.load(context.best.values);
    yield* scoped(ratchetUntilStalled(context, point, tactics, luby(episode) * patienceOf(context)));
  }
}

function* ratchetUntilStalled(context: Context, point: Point, tactics: Tactics, patience: number): Task {
  const search = kernel(RatchetSearch, point, forkRandom(context), drawRepairStyle(context), tactics);
  const driver = new WalkDriver(context, search, NAME);
  yield* followWhile(context, search, driver, () => driver.stalled < patience);
}
