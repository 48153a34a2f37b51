// Takes the starts that propagation and the LP heuristics leave: a short search mends each, and a short
// descent by chains shows what it is worth. The solutions that do not beat the incumbent feed crossover.
import type { Task } from "../../lp/job.js";
import { ChainSearch } from "../../search/chain/chain-search.js";
import { JumpSearch } from "../../search/jump/jump-search.js";
import { Point } from "../../search/point.js";
import type { Walk } from "../../search/walk.js";
import type { Arena, Start } from "./arena.js";
import { drawJumpStyle, drawRepairStyle, WalkDriver } from "./walks.js";

export function* mendStarts(arena: Arena): Task {
  const point = new Point(arena.problem, arena.tolerance);
  for (;;) {
    // A start stays in the list while it is being mended, which is what gives this technique its turns.
    const start = arena.starts.at(-1);
    if (start) yield* mend(arena, point, start);
    arena.starts = arena.starts.filter((waiting) => waiting !== start);
    yield;
  }
}

function* mend(arena: Arena, point: Point, { values, technique }: Start): Task {
  const { random } = arena;
  point.load(values);
  const isPromising =
    technique !== "propagation" && point.objective < arena.objective - 0.02 * Math.abs(arena.objective);
  const patience = (1e6 + 10 * arena.size) * (isPromising ? 5 : 1);
  arena.count(4 * arena.size, 0);
  const byChains = (): Walk =>
    new ChainSearch(point, random, { horizon: patience, firstAcceptance: 0, ...drawRepairStyle(arena) });
  const byJumps = (): Walk =>
    new JumpSearch(point, random, { ...drawJumpStyle(arena, "oscillate", false), firstObjectiveWeight: 0.1 }, Infinity);
  if (point.bestViolated > 0) {
    const driver = new WalkDriver(arena, random.float() < 0.6 ? byChains() : byJumps(), technique);
    while (point.bestViolated > 0 && driver.stalled < patience) yield* driver.slice();
  }
  if (point.bestViolated > 0) return;
  if (point.bestObjective < arena.objective) arena.submit(point.best.values, technique);
  if (point.bestObjective <= arena.objective) return;
  point.load(point.best.values.slice());
  const driver = new WalkDriver(arena, byChains(), technique);
  // It goes on only while it is catching up fast enough to pass the incumbent soon.
  for (
    let gain = Infinity;
    point.bestObjective > arena.objective && point.bestObjective - 10 * gain < arena.objective;
  ) {
    const before = point.bestObjective;
    yield* driver.slice();
    gain = before - point.bestObjective;
  }
  arena.submit(point.best.values, technique);
}
