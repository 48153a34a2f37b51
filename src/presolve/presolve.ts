// Applies the reductions in rounds, within a bound on work. Every solution of the result maps back to a solution
// of the original with the same objective, and at least one best solution of the original is kept.
import { keepAlive } from "../model/keep-alive.js";
import { nonzeroCount, type Problem, sizeOf } from "../model/problem.js";
import { PRIVATE, SHARED } from "../model/shared-arrays.js";
import { tightenBigM } from "./big-m.js";
import { closeBindingRows } from "./binding-rows.js";
import { fixUnresistedVariables } from "./dual-fixing.js";
import { mergeDuplicateRows } from "./duplicate-rows.js";
import { markImpliedIntegers } from "./implied-integers.js";
import { probeBinaries } from "./probing.js";
import { foldSlackColumns } from "./slack-columns.js";
import { type FillLimits, substituteDefinedVariables } from "./substitution.js";
import { tightenBounds } from "./tighten-bounds.js";
import type { Undo } from "./undo.js";
import { Workspace } from "./workspace.js";

const MOST_ROUNDS = 25;
/** In passes over the problem, plus a fixed amount that lets a small one be reduced to the end. */
const WORK_IN_PASSES = 27;
const NONZEROS_PER_CHANGE = 400;
const FIXED_WORK = 3_000_000;

export interface Presolved {
  readonly problem: Problem;
  readonly undo: Undo;
  /** If the problem has any solution it is unbounded, and the objective of `problem` means nothing. */
  readonly hasRay: boolean;
  readonly work: number;
}

type Reducing<Result = void> = Generator<undefined, Result>;

/** Pauses between passes. Gives undefined for a problem that is infeasible. `mostFill` is what one substitution may add. */
export function* presolve(problem: Problem, tolerance: number, mostFill = 0): Reducing<Presolved | undefined> {
  const space = openWorkspace(new Workspace(problem, problem.lower, problem.upper, tolerance));
  const limits = { each: mostFill, total: 2 * nonzeroCount(problem) + 100_000 };
  yield* reduceInRounds(space, limits, FIXED_WORK + WORK_IN_PASSES * sizeOf(problem));
  if (space.isInfeasible) return undefined;
  const changes = space.changes;
  if (isWellScaled(space)) yield* probeBinaries(space);
  if (space.changes - changes > sizeOf(space) / NONZEROS_PER_CHANGE) {
    space.sweep();
    yield* reduceInRounds(space, limits, space.work + FIXED_WORK + (WORK_IN_PASSES / 3) * sizeOf(space));
  }
  yield* apply(space, () => {
    markImpliedIntegers(space);
    tightenBounds(space, true);
    tightenBigM(space);
  });
  return space.isInfeasible ? undefined : { ...space.finish(SHARED), hasRay: space.hasRay, work: space.work };
}

/** A quick presolve of the problem within narrower bounds, which mostly fix variables. */
export function restrict(
  problem: Problem,
  lower: Float64Array,
  upper: Float64Array,
  tolerance: number,
): Presolved | undefined {
  const space = keepAlive(problem, openWorkspace(new Workspace(problem, lower, upper, tolerance)));
  tightenBounds(space, false);
  if (space.isInfeasible) return undefined;
  fixUnresistedVariables(space);
  space.sweep();
  tightenBounds(space, false);
  space.sweep();
  return space.isInfeasible ? undefined : { ...space.finish(PRIVATE), hasRay: space.hasRay, work: space.work };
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

function openWorkspace(space: Workspace): Workspace {
  const { lower, upper, rowLower, rowUpper, tolerance } = space;
  for (let j = 0; j < space.variableCount; j++) {
    if (lower[j] > upper[j] + 2 * tolerance || lower[j] === Infinity || upper[j] === -Infinity)
      space.isInfeasible = true;
    else if (lower[j] >= upper[j]) space.fix(j, (lower[j] + upper[j]) / 2);
  }
  for (let row = 0; row < space.rowCount; row++) if (space.isDropped(row)) space.dropRow(row);
  if (rowLower.includes(Infinity) || rowUpper.includes(-Infinity)) space.isInfeasible = true;
  space.sweep();
  return space;
}

function* reduceInRounds(space: Workspace, limits: FillLimits, workLimit: number): Reducing {
  for (let round = 0; round < MOST_ROUNDS && space.work < workLimit && !space.isInfeasible; round++) {
    const changes = space.changes;
    const isThorough = round % 4 === 0;
    yield* apply(space, () => {
      tightenBounds(space, false);
      if (isThorough) mergeDuplicateRows(space);
      fixUnresistedVariables(space);
    });
    yield* apply(space, () => {
      if (isThorough) markImpliedIntegers(space);
      foldSlackColumns(space);
      closeBindingRows(space);
      substituteDefinedVariables(space, limits);
    });
    // On a large problem, a round for a handful of reductions is time better spent searching.
    if (space.changes - changes <= Math.floor(sizeOf(space) / NONZEROS_PER_CHANGE)) return;
  }
}

function* apply(space: Workspace, reduction: () => void): Reducing {
  if (space.isInfeasible) return;
  reduction();
  yield;
  if (!space.isInfeasible) space.sweep();
}
