// The searches that end in a proof, and what they claim on the way.
import { ConfirmedLp, type LpVerdict } from "../../lp/confirmed-lp.js";
import type { Task } from "../../lp/highs/job.js";
import type { Basis } from "../../lp/simplex/simplex.js";
import { BranchAndBound, hasCrossedBounds } from "../../lp/tree/branch-and-bound.js";
import type { Pausing } from "../../model/pausing.js";
import { objectiveOf, type Problem } from "../../model/problem.js";
import { tightenSafely } from "../../presolve/tighten.js";
import { confirmsOptimum, pruningLevel, targetBelow } from "../../proof/optimality.js";
import type { Context } from "../context.js";
import { countingLp } from "./effort.js";
import { fractionOf, hasIntegers } from "./points.js";
import { solveWithPresolve } from "./presolved-lp.js";
import { settleIfTiny } from "./tiny.js";

const SECONDS_BETWEEN_TREE_POINTS = 0.05;
const NO_EXACT_SOLUTION = { kind: "bound", bound: Infinity, evidence: "certificate" } as const;

/** Solves a small problem as it stands, with no presolve and no help from other techniques. */
export function* solveDirectly(context: Context): Task {
  if (settleIfTiny(context)) return;
  if (!hasIntegers(context.problem)) return yield* solveLp(context);
  const problem = tightenSafely(context.problem, context.tolerance);
  if (problem) yield* searchTree(context, plantTree(context, problem));
  else context.claim(NO_EXACT_SOLUTION);
}

/** For a problem with no integers. */
export function* solveLp(context: Context, start?: Basis): Task {
  const { problem } = context;
  if (hasCrossedBounds(problem)) return context.claim(NO_EXACT_SOLUTION);
  const lp = new ConfirmedLp(problem);
  if (start) lp.simplex.loadBasis(start);
  const verdict = yield* start
    ? countingLp(context, lp, lp.solve(problem, Infinity, true))
    : solveWithPresolve(context, lp);
  const values = lp.values.slice();
  if (verdict === "solved") claimLpOptimum(context, lp, values);
  else if (verdict === "infeasible") context.claim(NO_EXACT_SOLUTION);
  else if (verdict === "refuted") context.claim({ ...NO_EXACT_SOLUTION, evidence: "deduction" });
  else if (verdict === "unbounded") {
    context.claim({ kind: "ray", ray: lp.ray, evidence: "certificate" });
    if (!context.submitVertex(values, "relaxation")) yield* searchTree(context, plantTree(context, problem));
  } else {
    context.submit(values, "relaxation");
    context.claim({ kind: "unconfirmed" });
  }
}

/** For a problem with integers. It gives up once another has solved the relaxation. */
export function* solveRelaxation(context: Context, lp: ConfirmedLp): Task {
  const { problem } = context;
  if (hasCrossedBounds(problem)) return context.claim(NO_EXACT_SOLUTION);
  const isWanted = (): boolean => context.relaxation?.basis === undefined;
  const verdict = yield* countingLp(context, lp, solveBelowIncumbent(context, lp), isWanted);
  if (verdict === "cutoff") context.claim({ kind: "bound", bound: context.exactObjective, evidence: "certificate" });
  if (verdict === "infeasible") context.claim(NO_EXACT_SOLUTION);
  if (verdict === "unbounded") context.claim({ kind: "ray", ray: lp.ray, evidence: "certificate" });
  if (verdict !== "solved") return;
  const values = lp.values.slice();
  if (values.every((value, j) => !problem.isInteger[j] || fractionOf(value) < 1e-12))
    context.submit(values, "relaxation");
  context.claim({ kind: "bound", bound: lp.bound, evidence: "certificate" });
  const reducedCosts = lp.certificate.reducedCosts.slice();
  context.shareRelaxation({ values, reducedCosts, isOptimal: true, basis: lp.simplex.basis(), work: lp.work });
}

/** On a degenerate LP the dual simplex may reach the incumbent's objective long before it ends, and that is a proof. */
function* solveBelowIncumbent(context: Context, lp: ConfirmedLp): Pausing<LpVerdict> {
  const { problem } = context;
  for (;;) {
    const objective = context.exactObjective;
    const solving = lp.solve(problem, pruningLevel(problem, targetBelow(context.given.problem, objective)));
    for (; objective === context.exactObjective; yield) {
      const slice = solving.next();
      if (slice.done) return slice.value;
    }
  }
}

function claimLpOptimum(context: Context, { problem, bound, duals }: ConfirmedLp, values: Float64Array): void {
  const isSolution = context.submitVertex(values, "relaxation");
  const objective = objectiveOf(problem, values);
  const isOptimum = isSolution && confirmsOptimum(problem, values, objective, bound);
  context.claim({ kind: "bound", bound: isOptimum ? objective : bound, evidence: "certificate", duals: duals.slice() });
  if (!isOptimum) context.claim({ kind: "unconfirmed" });
}

/** `problem` has the variables of the context's own. */
export function plantTree(context: Context, problem: Problem, solved?: ConfirmedLp): BranchAndBound {
  const target = (): number => targetBelow(context.given.problem, context.exactObjective);
  const offer = (values: Float64Array): boolean => context.submitVertex(values, "branch and bound");
  let nextSharing = 0;
  const noteRelaxed = (read: () => Float64Array): void => {
    if (context.seconds < nextSharing) return;
    nextSharing = context.seconds + SECONDS_BETWEEN_TREE_POINTS;
    context.shareTreePoint(read());
  };
  return new BranchAndBound(problem, { target, offer, guide: () => context.best?.values, noteRelaxed }, solved);
}

export function* searchTree(context: Context, tree: BranchAndBound, onPause?: () => void): Task {
  const claimProgress = (): boolean => {
    context.claim({ kind: "bound", bound: Math.min(tree.bound, context.exactObjective), evidence: "certificate" });
    if (tree.ray) context.claim({ kind: "ray", ray: tree.ray, evidence: "certificate" });
    onPause?.();
    return true;
  };
  yield* countingLp(context, tree, tree.run(), claimProgress);
  claimProgress();
  if (!tree.isProved && !(tree.ray && context.hasSolution)) context.claim({ kind: "unconfirmed" });
}
