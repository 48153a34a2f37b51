// Diving: round some fractional integers, propagate, solve the LP again from its basis, and repeat. The batches grow
// when time runs short, so that a dive always reaches the bottom.
import { kernel } from "../kernels/scope.js";
import { ConfirmedLp, type LpVerdict } from "../lp/confirmed-lp.js";
import type { Task } from "../lp/highs/job.js";
import { WHOLE_TOLERANCE } from "../lp/tree/branching.js";
import { indicesWhere } from "../model/indices.js";
import { Propagator } from "../presolve/propagator.js";
import { cutoffBelow } from "../search/objective.js";
import { decideOtherwise } from "../search/propagate/fix-and-propagate.js";
import type { Context } from "./context.js";
import { countingLp, LP_WORK_PER_SECOND, usualSeconds } from "./shared/effort.js";
import { fractionOf, hasIntegers } from "./shared/points.js";
import { roundByLearning } from "./shared/roundings.js";
import type { Technique } from "./technique.js";

/** `up` rounds up what is highest, `nearest` what is nearly whole, and `guided` rounds toward the incumbent. */
type DiveRule = "up" | "nearest" | "guided";

const DIVE_RULES: readonly DiveRule[] = ["up", "nearest", "guided"];
const MOST_FAILURES = 30;

export const dive: Technique = {
  name: "dive",
  family: "lp",
  problem: "presolved",
  passes: 30,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    let diveCount = 0;
    function* diveAgainAndAgain(): Task {
      const lp = new ConfirmedLp(context.problem);
      const domains = kernel(Propagator, context.problem, context.tolerance);
      for (; ; diveCount++, yield) {
        const values = yield* diveOnce(context, lp, domains, DIVE_RULES[(diveCount + (context.lane >> 1)) % 3]);
        if (values) yield* roundByLearning(context, values, 0.3, "dive");
      }
    }
    const isReady = (): boolean => context.relaxation?.basis !== undefined;
    return { task: diveAgainAndAgain(), isReady, isUrgent: () => diveCount === 0 };
  },
};

/** Returns the last LP solution, which is whole if all went well; none if it cannot beat the incumbent. */
function* diveOnce(
  context: Context,
  lp: ConfirmedLp,
  domains: Propagator,
  rule: DiveRule,
): Task<Float64Array | undefined> {
  const { problem, relaxation } = context;
  if (!relaxation?.basis) return undefined;
  const end =
    lp.work +
    Math.min(
      usualSeconds(context) * LP_WORK_PER_SECOND + relaxation.work,
      (context.secondsLeft * LP_WORK_PER_SECOND) / 3,
    );
  const cutoff = (): number => (context.hasSolution ? cutoffBelow(problem, context.objective) : Infinity);
  const resolve = (): Task<LpVerdict | undefined> =>
    countingLp(context, lp, lp.solve(domains, cutoff()), () => lp.work < end + relaxation.work / 2);
  const isDead = (verdict: LpVerdict | undefined): boolean => verdict === "infeasible" || verdict === "cutoff";
  domains.reset(problem.lower, problem.upper);
  lp.simplex.follow(domains);
  lp.simplex.loadBasis(relaxation.basis);
  let { values } = relaxation;
  let roundWork = (end - lp.work) / 100;
  let caution = 1;
  for (let failures = 0; failures < MOST_FAILURES && lp.work < end; yield) {
    const choices = rankFractional(context, values, rule);
    if (choices.length === 0) break;
    const before = lp.work;
    const roundsLeft = Math.max(1, (end - before) / roundWork);
    const batch = choices.slice(0, Math.ceil(caution * choices.length * Math.min(0.3, 3 / roundsLeft)));
    const mark = domains.trailSize;
    if (batch.filter(({ variable, value }) => fixOrExclude(domains, variable, value)).length === 0) break;
    let verdict = yield* resolve();
    if (isDead(verdict) && batch.length === 1) {
      domains.undoTo(mark);
      verdict = decideOtherwise(domains, batch[0].variable, batch[0].value) ? yield* resolve() : "infeasible";
      if (isDead(verdict)) return verdict === "cutoff" ? undefined : values;
    }
    roundWork += 0.5 * (lp.work - before - roundWork);
    if (isDead(verdict)) {
      domains.undoTo(mark);
      caution /= 4;
      failures++;
    } else if (verdict === "solved") {
      values = lp.values.slice();
      caution = Math.min(1, 1.5 * caution);
    } else break;
  }
  return values;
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
  context: Context,
  values: Float64Array,
  rule: DiveRule,
): { variable: number; value: number; rank: number }[] {
  const { problem, random } = context;
  const incumbent = context.best?.values;
  const fractional = indicesWhere(
    values.length,
    (j) => problem.isInteger[j] === 1 && fractionOf(values[j]) > WHOLE_TOLERANCE,
  );
  context.count(2 * values.length, 1);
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
