// An LP that takes long is presolved and solved in its smaller form. Presolve cannot map duals back, so the simplex then
// goes on in the LP as given, from that optimum, which takes few pivots.
import { scoped } from "../../kernels/scope.js";
import { ConfirmedLp, type LpVerdict } from "../../lp/confirmed-lp.js";
import type { Task } from "../../lp/highs/job.js";
import { type Presolved, presolve } from "../../presolve/presolve.js";
import { postsolve } from "../../presolve/undo.js";
import { isWellScaled } from "../../presolve/well-scaled.js";
import type { Context } from "../context.js";
import { countingLp, countingPasses } from "./effort.js";

/** The plain simplex first gets a few times what presolve costs. */
const PLAIN_PASSES = 200;
const PLAIN_WORK = 5e6;
const WORTH_STARTING_AGAIN = 0.75;
const PRESOLVE_TOLERANCE = 1e-9;

/** "refuted" is presolve's word that there is no solution. */
export function* solveWithPresolve(context: Context, lp: ConfirmedLp): Task<LpVerdict | "refuted" | undefined> {
  const { problem } = lp;
  const solving = lp.solve(problem, Infinity, true);
  const verdict = yield* countingLp(context, lp, solving, (work) => work < PLAIN_WORK + PLAIN_PASSES * context.size);
  if (verdict) return verdict;
  const smaller = yield* countingPasses(context, presolve(problem, PRESOLVE_TOLERANCE));
  if (!smaller && isWellScaled(problem)) return "refuted";
  const isSmaller = smaller && !smaller.hasRay && smaller.problem.rowCount < WORTH_STARTING_AGAIN * problem.rowCount;
  const optimum = isSmaller ? yield* scoped(optimumOf(context, smaller)) : undefined;
  if (!optimum) return yield* countingLp(context, lp, solving);
  lp.simplex.startAt(optimum);
  return yield* countingLp(context, lp, lp.solve(problem, Infinity, true));
}

function* optimumOf(context: Context, { problem, undo }: Presolved): Task<Float64Array | undefined> {
  const lp = new ConfirmedLp(problem);
  const verdict = yield* countingLp(context, lp, lp.solve(problem, Infinity));
  return verdict === "solved" ? postsolve(undo, lp.values) : undefined;
}
