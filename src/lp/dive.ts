// Diving: round some fractional integers, propagate, solve the kept LP again from its basis, and repeat.
// The batches grow when time runs short, so a dive always reaches the bottom.
import { indicesWhere } from "../model/indices.js";
import type { Propagator } from "../presolve/propagator.js";
import { decideOtherwise } from "../search/propagate/fix-and-propagate.js";
import type { LpContext } from "./context.js";
import { ask, type LpAnswer, type Task } from "./job.js";
import { fractionOf, WHOLE_TOLERANCE } from "./rounding.js";

/** `up` rounds up what is highest, `nearest` what is nearly whole, and `guided` rounds toward the incumbent. */
export type DiveRule = "up" | "nearest" | "guided";

const MOST_FAILURES = 12;

/** Returns the last LP solution, which is whole if all went well, and whether the kept LP is still there. */
export function* dive(
  context: LpContext,
  domains: Propagator,
  root: Float64Array,
  rule: DiveRule,
  seconds: number,
): Task<{ values: Float64Array; isLpLost: boolean }> {
  const { problem } = context;
  const end = context.seconds + seconds;
  const resolve = (): Task<LpAnswer> => {
    const lower = domains.lower.map((bound, j) => (problem.isInteger[j] ? bound : problem.lower[j]));
    const upper = domains.upper.map((bound, j) => (problem.isInteger[j] ? bound : problem.upper[j]));
    return ask({
      method: "simplex",
      lower,
      upper,
      cost: problem.cost,
      seconds: Math.max(seconds / 4, end - context.seconds),
      seed: 0,
    });
  };
  domains.reset(problem.lower, problem.upper);
  let values = root;
  let lpSeconds = seconds / 40;
  let caution = 1;
  for (let failures = 0; failures < MOST_FAILURES && context.seconds < end; ) {
    const choices = rankFractional(context, values, rule);
    if (choices.length === 0) break;
    const began = context.seconds;
    const roundsLeft = Math.max(1, (end - began) / lpSeconds);
    const batch = choices.slice(0, Math.ceil(caution * choices.length * Math.min(0.3, 3 / roundsLeft)));
    const mark = domains.trailSize;
    const isConsistent = batch.filter(({ variable, value }) => fixOrExclude(domains, variable, value)).length > 0;
    let answer = isConsistent ? yield* resolve() : undefined;
    if (answer?.status === "infeasible" && batch.length === 1) {
      domains.undoTo(mark);
      answer = decideOtherwise(domains, batch[0].variable, batch[0].value) ? yield* resolve() : undefined;
      if (answer?.status === "infeasible") break;
    }
    lpSeconds += 0.5 * (context.seconds - began + 1e-4 - lpSeconds);
    if (answer?.status === "infeasible") {
      domains.undoTo(mark);
      caution /= 4;
      failures++;
    } else if (answer?.status === "optimal" && answer.values) {
      values = answer.values;
      caution = Math.min(1, 1.5 * caution);
      if (answer.bound >= (context.best?.objective ?? Infinity)) break;
    } else return { values, isLpLost: answer?.status === "failed" || answer?.status === "unavailable" };
  }
  return { values, isLpLost: false };
}

function fixOrExclude(domains: Propagator, variable: number, value: number): boolean {
  if (
    value < domains.lower[variable] ||
    value > domains.upper[variable] ||
    domains.lower[variable] === domains.upper[variable]
  )
    return false;
  const mark = domains.trailSize;
  if (domains.decide(variable, value, value)) return true;
  domains.undoTo(mark);
  if (decideOtherwise(domains, variable, value)) return true;
  domains.undoTo(mark);
  return false;
}

function rankFractional(
  context: LpContext,
  values: Float64Array,
  rule: DiveRule,
): { variable: number; value: number; rank: number }[] {
  const { problem, random } = context;
  const incumbent = context.best?.values;
  const fractional = indicesWhere(
    values.length,
    (j) => problem.isInteger[j] === 1 && fractionOf(values[j]) > WHOLE_TOLERANCE,
  );
  context.count(10 * values.length, 1);
  const choices = Array.from(fractional, (variable) => {
    const current = values[variable];
    const isBinary = problem.upper[variable] - problem.lower[variable] === 1;
    let value = rule === "up" && isBinary ? Math.ceil(current) : Math.round(current);
    if (rule === "guided" && incumbent)
      value = incumbent[variable] > current ? Math.ceil(current) : Math.floor(current);
    // General integers are mostly sums of binaries, and settle by themselves.
    return { variable, value, rank: Math.abs(value - current) + 0.05 * random.float() + (isBinary ? 0 : 1) };
  });
  return choices.sort((a, b) => a.rank - b.rank);
}
