// Runs the jump and chain searches as techniques: where each episode starts, in which style, and when it ends.
import type { Task } from "../../lp/job.js";
import { ChainSearch } from "../../search/chain/chain-search.js";
import { JumpSearch, type JumpStyle } from "../../search/jump/jump-search.js";
import { Point } from "../../search/point.js";
import type { Walk } from "../../search/walk.js";
import { SLICE_WORK } from "../lane.js";
import type { Arena } from "./arena.js";
import { luby } from "./luby.js";
import { firstPoint } from "./starts.js";

const E = (name: string, value: number): number => Number(globalThis.process?.env[name] ?? value);

/** The work that an episode may do without progress, before Luby's factor. */
function patienceOf(arena: Arena): number {
  return E("PAT", 10e6) + 60 * arena.size;
}

/** Drives one walk slice by slice, and passes on what it finds. */
export class WalkDriver {
  /** Work since the walk last found a point better than its own best. */
  stalled = 0;
  /** Set when the gate refused a solution: the walk's sums can no longer be trusted. */
  isRefused = false;
  private submitted = Infinity;

  constructor(
    private readonly arena: Arena,
    private readonly walk: Walk,
    private readonly technique: string,
  ) {}

  *slice(): Task {
    const { arena, walk } = this;
    const { point } = walk;
    const { bestObjective, bestViolated, work } = point;
    // Checking a solution costs a few passes over the problem, so a slice is many passes, in pieces.
    const end = work + (arena.objective < Infinity ? 12 * arena.size : 0);
    do {
      const [workBefore, stepsBefore] = [point.work, walk.steps];
      walk.run(SLICE_WORK, arena.meter.stepsLeft);
      arena.count(point.work - workBefore, walk.steps - stepsBefore);
      if (point.work < end && arena.meter.stepsLeft > 0) yield;
    } while (point.work < end && arena.meter.stepsLeft > 0);

    const hasProgressed = point.bestObjective < bestObjective || point.bestViolated < bestViolated;
    this.stalled = hasProgressed ? 0 : this.stalled + point.work - work;
    if (arena.objective === Infinity) arena.noteNearMiss(point.bestViolated, () => point.best.values.slice());
    if (point.bestObjective < Math.min(this.submitted, arena.objective)) {
      this.submitted = point.bestObjective;
      this.isRefused = !arena.submit(point.best.values, this.technique);
    }
    yield;
  }
}

export function drawJumpStyle(arena: Arena, objectiveRule: JumpStyle["objectiveRule"]): JumpStyle {
  const { random } = arena;
  const pick = <Item>(...items: Item[]): Item => items[random.below(items.length)];
  const isSeesaw = objectiveRule === "seesaw" && arena.objective < Infinity;
  return {
    objectiveRule,
    growth: E("GROWTH", isSeesaw ? pick(1, 1.0001, 1.001) : pick(1, 1.001, 1.01, 1.05)),
    flatPenalty: E("FLAT", pick(0, 0.2, 1)),
    sampleSize: E("SAMPLE", pick(5, 20, 100)),
    forcesMoves: E("FORCE", pick(0, 1)) > 0,
    firstObjectiveWeight: E("FOW", arena.objective < Infinity ? 0.1 : pick(0, 0, 0.1)),
    tabuTenure: E("TABU", pick(1, 2, 4)),
  };
}

export function* jumpEpisodes(arena: Arena, objectiveRule: JumpStyle["objectiveRule"]): Task {
  const point = new Point(arena.problem, arena.tolerance);
  for (let episode = 0; ; episode++) {
    point.load(arena.best?.values ?? firstPoint(arena, episode));
    const search = new JumpSearch(point, arena.random, drawJumpStyle(arena, objectiveRule), arena.objective);
    const driver = new WalkDriver(arena, search, objectiveRule === "seesaw" ? "seesaw" : "jump");
    arena.count(4 * arena.size, 0);
    const patience = patienceOf(arena) * luby(episode);
    while (driver.stalled < patience && !driver.isRefused) {
      const { best } = arena;
      if (best && isBehind(point, arena) && (driver.stalled > 0 || point.bestViolated > 0)) {
        search.moveTo(best.values, arena.objective);
        arena.count(4 * arena.size, 0);
      }
      yield* driver.slice();
    }
  }
}

export function* chainEpisodes(arena: Arena): Task {
  const point = new Point(arena.problem, arena.tolerance);
  for (let episode = 0; ; episode++) {
    const hasSolution = arena.objective < Infinity;
    point.load(
      arena.best?.values ?? (episode % 2 === 0 ? arena.nearMiss?.values : undefined) ?? firstPoint(arena, episode),
    );
    const horizon = patienceOf(arena) * luby(episode) * E("HOR", 2);
    const firstAcceptance = E("FA", [0.01, 0.1, 0.03, 0.3][episode % 4]);
    const driver = new WalkDriver(arena, new ChainSearch(point, arena.random, { horizon, firstAcceptance }), "chain");
    arena.count(3 * arena.size, 0);
    const end = point.work + horizon;
    while ((point.work < end || driver.stalled < horizon / (hasSolution ? 10 : 1)) && !driver.isRefused) {
      if (!hasSolution && arena.objective < Infinity) break;
      const { best } = arena;
      if (best && isBehind(point, arena)) point.load(best.values);
      yield* driver.slice();
    }
  }
}

const lastFollowed = new WeakMap<Point, number>();

/** True once for each incumbent that is better than anything the point has visited. */
function isBehind(point: Point, arena: Arena): boolean {
  const { objective } = arena;
  if (point.bestObjective <= objective + 1e-7 * Math.abs(objective) || lastFollowed.get(point) === objective)
    return false;
  lastFollowed.set(point, objective);
  return true;
}
