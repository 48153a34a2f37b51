// The objective feasibility pump: round with propagation, find the nearest point of the kept LP, and repeat,
// with the true objective fading out.
import { integerCount } from "../model/problem.js";
import type { Propagator } from "../presolve/propagator.js";
import type { LpContext } from "./context.js";
import { ask, type Task } from "./job.js";
import { fractionOf, roundIntegers, WHOLE_TOLERANCE } from "./rounding.js";

const FADE = 0.6;

/** Returns the LP point that came nearest to being whole, and whether the kept LP is still there. */
export function* pump(
  context: LpContext,
  domains: Propagator,
  root: Float64Array,
  seconds: number,
): Task<{ values: Float64Array; isLpLost: boolean }> {
  const { problem, random } = context;
  const { lower, upper, isInteger } = problem;
  const end = context.seconds + seconds;
  const costNorm = Math.sqrt(problem.cost.reduce((sum, cost) => sum + cost * cost, 0)) || 1;
  const costScale = Math.sqrt(integerCount(problem)) / costNorm;
  let values = root;
  let nearest = { values, distance: Infinity };
  let lastDistance = Infinity;
  let isStuck = false;
  for (
    let costShare = FADE;
    context.seconds < end && nearest.distance > WHOLE_TOLERANCE && !context.best;
    costShare *= FADE
  ) {
    const rounded = yield* roundIntegers(context, domains, values, isStuck);
    const current = values;
    const cost = problem.cost.map((own, j) => {
      const pull = rounded[j] === lower[j] ? 1 : rounded[j] === upper[j] ? -1 : Math.sign(current[j] - rounded[j]) / 10;
      return costShare * own * costScale + (isInteger[j] ? pull * (1 + (isStuck ? random.float() : 0)) : 0);
    });
    const answer = yield* ask({
      method: "primal",
      lower,
      upper,
      cost,
      seconds: Math.max(seconds / 4, end - context.seconds),
      seed: 0,
    });
    if (answer.status !== "optimal" || !answer.values)
      return { values: nearest.values, isLpLost: answer.status === "failed" };
    values = answer.values;
    const distance = values.reduce((sum, value, j) => sum + (isInteger[j] ? fractionOf(value) : 0), 0);
    if (distance < nearest.distance) nearest = { values, distance };
    isStuck = distance > 0.95 * lastDistance;
    lastDistance = distance;
  }
  return { values: nearest.values, isLpLost: false };
}
