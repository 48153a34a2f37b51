// Where the simplex is slow and a factor is sparse, an interior-point method solves the relaxation. That gives a bound and
// a guide, and a core: the integers that some optimum of the relaxation uses.
import { kernel, scoped } from "../kernels/scope.js";
import { Barrier } from "../lp/barrier/barrier.js";
import { Ordering } from "../lp/barrier/ordering.js";
import { fixing } from "../lp/completion.js";
import type { Task } from "../lp/highs/job.js";
import { DualCertificate } from "../proof/certificates.js";
import { cutoffBelow } from "../search/objective.js";
import type { Context, Relaxation } from "./context.js";
import { integersOf } from "./neighborhoods/freeing.js";
import { afterHeadStart, countLp, lpWorkLeft, SIMPLEX_HEAD_START_SECONDS, usualSeconds } from "./shared/effort.js";
import { hasIntegers, isPromising, submitOrRepair } from "./shared/points.js";
import { solveSubMip } from "./shared/sub-mip.js";
import type { Technique } from "./technique.js";

const NAME = "barrier";
/** Of the time left: what the method may look set to take, and what finding that out may. */
const MOST_SHARE = 0.6;
const MOST_ORDERING_SHARE = 0.08;
const USUAL_ITERATIONS = 20;
/** 160 MB. */
const MOST_FACTOR_ENTRIES = 2e7;
/** The core grows by this factor for as long as it lowers the objective by this share. */
const CORE_GROWTH = 4;
const WORTH_A_LARGER_CORE = 0.05;

export const barrier: Technique = {
  name: NAME,
  family: "lp",
  problem: "presolved",
  isSingle: true,
  passes: 30,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    function* solveAndSearch(): Task {
      const relaxation = yield* scoped(solveRelaxation(context));
      if (!relaxation) return;
      context.shareRelaxation(relaxation);
      if (isPromising(context, relaxation.values)) yield* searchCores(context, relaxation);
    }
    const isReady = afterHeadStart(context, SIMPLEX_HEAD_START_SECONDS);
    return { task: solveAndSearch(), isReady, isUrgent: () => true };
  },
};

/** It gives up once the simplex has solved the relaxation. */
function* solveRelaxation(context: Context): Task<Relaxation | undefined> {
  const { problem } = context;
  const isWanted = (): boolean => context.relaxation?.basis === undefined;
  if (!isWanted()) return undefined;
  const ordering = kernel(Ordering, problem);
  for (let counted = 0; !ordering.isDone; yield) {
    ordering.run(5 * context.slice);
    countLp(context, ordering.work - counted);
    counted = ordering.work;
    if (!isWanted() || !isAffordable(context, ordering)) return undefined;
  }
  const method = kernel(Barrier, problem, ordering);
  for (let counted = 0, status = "paused"; status !== "solved"; yield) {
    status = method.run(5 * context.slice);
    countLp(context, method.work - counted);
    counted = method.work;
    if (status === "failed" || !isWanted()) return undefined;
  }
  const values = method.values();
  const certificate = kernel(DualCertificate, problem);
  context.claim({ kind: "bound", bound: certificate.bound(method.duals(), problem, values), evidence: "certificate" });
  const reducedCosts = certificate.reducedCosts.slice();
  return isWanted() ? { values, reducedCosts, basis: undefined, isOptimal: true, work: method.work } : undefined;
}

function isAffordable(context: Context, { operations, entries, work }: Ordering): boolean {
  const iterationWork = operations / 18 + 4 * entries + 8 * context.size;
  const workLeft = lpWorkLeft(context);
  return (
    entries < MOST_FACTOR_ENTRIES &&
    work < MOST_ORDERING_SHARE * workLeft &&
    USUAL_ITERATIONS * iterationWork < MOST_SHARE * workLeft
  );
}

/** Holds the integers at the relaxation's values, but for those between their bounds and the cheapest to move. */
function* searchCores(context: Context, { values, reducedCosts }: Relaxation): Task {
  const { problem } = context;
  const integers = integersOf(problem);
  const isInside = (j: number): boolean => values[j] > problem.lower[j] && values[j] < problem.upper[j];
  const prices = Float64Array.from(integers, (j) => (isInside(j) ? 0 : Math.abs(reducedCosts[j]))).sort();
  for (let size = 1 + integers.filter(isInside).length; size < integers.length; size *= CORE_GROWTH) {
    const { objective } = context;
    const isFixed = (j: number): boolean =>
      problem.isInteger[j] === 1 && !isInside(j) && Math.abs(reducedCosts[j]) > prices[size];
    let hasPaid = false;
    yield* solveSubMip(context, {
      problem,
      ...fixing(problem, values, isFixed),
      solver: "own",
      seconds: 2 * usualSeconds(context),
      isHasty: true,
      target: context.hasSolution ? cutoffBelow(problem, objective) : Infinity,
      onSolution: (solution) => {
        hasPaid = true;
        return submitOrRepair(context, solution, NAME);
      },
    });
    if (!hasPaid || context.objective + WORTH_A_LARGER_CORE * Math.abs(context.objective) >= objective) return;
  }
}
