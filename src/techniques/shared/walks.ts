// Drives the walks: where each episode starts, in which style, and when it ends.
import { kernel, scoped } from "../../kernels/scope.js";
import type { Task } from "../../lp/highs/job.js";
import type { ChainStyle } from "../../search/chain/chain-search.js";
import { JumpSearch, type JumpStyle } from "../../search/jump/jump-search.js";
import { Point } from "../../search/point.js";
import type { Walk } from "../../search/walk.js";
import type { Context } from "../context.js";
import { forkRandom, offerInterval } from "./effort.js";
import { luby } from "./luby.js";
import { firstPoint } from "./points.js";

/** The work that an episode may do without progress, before Luby's factor. */
export function patienceOf(context: Context): number {
  return !context.hasSolution ? 3e6 + 15 * context.size : 8e6 + 50 * context.size;
}

/** Walks until the next pause is due, and charges the lane for it. */
export function runSlice(context: Context, walk: Walk): void {
  const [{ work }, { steps }] = [walk.point, walk];
  walk.run(context.slice, context.stepsLeft);
  context.count(walk.point.work - work, walk.steps - steps);
}

/** Drives one walk slice by slice, and passes on what it finds. */
export class WalkDriver {
  /** Work since the walk last found a point better than its own best. */
  stalled = 0;
  /** Set when the gate refused a solution: the walk's sums can no longer be trusted. */
  isRefused = false;
  private submitted = Infinity;

  constructor(
    private readonly context: Context,
    private readonly walk: Walk,
    private readonly technique: string,
  ) {
    context.onEnd(technique, () => this.submit());
  }

  *slice(): Task {
    const { context, walk } = this;
    const { point } = walk;
    const { bestObjective, bestViolated, work } = point;
    // Checking a solution costs a few passes over the problem, so a slice is many passes, in pieces.
    const end = work + (context.hasSolution ? offerInterval(context.size) : 0);
    do {
      runSlice(context, walk);
      if (point.work < end && context.stepsLeft > 0) yield;
    } while (point.work < end && context.stepsLeft > 0);

    const hasProgressed = point.bestObjective < bestObjective || point.bestViolated < bestViolated;
    this.stalled = hasProgressed ? 0 : this.stalled + point.work - work;
    if (!context.hasSolution) context.noteNearMiss(point.bestViolated, () => point.best.values.slice());
    this.submit();
    yield;
  }

  private submit(): void {
    const { context } = this;
    const { point } = this.walk;
    if (point.bestObjective >= Math.min(this.submitted, context.objective)) return;
    this.submitted = point.bestObjective;
    this.isRefused = !context.submit(point.best.values, this.technique);
  }
}

export function drawJumpStyle(
  context: Context,
  objectiveRule: JumpStyle["objectiveRule"],
  isFirst: boolean,
): JumpStyle {
  // Each list begins with what does best on most problems, which is all that a first episode uses.
  const pick = <Item>(...items: Item[]): Item => items[isFirst ? 0 : context.random.below(items.length)];
  const hasSolution = context.hasSolution;
  return {
    objectiveRule,
    growth: hasSolution ? pick(1, 1, 1, 1.0003, 1.003) : pick(1, 1.0003, 1.001, 1.01),
    flatPenalty: hasSolution ? pick(0.2, 0.2, 0.5, 1) : pick(0.5, 1, 1, 0.2),
    sampleSize: pick(50, 20, 100),
    forcesMoves: pick(true, true, false),
    firstObjectiveWeight: hasSolution ? 0.1 : pick(0, 0, 0.1),
    tabuTenure: pick(2, 1, 2, 3),
    leash: pick(15, 15, 50, Infinity),
    transferShare: 0,
  };
}

export function drawRepairStyle({ random }: Context): Omit<ChainStyle, "horizon" | "firstAcceptance"> {
  return { weightStep: 0.1 + 0.4 * random.float(), sidewaysShare: 0.6 + 0.35 * random.float(), transferShare: 0 };
}

/** The rules take turns, an episode each. */
export function* jumpEpisodes(context: Context, rules: readonly JumpStyle["objectiveRule"][], technique: string): Task {
  const point = kernel(Point, context.problem, context.tolerance);
  for (let episode = 0; ; episode++) {
    point.load(context.best?.values ?? firstPoint(context, episode));
    const objectiveRule = rules[(episode + context.lane) % rules.length];
    const style = drawJumpStyle(context, objectiveRule, episode === 0 && context.lane === 0);
    yield* scoped(jumpUntilStalled(context, point, style, luby(episode), technique));
  }
}

function* jumpUntilStalled(context: Context, point: Point, style: JumpStyle, length: number, technique: string): Task {
  const search = kernel(JumpSearch, point, forkRandom(context), style, context.objective);
  const driver = new WalkDriver(context, search, technique);
  context.count(4 * context.size, 0);
  while (driver.stalled < length * patienceOf(context) && !driver.isRefused) {
    const { best } = context;
    if (best && isBehind(point, context) && (driver.stalled > 0 || point.bestViolated > 0)) {
      search.moveTo(best.values, context.objective);
      context.count(4 * context.size, 0);
    }
    yield* driver.slice();
  }
}

const lastFollowed = new WeakMap<Point, number>();

/** True once for each incumbent that is better than anything the point has visited. */
export function isBehind(point: Point, context: Context): boolean {
  const { objective } = context;
  if (point.bestObjective <= objective + 1e-7 * Math.abs(objective) || lastFollowed.get(point) === objective)
    return false;
  lastFollowed.set(point, objective);
  return true;
}
