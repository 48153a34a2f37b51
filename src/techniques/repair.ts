// Takes the starts that other techniques leave: a short search repairs each, and a short descent by chains shows what
// it is worth. Its solutions bear the name of the start's maker. Those that do not beat the incumbent feed the pool.
import { kernel, scoped } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { ChainSearch } from "../search/chain/chain-search.js";
import { JumpSearch } from "../search/jump/jump-search.js";
import { Point } from "../search/point.js";
import type { Walk } from "../search/walk.js";
import type { Context, Start } from "./context.js";
import { forkRandom } from "./shared/effort.js";
import { drawJumpStyle, drawRepairStyle, WalkDriver } from "./shared/walks.js";
import type { Technique } from "./technique.js";

export const repair: Technique = {
  name: "repair",
  family: "any",
  problem: "latest",
  passes: 10,
  start: (context) => ({ task: repairStarts(context), isReady: () => context.starts.length > 0 }),
};

function* repairStarts(context: Context): Task {
  for (const { starts } = context; ; yield) {
    // A start stays in the list while it is being repaired, which is what keeps this technique ready.
    const start = starts.at(-1);
    if (start) yield* scoped(repairStart(context, start));
    if (start && starts.includes(start)) starts.splice(starts.indexOf(start), 1);
  }
}

function* repairStart(context: Context, { values, technique }: Start): Task {
  const point = kernel(Point, context.problem, context.tolerance);
  const random = forkRandom(context);
  point.load(values);
  const isPromising =
    technique !== "propagation" && point.objective < context.objective - 0.02 * Math.abs(context.objective);
  const patience = (1e6 + 10 * context.size) * (isPromising ? 5 : 1);
  context.count(4 * context.size, 0);
  const byChains = (): Walk =>
    kernel(ChainSearch, point, random, { horizon: patience, firstAcceptance: 0, ...drawRepairStyle(context) });
  const byJumps = (): Walk =>
    kernel(
      JumpSearch,
      point,
      random,
      { ...drawJumpStyle(context, "oscillate", false), firstObjectiveWeight: 0.1 },
      Infinity,
    );
  if (point.bestViolated > 0) {
    const driver = new WalkDriver(context, random.float() < 0.6 ? byChains() : byJumps(), technique);
    while (point.bestViolated > 0 && driver.stalled < patience) yield* driver.slice();
  }
  if (point.bestViolated > 0) return;
  if (point.bestObjective < context.objective) context.submit(point.best.values, technique);
  if (point.bestObjective <= context.objective) return;
  point.load(point.best.values.slice());
  const driver = new WalkDriver(context, byChains(), technique);
  // It goes on only while it is catching up fast enough to pass the incumbent soon.
  for (
    let gain = Infinity;
    point.bestObjective > context.objective && point.bestObjective - 10 * gain < context.objective;
  ) {
    const before = point.bestObjective;
    yield* driver.slice();
    gain = before - point.bestObjective;
  }
  context.submit(point.best.values, technique);
}
