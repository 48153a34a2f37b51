// Runs the jump and chain searches as techniques: where each episode starts, in which style, and when it ends.
import type { Task } from "../../lp/job.js";
import { ChainSearch, type ChainStyle } from "../../search/chain/chain-search.js";
import { Tactics } from "../../search/chain/tactics.js";
import { JumpSearch, type JumpStyle } from "../../search/jump/jump-search.js";
import { Point } from "../../search/point.js";
import type { Walk } from "../../search/walk.js";
import type { Arena } from "./arena.js";
import { luby } from "./luby.js";
import { firstPoint } from "./starts.js";

/** The first episode is nearly a descent, which is all that a large problem has time for. */
const FIRST_ACCEPTANCES = [0.01, 0.05, 0.15, 0.02, 0.3];

/** The work that an episode may do without progress, before Luby's factor. */
function patienceOf(arena: Arena): number {
  return !arena.hasSolution ? 3e6 + 15 * arena.size : 8e6 + 50 * arena.size;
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
  ) {
    arena.heldBack.set(technique, () => this.submit());
  }

  *slice(): Task {
    const { arena, walk } = this;
    const { point } = walk;
    const { bestObjective, bestViolated, work } = point;
    // Checking a solution costs a few passes over the problem, so a slice is many passes, in pieces.
    const end = work + (arena.hasSolution ? 12 * arena.size : 0);
    do {
      const [workBefore, stepsBefore] = [point.work, walk.steps];
      walk.run(arena.slice, arena.meter.stepsLeft);
      arena.count(point.work - workBefore, walk.steps - stepsBefore);
      if (point.work < end && arena.meter.stepsLeft > 0) yield;
    } while (point.work < end && arena.meter.stepsLeft > 0);

    const hasProgressed = point.bestObjective < bestObjective || point.bestViolated < bestViolated;
    this.stalled = hasProgressed ? 0 : this.stalled + point.work - work;
    if (!arena.hasSolution) arena.noteNearMiss(point.bestViolated, () => point.best.values.slice());
    this.submit();
    yield;
  }

  private submit(): void {
    const { arena } = this;
    const { point } = this.walk;
    if (point.bestObjective >= Math.min(this.submitted, arena.objective)) return;
    this.submitted = point.bestObjective;
    this.isRefused = !arena.submit(point.best.values, this.technique);
  }
}

export function drawJumpStyle(arena: Arena, objectiveRule: JumpStyle["objectiveRule"], isFirst: boolean): JumpStyle {
  // Each list begins with what does best on most problems, which is all that a first episode uses.
  const pick = <Item>(...items: Item[]): Item => items[isFirst ? 0 : arena.random.below(items.length)];
  const hasSolution = arena.hasSolution;
  return {
    objectiveRule,
    growth: hasSolution ? pick(1, 1, 1, 1.0003, 1.003) : pick(1, 1.0003, 1.001, 1.01),
    flatPenalty: hasSolution ? pick(0.2, 0.2, 0.5, 1) : pick(0.5, 1, 1, 0.2),
    sampleSize: pick(50, 20, 100),
    forcesMoves: pick(true, true, false),
    firstObjectiveWeight: hasSolution ? 0.1 : pick(0, 0, 0.1),
    tabuTenure: pick(2, 1, 2, 3),
  };
}

export function drawRepairStyle({ random }: Arena): Pick<ChainStyle, "weightStep" | "sidewaysShare"> {
  return { weightStep: 0.1 + 0.4 * random.float(), sidewaysShare: 0.6 + 0.35 * random.float() };
}

/** The rules take turns, an episode each. */
export function* jumpEpisodes(arena: Arena, rules: readonly JumpStyle["objectiveRule"][]): Task {
  const point = new Point(arena.problem, arena.tolerance);
  for (let episode = 0; ; episode++) {
    point.load(arena.best?.values ?? firstPoint(arena, episode));
    const { index } = arena.setup;
    const objectiveRule = rules[(episode + index) % rules.length];
    const style = drawJumpStyle(arena, objectiveRule, episode === 0 && index === 0);
    const search = new JumpSearch(point, arena.random, style, arena.objective);
    const driver = new WalkDriver(arena, search, objectiveRule === "seesaw" ? "seesaw" : "jump");
    arena.count(4 * arena.size, 0);
    const length = luby(episode);
    while (driver.stalled < length * patienceOf(arena) && !driver.isRefused) {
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
  const tactics = new Tactics();
  let annealings = 0;
  for (let episode = 0; ; episode++) {
    const hasSolution = arena.hasSolution;
    point.load(arena.best?.values ?? firstPoint(arena, episode));
    const horizon = patienceOf(arena) * (hasSolution ? 2 * luby(annealings) : 10 * luby(episode));
    const firstAcceptance = hasSolution ? FIRST_ACCEPTANCES[annealings++ % FIRST_ACCEPTANCES.length] : 0;
    const driver = new WalkDriver(
      arena,
      new ChainSearch(point, arena.random, { horizon, firstAcceptance, ...drawRepairStyle(arena) }, tactics),
      "chain",
    );
    arena.count(3 * arena.size, 0);
    const end = point.work + horizon;
    while (
      ((point.work < end && hasSolution) || driver.stalled < horizon / (hasSolution ? 10 : 1)) &&
      !driver.isRefused
    ) {
      if (!hasSolution && arena.hasSolution) break;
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
