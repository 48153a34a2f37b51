// The objective feasibility pump: round with propagation, find the nearest point of the LP, and repeat, with the true
// objective fading out.
import type { Task } from "../lp/highs/job.js";
import { Simplex } from "../lp/simplex/simplex.js";
import { WHOLE_TOLERANCE } from "../lp/tree/branching.js";
import { integerCount } from "../model/problem.js";
import { Propagator } from "../presolve/propagator.js";
import type { Context, Relaxation } from "./context.js";
import { LP_WORK_PER_SECOND, solveFor, usualSeconds } from "./shared/effort.js";
import { fractionOf, hasIntegers } from "./shared/points.js";
import { roundByLearning, roundByPropagation } from "./shared/roundings.js";
import type { Technique } from "./technique.js";

const FADE = 0.6;

export const pump: Technique = {
  name: "pump",
  family: "lp",
  problem: "presolved",
  passes: 50,
  start(context) {
    const isReady = (): boolean => !context.hasSolution && context.relaxation?.basis !== undefined;
    return hasIntegers(context.problem) ? { task: pumpAgainAndAgain(context), isReady } : undefined;
  },
};

function* pumpAgainAndAgain(context: Context): Task {
  const simplex = new Simplex(context.problem);
  const domains = new Propagator(context.problem, context.tolerance);
  for (; context.relaxation?.basis; yield) {
    simplex.loadBasis(context.relaxation.basis);
    yield* roundByLearning(context, yield* pumpOnce(context, simplex, domains, context.relaxation), 0.3, "pump");
  }
}

/** Returns the LP point that came nearest to being whole. */
function* pumpOnce(context: Context, simplex: Simplex, domains: Propagator, root: Relaxation): Task<Float64Array> {
  const { problem, random } = context;
  const { lower, upper, isInteger } = problem;
  const end = simplex.work + domains.work + usualSeconds(context) * LP_WORK_PER_SECOND + root.work;
  const costNorm = Math.sqrt(problem.cost.reduce((sum, cost) => sum + cost * cost, 0)) || 1;
  const costScale = Math.sqrt(integerCount(problem)) / costNorm;
  let last = { values: root.values, distance: Infinity };
  let nearest = last;
  let isStuck = false;
  for (let costShare = FADE; nearest.distance > WHOLE_TOLERANCE; costShare = costShare > 1e-3 ? costShare * FADE : 0) {
    const current = last.values;
    const rounded = yield* roundByPropagation(context, domains, current, isStuck);
    simplex.setCosts(
      problem.cost.map((own, j) => {
        const pull =
          rounded[j] === lower[j] ? 1 : rounded[j] === upper[j] ? -1 : Math.sign(current[j] - rounded[j]) / 10;
        return costShare * own * costScale + (isInteger[j] ? pull * (1 + (isStuck ? random.float() : 0)) : 0);
      }),
    );
    const status = yield* solveFor(context, simplex, end - domains.work);
    if (status !== "optimal" || simplex.work + domains.work > end) break;
    const values = simplex.readValues(new Float64Array(problem.variableCount));
    const distance = values.reduce((sum, value, j) => sum + (isInteger[j] ? fractionOf(value) : 0), 0);
    isStuck = distance > 0.95 * last.distance;
    last = { values, distance };
    if (distance < nearest.distance) nearest = last;
  }
  return nearest.values;
}
