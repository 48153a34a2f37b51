// Episodes of the concave search, each longer than the last. It is at its best on wide models of binaries such as
// coverings and partitionings, whose relaxations are close to the optimum but too slow for the simplex to dive on.
import { kernel } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { findViolations } from "../model/check.js";
import { clamp, integerCount, objectiveOf } from "../model/problem.js";
import { ConcaveSearch } from "../search/concave-search.js";
import type { NearMiss, Solution } from "../search/search.js";
import type { Context } from "./context.js";
import { countLp, LP_WORK_PER_SECOND, lpWorkLeft } from "./shared/effort.js";
import { complete, hasIntegers, secondsForRounding } from "./shared/points.js";
import { refineFor, roughLpOf } from "./shared/rough-lp.js";
import { roundByLearning } from "./shared/roundings.js";
import type { Technique } from "./technique.js";

const NAME = "concave penalty";
const PRESSURE_GAINS = [0.1, 0.5];
const FIRST_PASSES = 1500;
const MOST_FIRST_WORK = 1e8;
/** Of the time left. An episode takes two or three times its effort, and pays only at its end. */
const MOST_FIRST_SHARE = 0.2;
const GROWTH = 1.3;
const FIRST_STRENGTH = 0.03;
/** Above this the point jumps from one rounding to another, and never settles. */
const MOST_STRENGTH = 3;
/** A row that is off by less than this is taken to be off only because the method is rough. */
const ROUGHNESS = 0.02;
/** Episodes are hurried until this many in a row have not beaten the incumbent. */
const MOST_MISSES = 2;
/** Where the method works at all, an episode ends on only a few violated rows. One with more ends the hurry. */
const FAR_MISS_ROWS = 15;
/** On a model that is not wide it pays less often. An episode waits until its effort is this share of the time so far. */
const DUE_SHARE = { seeking: 0.25, improving: 0.1 };

export const concavePenalty: Technique = {
  name: NAME,
  family: "walk",
  problem: "presolved",
  passes: 30,
  start(context) {
    const { problem } = context;
    if (!hasIntegers(problem)) return undefined;
    const isWide = integerCount(problem) > Math.max(0.6 * problem.variableCount, 1.5 * problem.rowCount);
    const fullEffort = FIRST_PASSES * context.size;
    let effort = Math.min(MOST_FIRST_WORK, fullEffort);
    let misses = 0;
    function* episodes(): Task {
      const lp = roughLpOf(problem);
      const search = kernel(ConcaveSearch, problem, lp);
      effort = Math.min(effort, MOST_FIRST_SHARE * lpWorkLeft(context));
      for (let episode = 0; ; episode++, effort *= GROWTH, yield) {
        yield* refineFor(context, lp, effort, 1e-3);
        const pressureGain = PRESSURE_GAINS[episode % PRESSURE_GAINS.length];
        const { values, violatedRows, isOnCourse } = yield* harden(context, search, pressureGain, effort);
        const { objective } = context;
        const isCompleted =
          violatedRows === 0 &&
          (yield* complete(context, values, NAME, secondsForRounding(context, values))) === "solution";
        const isSolution = isCompleted || (yield* roundByLearning(context, values, 0.5, NAME));
        misses = isSolution && context.objective < objective ? 0 : misses + 1;
        if (!isSolution && (violatedRows > FAR_MISS_ROWS || !isOnCourse)) misses = MOST_MISSES;
      }
    }
    const canDive = (): boolean => context.relaxation?.basis !== undefined && context.relaxation.work < MOST_FIRST_WORK;
    // An episode that the size has cut short is worth its time only for a first solution.
    const isDue = (): boolean =>
      context.hasSolution
        ? Math.max(effort, fullEffort) < DUE_SHARE.improving * context.seconds * LP_WORK_PER_SECOND
        : effort < DUE_SHARE.seeking * context.seconds * LP_WORK_PER_SECOND;
    const mostMisses = (): number => (context.hasSolution ? 1 : MOST_MISSES);
    return {
      task: episodes(),
      isReady: () => isWide || isDue(),
      isUrgent: () => (isWide && !canDive() ? misses < MOST_MISSES : misses < mostMisses() && isDue()),
    };
  },
};

/** The rounding that violated the fewest rows. */
interface Hardened extends NearMiss {
  /** Whether that is at most half as many as the relaxation's own rounding violates. */
  readonly isOnCourse: boolean;
}

/** Steers the strength so that the fractions vanish in `effort`. If that leaves it on course, it gets as much again. */
function* harden(context: Context, search: ConcaveSearch, pressureGain: number, effort: number): Task<Hardened> {
  search.begin(context.random.below(2 ** 31));
  search.strength = FIRST_STRENGTH;
  const began = search.work;
  const plain = roundingOf(context, search);
  let best = { ...plain, violatedRows: Infinity };
  const isOnCourse = (): boolean => best.violatedRows <= plain.violatedRows / 2;
  let firstFraction: number | undefined;
  for (let progress = 0, nextCheck = 0; progress < 2; progress = (search.work - began) / effort, yield) {
    const before = search.work;
    search.round(pressureGain);
    countLp(context, search.work - before);
    firstFraction ??= search.fraction;
    const wanted = firstFraction * Math.max(0, 1 - progress) ** 1.5;
    const pace = Math.min(0.7, (12 * (search.work - before)) / effort);
    const change = search.fraction <= wanted ? -pace : wanted > 0 ? pace : pace / 3;
    search.strength = clamp(search.strength * Math.exp(change), 1e-6, MOST_STRENGTH);
    if (search.work < nextCheck || (search.fraction > 0.3 * firstFraction && progress < 1)) continue;
    nextCheck = search.work + 10 * context.size;
    const latest = roundingOf(context, search);
    if ((latest.violatedRows - best.violatedRows || latest.objective - best.objective) < 0) best = latest;
    if (latest.violatedRows === 0 && search.fraction < 0.01) break;
    if (progress >= 1 && !isOnCourse()) break;
  }
  return { ...best, isOnCourse: isOnCourse() };
}

function roundingOf(context: Context, search: ConcaveSearch): NearMiss & Solution {
  const { problem } = context;
  const values = search.values();
  context.count(2 * context.size, 1);
  const violatedRows = findViolations(problem, values, ROUGHNESS).length;
  return { values, violatedRows, objective: objectiveOf(problem, values) };
}
