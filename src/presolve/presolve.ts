// Applies the reductions in rounds, within a bound on work. Every solution of the result maps back to a solution
// of the original with the same objective, and at least one best solution of the original is kept.

import { finish, type Pausing } from "../model/pausing.js";
import { clamp, nonzeroCount, type Problem, SMALL_SIZE, sizeOf } from "../model/problem.js";
import { type Allocator, PRIVATE, SHARED } from "../model/shared-arrays.js";
import { strengthenRows, tightenBigM } from "./big-m.js";
import { closeBindingRows } from "./binding-rows.js";
import { mergeCliques } from "./clique-merging.js";
import { fixDominatedColumns } from "./dominated-columns.js";
import { strengthenDualBounds } from "./dual-bounds.js";
import { fixUnresistedVariables } from "./dual-fixing.js";
import { mergeDuplicateRows } from "./duplicate-rows.js";
import { markImpliedIntegers } from "./implied-integers.js";
import { cutOpenPart } from "./open-part.js";
import { reduceParallelColumns } from "./parallel-columns.js";
import { probeBinaries } from "./probing.js";
import { renumber } from "./renumber.js";
import { foldSlackColumns } from "./slack-columns.js";
import { sparsifyRows } from "./sparsify.js";
import { stuffSingletonColumns } from "./stuffing.js";
import { type FillLimits, substituteDefinedVariables } from "./substitution.js";
import { hasEmptyRange, widenedByTolerance } from "./tighten.js";
import { roundAllSides, tightenBounds } from "./tighten-bounds.js";
import { embedUndo, type Undo } from "./undo.js";
import { Workspace } from "./workspace.js";

const MOST_ROUNDS = 25;
/** In passes over the problem, plus a fixed amount that lets a small one be reduced to the end. */
const WORK_IN_PASSES = 27;
const FIXED_WORK = 3_000_000;
const NONZEROS_PER_CHANGE = 400;
const MOST_DEEP_ROUNDS = 4;
/** The dear reductions go round again only if they removed this share of the entries, and all within this work. */
const SHARE_WORTH_ANOTHER_DEEP_ROUND = 0.03;
const DEEP_WORK = 12_000_000;
const MOST_BIG_M_ROUNDS = 4;

export interface Presolved {
  readonly problem: Problem;
  readonly undo: Undo;
  /** If the problem has any solution it is unbounded, and the objective of `problem` means nothing. */
  readonly hasRay: boolean;
  readonly work: number;
}

type Reduction = ((space: Workspace) => Pausing) | ((space: Workspace) => void);

/** Pauses between passes. Gives undefined for a problem that is infeasible. */
export function* presolve(problem: Problem, tolerance: number): Pausing<Presolved | undefined> {
  const space = new Workspace(problem, tolerance);
  yield* reduceFully(space);
  if (!space.isInfeasible) return resultOf(space, SHARED);
  if (!problem.isInteger.includes(0)) return undefined;
  // Continuous variables are reasoned about without the tolerance, which may yet admit a point.
  const widened = new Workspace(widenedByTolerance(problem, tolerance), tolerance / 100);
  yield* reduceFully(widened);
  return widened.isInfeasible ? undefined : resultOf(open(new Workspace(problem, tolerance)), SHARED);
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
  const { space, variables } = cutOpenPart(problem, lower, upper, tolerance);
  open(space);
  finish(isThorough ? reduceCheaply(space) : apply(space, tightenAndFix, tightenIntegers));
  if (space.isInfeasible) return undefined;
  const { problem: part, undo, hasRay, work } = resultOf(space, PRIVATE);
  return { problem: part, undo: embedUndo(undo, variables, lower.slice()), hasRay, work };
}

/** A point of the original, in the variables and bounds of the smaller problem. */
export function pointWithin({ problem, undo }: Presolved, values: Float64Array): Float64Array {
  return problem.lower.map((least, j) => clamp(values[undo.kept[j]], least, problem.upper[j]));
}

/** Whether floating-point reasoning about the problem, ours or an LP solver's, deserves to be called a proof. */
export function isWellScaled({ rows, rowCount }: Problem): boolean {
  for (let row = 0; row < rowCount; row++) {
    let smallest = Infinity;
    let largest = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      smallest = Math.min(smallest, Math.abs(rows.value[k]));
      largest = Math.max(largest, Math.abs(rows.value[k]));
    }
    if (smallest < 1e-7 || largest > 1e8 || largest > 1e7 * smallest) return false;
  }
  return true;
}

function resultOf(space: Workspace, allocator: Allocator): Presolved {
  return { ...renumber(space, allocator), hasRay: space.hasRay, work: space.work };
}

function open(space: Workspace): Workspace {
  const { lower, upper } = space;
  space.isInfeasible = hasEmptyRange(space, space.tolerance);
  if (space.isInfeasible) return space;
  for (let j = 0; j < space.variableCount; j++) if (lower[j] >= upper[j]) space.fix(j, lower[j] / 2 + upper[j] / 2);
  for (let row = 0; row < space.rowCount; row++) if (space.isDropped(row)) space.dropRow(row);
  space.sweep();
  return space;
}

function fillLimits(problem: Problem): FillLimits {
  return { total: 2 * nonzeroCount(problem) + 100_000, isUnsafe: new Uint8Array(problem.variableCount) };
}

function* reduceFully(space: Workspace): Pausing {
  const limits = fillLimits(space);
  open(space);
  // First, so that no substitution spreads a big M.
  if (!isWellScaled(space)) yield* apply(space, tightenBigM);
  yield* reduceInRounds(space, limits, FIXED_WORK + WORK_IN_PASSES * sizeOf(space));
  yield* reduceDeeply(space, limits);
  yield* finishBounds(space);
}

/** The dear reductions, best value first, as a large problem has work for few. One that does not pay is not repeated. */
function* reduceDeeply(space: Workspace, limits: FillLimits): Pausing {
  const due = new Set([reduceColumns, fixDominatedColumns, probeBinaries, mergeCliques, sparsifyRows]);
  const workLimit = space.work + DEEP_WORK;
  for (let round = 0; round < MOST_DEEP_ROUNDS && space.work < workLimit && !space.isInfeasible; round++) {
    const { changes } = space;
    const entries = nonzeroCount(space);
    for (const reduction of due) {
      const before = space.changes;
      if (space.work < workLimit) yield* apply(space, reduction);
      if (!hasPaid(space, before) && sizeOf(space) > SMALL_SIZE) due.delete(reduction);
    }
    if (hasPaid(space, changes))
      yield* reduceInRounds(space, limits, space.work + FIXED_WORK / 3 + (WORK_IN_PASSES / 3) * sizeOf(space));
    if (nonzeroCount(space) >= (1 - SHARE_WORTH_ANOTHER_DEEP_ROUND) * entries) break;
  }
}

function* reduceCheaply(space: Workspace): Pausing {
  yield* reduceInRounds(space, fillLimits(space), space.work + WORK_IN_PASSES * sizeOf(space));
  yield* apply(space, reduceColumns);
  yield* finishBounds(space);
}

function* reduceInRounds(space: Workspace, limits: FillLimits, workLimit: number): Pausing {
  for (let round = 0; round < MOST_ROUNDS && space.work < workLimit && !space.isInfeasible; round++) {
    const changes = space.changes;
    const isThorough = round % 4 === 0;
    yield* apply(space, function* () {
      if (isThorough) roundAllSides(space);
      tightenIntegers(space);
      yield;
      if (isThorough) mergeDuplicateRows(space);
      fixUnresistedVariables(space);
    });
    yield* apply(space, function* () {
      if (isThorough) markImpliedIntegers(space);
      foldSlackColumns(space);
      closeBindingRows(space);
      yield;
      substituteDefinedVariables(space, limits);
    });
    if (!hasPaid(space, changes)) return;
  }
}

/** On a large problem, a round for a handful of reductions is time better spent searching. */
function hasPaid(space: Workspace, changesBefore: number): boolean {
  return space.changes - changesBefore > Math.floor(sizeOf(space) / NONZEROS_PER_CHANGE);
}

/** Bounds on continuous variables come last, as they would hinder substitution, and with them the big Ms shrink. */
function* finishBounds(space: Workspace): Pausing {
  yield* apply(space, function* () {
    markImpliedIntegers(space);
    roundAllSides(space);
    strengthenDualBounds(space, true);
    yield;
    tightenBounds(space, true);
  });
  yield* apply(space, strengthenRows);
  for (
    let round = 0, changes = -1;
    round < MOST_BIG_M_ROUNDS && space.changes > changes && !isWellScaled(space);
    round++
  ) {
    changes = space.changes;
    yield* apply(space, tightenBigM, tightenIntegers);
  }
}

function tightenIntegers(space: Workspace): void {
  tightenBounds(space, false);
}

function tightenAndFix(space: Workspace): void {
  tightenIntegers(space);
  if (!space.isInfeasible) fixUnresistedVariables(space);
}

function reduceColumns(space: Workspace): void {
  strengthenDualBounds(space, false);
  stuffSingletonColumns(space);
  reduceParallelColumns(space);
}

/** Runs the reductions in turn, with a pause and a sweep after each. */
function* apply(space: Workspace, ...reductions: Reduction[]): Pausing {
  for (const reduction of reductions) {
    if (space.isInfeasible) return;
    yield* reduction(space) ?? [];
    yield;
    if (!space.isInfeasible) space.sweep();
  }
}
