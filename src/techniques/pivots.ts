// The pivot search, on the whole problem or in a window of it around the incumbent, where pivots are cheaper.
import { Scope } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { integerCount, objectiveOf } from "../model/problem.js";
import { pointWithin, restrict } from "../presolve/presolve.js";
import { postsolve } from "../presolve/undo.js";
import { leastGain } from "../search/objective.js";
import { PivotSearch } from "../search/pivots/pivot-search.js";
import { PivotTactics } from "../search/pivots/tactics.js";
import type { Solution } from "../search/search.js";
import { GainScale, Setting } from "../search/setting.js";
import type { Context } from "./context.js";
import { region } from "./neighborhoods/region.js";
import { confineContinuous } from "./shared/confine.js";
import { countingLp, countLp, WORK_PER_SECOND } from "./shared/effort.js";
import { hasContinuous, hasIntegers, submitOnTop } from "./shared/points.js";
import { inRounds } from "./shared/rounds.js";
import type { Technique } from "./technique.js";

const NAME = "pivots";
/** The part of the integers that a window holds. */
const WINDOW_SHARES = [1, 0.25, 0.06];
/** On a larger problem the shares shrink. A search on all of it would hold on to a hundred bytes for each unit of size. */
const LARGEST_WINDOW_SIZE = 250_000;
/** Moves get as much work as the load took, up to this. */
const MOST_WORK_FOR_A_LOAD = 5e7;
/** Rounds are hurried while they lower the objective this fast. */
const BRISK_SHARE_PER_SECOND = 0.15;

export const pivots: Technique = {
  name: NAME,
  family: "any",
  problem: "presolved",
  passes: 3,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    // Made at the first turn, when the technique's scope is running and no round's is yet.
    let walk: PivotWalk | undefined;
    const round = (): Task => {
      walk ??= new PivotWalk(context);
      return walk.round();
    };
    // A first round on a large LP would not end on a usual share of the time. The other lanes have LPs of their own.
    const mayHurry = hasContinuous(context.problem) && context.lane === 0;
    const isUrgent = (): boolean => mayHurry && (walk?.slowRounds ?? 0) < WINDOW_SHARES.length;
    return { ...inRounds(round, () => context.hasSolution), isUrgent };
  },
};

interface Window {
  readonly search: PivotSearch;
  readonly start: Float64Array;
  /** The search's point in the variables of the whole problem. */
  values(): Float64Array;
}

class PivotWalk {
  /** In a row. */
  slowRounds = 0;
  private readonly tactics: PivotTactics;
  private readonly gains = new GainScale();
  private readonly shares: Setting<number>;
  /** Outlives the rounds, each of which has a scope of its own. */
  private readonly scope = Scope.inner();
  private whole: PivotSearch | undefined;
  /** It keeps its own point until the incumbent is better, so that moves which gain nothing add up. */
  private current: Solution | undefined;
  private followed = Infinity;

  constructor(private readonly context: Context) {
    this.tactics = new PivotTactics(hasContinuous(context.problem));
    const largest = Math.min(1, LARGEST_WINDOW_SIZE / context.size);
    this.shares = new Setting(WINDOW_SHARES.map((share) => share * largest));
  }

  *round(): Task {
    const { context, shares, followed } = this;
    const { best, seconds: began } = context;
    if (!best) return;
    const start = !this.current || best.objective < followed - leastGain(followed) ? best : this.current;
    this.moveTo(start);
    const window = this.windowAround(start.values, shares.draw(context.random));
    const isSearched = window !== undefined && (yield* descendByPivots(context, window.search, window.start));
    const gain = isSearched ? this.take(start, window.values()) : 0;
    const seconds = context.seconds - began;
    shares.ladder.record(seconds * WORK_PER_SECOND, this.gains.rewardFor(gain));
    shares.ladder.review();
    this.slowRounds = gain > BRISK_SHARE_PER_SECOND * Math.abs(start.objective) * seconds ? 0 : this.slowRounds + 1;
  }

  private windowAround(start: Float64Array, share: number): Window | undefined {
    const { context, tactics } = this;
    if (share < 1) return cutWindow(context, start, share, tactics);
    this.whole ??= this.scope.run(() => new PivotSearch(context.problem, context.random, tactics));
    const search = this.whole;
    return { search, start, values: () => search.lp.values.slice() };
  }

  /** Returns what it gained. */
  private take(start: Solution, values: Float64Array): number {
    const { context } = this;
    const objective = objectiveOf(context.problem, values);
    const isGain = objective < start.objective - 10 * leastGain(objective);
    const isKept = isGain
      ? (context.objective < this.followed && submitOnTop(context, start.values, values, NAME)) ||
        context.submit(values, NAME)
      : objective <= start.objective + leastGain(objective);
    if (isKept) this.moveTo({ values, objective });
    return isKept && isGain ? start.objective - objective : 0;
  }

  private moveTo(solution: Solution): void {
    this.current = solution;
    this.followed = Math.min(this.followed, solution.objective);
  }
}

function cutWindow(context: Context, values: Float64Array, share: number, tactics: PivotTactics): Window | undefined {
  const { problem } = context;
  const box = region.bounds(context, values, share);
  const continuousCount = problem.variableCount - integerCount(problem);
  if (hasContinuous(problem)) confineContinuous(context, problem, box, values, 1.5 * share * continuousCount);
  const restricted = restrict(problem, box.lower, box.upper, context.tolerance);
  context.count(restricted?.work ?? 4 * context.size, 1);
  if (!restricted || restricted.hasRay || !restricted.problem.isInteger.includes(1)) return undefined;
  const search = new PivotSearch(restricted.problem, context.random, tactics);
  countLp(context, search.work);
  return { search, start: pointWithin(restricted, values), values: () => postsolve(restricted.undo, search.lp.values) };
}

/** Moves from `start` for some thirty passes over the problem, or until it stalls. False if it cannot start there. */
function* descendByPivots(context: Context, search: PivotSearch, start: Float64Array): Task<boolean> {
  const began = search.work;
  if (!(yield* countingLp(context, search, search.lp.load(start)))) return false;
  const end = search.work + 1e6 + 30 * context.size + Math.min(search.work - began, MOST_WORK_FOR_A_LOAD);
  const patience = 3 + search.lp.integers.length / 2;
  for (let stalls = 0; search.work < end && stalls < patience; ) {
    stalls = (yield* countingLp(context, search, search.move())) ? 0 : stalls + 1;
  }
  return true;
}
