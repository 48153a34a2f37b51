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
import { Setting } from "../search/setting.js";
import type { Context } from "./context.js";
import { region } from "./neighborhoods/region.js";
import { confineContinuous } from "./shared/confine.js";
import { countLp, WORK_PER_SECOND } from "./shared/effort.js";
import { descendByPivots } from "./shared/pivoting.js";
import { hasContinuous, hasIntegers, submitOnTop } from "./shared/points.js";
import type { Technique } from "./technique.js";

const NAME = "pivots";
/** The part of the integers that a window holds. */
const WINDOW_SHARES = [1, 0.25, 0.06];

export const pivots: Technique = {
  name: NAME,
  family: "any",
  problem: "presolved",
  passes: 3,
  start: (context) =>
    hasIntegers(context.problem) ? { task: walk(context), isReady: () => context.hasSolution } : undefined,
};

interface Window {
  readonly search: PivotSearch;
  readonly start: Float64Array;
  /** The search's point in the variables of the whole problem. */
  values(): Float64Array;
}

function* walk(context: Context): Task {
  const { problem, random } = context;
  const tactics = new PivotTactics();
  const shares = new Setting(WINDOW_SHARES);
  let whole: PivotSearch | undefined;
  let followed = Infinity;
  // It keeps its own point until the incumbent is better, so that moves which gain nothing add up.
  for (let current: Solution | undefined; context.best; yield) {
    if (!current || context.best.objective < followed - leastGain(followed)) current = context.best;
    followed = Math.min(followed, current.objective);
    const began = context.seconds;
    const start = current.values;
    const share = shares.draw(random);
    if (share === 1) whole ??= new PivotSearch(problem, random, tactics);
    const search = share === 1 ? whole : undefined;
    const scope = Scope.inner();
    const window: Window | undefined = search
      ? { search, start, values: () => search.values.slice() }
      : scope.run(() => cutWindow(context, start, share, tactics));
    const earlierReward = window?.search.reward ?? 0;
    if (window && (yield* descendByPivots(context, window.search, window.start))) {
      const values = window.values();
      const objective = objectiveOf(problem, values);
      const isGain = objective < current.objective - 10 * leastGain(objective);
      const isKept = isGain
        ? (context.objective < followed && submitOnTop(context, current.values, values, NAME)) ||
          context.submit(values, NAME)
        : objective <= current.objective + leastGain(objective);
      if (isKept) current = { values, objective };
      followed = Math.min(followed, current.objective);
    }
    shares.ladder.record((context.seconds - began) * WORK_PER_SECOND, (window?.search.reward ?? 0) - earlierReward);
    shares.ladder.review();
    scope.end();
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
  return { search, start: pointWithin(restricted, values), values: () => postsolve(restricted.undo, search.values) };
}
