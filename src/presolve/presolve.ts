// Applies the reductions in rounds, within a bound on work. Every solution of the result maps back to a solution
// of the original with the same objective, and at least one best solution of the original is kept.
import { kernel, Scope, scoped } from "../kernels/scope.js";
import { finish, type Pausing } from "../model/pausing.js";
import { clamp, inSharedMemory, inUsualShape, type Problem, SMALL_SIZE } from "../model/problem.js";
import { Reducer, type Reduction } from "./reducer.js";
import { widenedByTolerance } from "./tighten.js";
import { keptValues, type Undo } from "./undo.js";

const MOST_ROUNDS = 25;
/** In passes over the problem, plus a fixed amount that lets a small one be reduced to the end. */
const WORK_IN_PASSES = 27;
const FIXED_WORK = 3_000_000;
const NONZEROS_PER_CHANGE = 400;
const MOST_DEEP_ROUNDS = 4;
/** The dear reductions go round again only if they removed this share of the entries, and all within this work. */
const SHARE_WORTH_ANOTHER_DEEP_ROUND = 0.03;
const DEEP_WORK = 12_000_000;
const MOST_LAST_ROUNDS = 4;
const MOST_BIG_M_ROUNDS = 4;

export interface Presolved {
  readonly problem: Problem;
  readonly undo: Undo;
  /** If the problem has any solution it is unbounded, and the objective of `problem` means nothing. */
  readonly hasRay: boolean;
  readonly work: number;
}

/** Reductions that need no sweep between them. */
type Group = readonly Reduction[];

const COLUMN_REDUCTIONS: Group = ["integer dual bounds", "stuffing", "parallel columns"];
/** Best value first, as a large problem has work for few. */
const DEEP_REDUCTIONS: Group[] = [COLUMN_REDUCTIONS, ["dominated columns"], ["probing"], ["cliques"], ["sparsifying"]];

/** Pauses between passes. Gives undefined for a problem that is infeasible. */
export function* presolve(problem: Problem, tolerance: number): Pausing<Presolved | undefined> {
  let presolved = yield* scoped(reduceFully(problem, tolerance));
  // Continuous variables are reasoned about without the tolerance, which may yet admit a point.
  if (!presolved && problem.isInteger.includes(0)) {
    const isNearlyFeasible = yield* scoped(reduceFully(widenedByTolerance(problem, tolerance), tolerance / 100));
    if (isNearlyFeasible) presolved = Scope.briefly(() => resultOf(kernel(Reducer, problem, tolerance)));
  }
  return presolved && { ...presolved, problem: inSharedMemory(presolved.problem) };
}

/**
 * A quick presolve of the problem within narrower bounds, which mostly fix variables. Gives undefined if no point
 * meets the rows exactly. `isThorough` adds the cheap reductions and big-M tightening, on what is left.
 */
export function restrict(
  problem: Problem,
  lower: Float64Array,
  upper: Float64Array,
  tolerance: number,
  isThorough = false,
): Presolved | undefined {
  return Scope.briefly(() => {
    const reducer = kernel(Reducer, problem, tolerance, lower, upper);
    finish(isThorough ? reduceCheaply(reducer) : apply(reducer, ["integer bounds", "dual fixing"], ["integer bounds"]));
    return reducer.isInfeasible ? undefined : resultOf(reducer);
  });
}

/** A point of the original, in the variables and bounds of the smaller problem. */
export function pointWithin({ problem, undo }: Presolved, values: Float64Array): Float64Array {
  const { lower, upper, isInteger } = problem;
  const point = keptValues(undo, values);
  for (let j = 0; j < point.length; j++)
    point[j] = clamp(isInteger[j] ? Math.round(point[j]) : point[j], lower[j], upper[j]);
  return point;
}

function resultOf(reducer: Reducer): Presolved {
  const { problem, undo } = reducer.result();
  return { problem: inUsualShape(problem), undo, hasRay: reducer.hasRay, work: reducer.work };
}

function* reduceFully(problem: Problem, tolerance: number): Pausing<Presolved | undefined> {
  const reducer = kernel(Reducer, problem, tolerance);
  // First, so that no substitution spreads a big M.
  if (!reducer.isWellScaled) yield* apply(reducer, ["big M"]);
  yield* reduceInRounds(reducer, FIXED_WORK + WORK_IN_PASSES * reducer.size);
  yield* reduceDeeply(reducer);
  yield* mergeAndSubstitute(reducer);
  yield* finishBounds(reducer);
  return reducer.isInfeasible ? undefined : resultOf(reducer);
}

/** A dear reduction that does not pay is not repeated. */
function* reduceDeeply(reducer: Reducer): Pausing {
  const due = new Set(DEEP_REDUCTIONS);
  const workLimit = reducer.work + DEEP_WORK;
  for (let round = 0; round < MOST_DEEP_ROUNDS && reducer.work < workLimit && !reducer.isInfeasible; round++) {
    const { changes, entryCount } = reducer;
    for (const group of due) {
      const before = reducer.changes;
      if (reducer.work < workLimit) yield* apply(reducer, group);
      if (!hasPaid(reducer, before) && reducer.size > SMALL_SIZE) due.delete(group);
    }
    if (hasPaid(reducer, changes))
      yield* reduceInRounds(reducer, reducer.work + FIXED_WORK / 3 + (WORK_IN_PASSES / 3) * reducer.size);
    if (reducer.entryCount >= (1 - SHARE_WORTH_ANOTHER_DEEP_ROUND) * entryCount) break;
  }
}

/** Each makes work for the other: substitution leaves rows alike, and two opposite rows are an equality. */
function* mergeAndSubstitute(reducer: Reducer): Pausing {
  for (let round = 0; round < MOST_LAST_ROUNDS; round++) {
    const { changes } = reducer;
    yield* apply(reducer, ["duplicate rows"], ["substitution"]);
    if (!hasPaid(reducer, changes)) return;
    yield* apply(reducer, ["integer bounds"]);
  }
}

function* reduceCheaply(reducer: Reducer): Pausing {
  yield* reduceInRounds(reducer, reducer.work + WORK_IN_PASSES * reducer.size);
  yield* apply(reducer, COLUMN_REDUCTIONS);
  yield* finishBounds(reducer);
}

function* reduceInRounds(reducer: Reducer, workLimit: number): Pausing {
  for (let round = 0; round < MOST_ROUNDS && reducer.work < workLimit && !reducer.isInfeasible; round++) {
    const { changes } = reducer;
    const nowAndThen = (reduction: Reduction): Group => (round % 4 === 0 ? [reduction] : []);
    yield* apply(
      reducer,
      [...nowAndThen("whole sides"), "integer bounds", ...nowAndThen("duplicate rows"), "dual fixing"],
      [...nowAndThen("implied integers"), "slack columns", "binding rows", "substitution"],
    );
    if (!hasPaid(reducer, changes)) return;
  }
}

/** On a large problem, a round for a handful of reductions is time better spent searching. */
function hasPaid(reducer: Reducer, changesBefore: number): boolean {
  return reducer.changes - changesBefore > Math.floor(reducer.size / NONZEROS_PER_CHANGE);
}

/** Bounds on continuous variables come last, as they would hinder substitution, and with them the big Ms shrink. */
function* finishBounds(reducer: Reducer): Pausing {
  yield* apply(reducer, ["implied integers", "whole sides", "all dual bounds", "all bounds"], ["coefficients"]);
  for (let round = 0, changes = -1; round < MOST_BIG_M_ROUNDS; round++) {
    if (reducer.changes === changes || reducer.isWellScaled) return;
    changes = reducer.changes;
    yield* apply(reducer, ["big M"], ["integer bounds"]);
  }
}

/** Pauses after every second reduction, and sweeps after each group. */
function* apply(reducer: Reducer, ...groups: Group[]): Pausing {
  for (const group of groups) {
    if (reducer.isInfeasible) return;
    for (const [position, reduction] of group.entries()) {
      reducer.apply(reduction);
      if (position % 2 === 1 || position === group.length - 1) yield;
    }
    reducer.sweep();
  }
}
