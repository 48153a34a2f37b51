// Charging a lane for the work of its searches and LPs.
import { kernel } from "../../kernels/scope.js";
import type { Task } from "../../lp/highs/job.js";
import type { Simplex, SimplexStatus } from "../../lp/simplex/simplex.js";
import type { Pausing } from "../../model/pausing.js";
import { LARGE_SIZE } from "../../model/problem.js";
import { Random } from "../../search/random.js";
import type { Context } from "../context.js";

/** Rough rates, used to size budgets and to stand in for the clock. The simplex's loops are tighter than a search's. */
export const WORK_PER_SECOND = 60e6;
export const LP_WORK_PER_SECOND = 130e6;
/** That of the compiled kernels, for forecasts. */
const BEST_LP_WORK_PER_SECOND = 220e6;
/** An LP takes no steps of its own, but a step limit must end it too. */
const LP_WORK_PER_STEP = 5000;
/** The simplex often ends in this time, and another method's work on the relaxation would be lost. */
export const SIMPLEX_HEAD_START_SECONDS = 0.15;

interface Worker {
  readonly work: number;
}

interface Sliced extends Worker {
  readonly steps: number;
  run(workBudget: number, stepBudget: number): void;
}

/** Runs a pausing computation to its end, charging the lane for the work that `worker` does meanwhile. */
export function* counting<Result>(context: Context, worker: Worker, computation: Pausing<Result>): Task<Result> {
  for (; ; yield) {
    const before = worker.work;
    const slice = computation.next();
    context.count(worker.work - before, 0);
    if (slice.done) return slice.value;
  }
}

/** For a computation that keeps no count, and pauses every few passes over the problem. */
export function* countingPasses<Result>(context: Context, computation: Pausing<Result>): Task<Result> {
  for (; ; yield) {
    const slice = computation.next();
    context.count(3 * context.size, 0);
    if (slice.done) return slice.value;
  }
}

/** Like `counting`, for an LP or a tree. Gives up, with undefined, at the first pause where `goesOn` says no. */
export function* countingLp<Result>(
  context: Context,
  worker: Worker,
  computation: Pausing<Result>,
  goesOn: (workDone: number) => boolean = () => true,
): Task<Result | undefined> {
  for (const first = worker.work; ; yield) {
    const before = worker.work;
    const slice = computation.next();
    countLp(context, worker.work - before);
    if (slice.done) return slice.value;
    if (!goesOn(worker.work - first)) return undefined;
  }
}

export function countLp(context: Context, work: number): void {
  context.count((work * WORK_PER_SECOND) / LP_WORK_PER_SECOND, Math.ceil(work / LP_WORK_PER_STEP));
}

/** Runs the simplex, with no check of its answer, until it ends. */
export function* solveUnchecked(context: Context, simplex: Simplex): Task<SimplexStatus> {
  for (; ; yield) {
    const before = simplex.work;
    const status = simplex.solve(3 * context.slice);
    countLp(context, simplex.work - before);
    if (status !== "paused") return status;
  }
}

export function lpWorkLeft(context: Context): number {
  return context.secondsLeft * BEST_LP_WORK_PER_SECOND;
}

export function within(seconds: number): (workDone: number) => boolean {
  return (workDone) => workDone < seconds * LP_WORK_PER_SECOND;
}

/** Runs a search for at least `work`, pausing on the way. */
export function* runFor(context: Context, search: Sliced, work: number): Task {
  for (const end = search.work + work; ; yield) {
    const [workBefore, stepsBefore] = [search.work, search.steps];
    search.run(context.slice, context.stepsLeft);
    context.count(search.work - workBefore, search.steps - stepsBefore);
    if (search.work >= end || search.work === workBefore || context.stepsLeft <= 0) return;
  }
}

/** The work to do between two solutions offered, so that checking them takes a small share of the time. */
export function offerInterval(size: number): number {
  return 30 * size;
}

/** A generator for a kernel to draw from, since the lane's own is none. */
export function forkRandom({ random }: Context): Random {
  return kernel(Random, random.below(2 ** 31));
}

/** True once others have had a head start of these seconds. On a large problem they would get nowhere in it, so they get none. */
export function afterHeadStart(context: Context, seconds: number): () => boolean {
  const end = context.size > LARGE_SIZE ? 0 : context.seconds + seconds;
  return () => context.seconds >= end;
}

/** How long an LP or a sub-MIP should take: short at first, and longer as the solve goes on. */
export function usualSeconds(context: Context): number {
  return 0.35 + context.seconds / 20 + context.size * 1e-6;
}
