// Coefficient strengthening over all rows, from the variables' own bounds or from all that the rows imply.
import { type Problem, type SparseMatrix, sizeOf, withParts } from "../model/problem.js";
import { strengthenCoefficients } from "./coefficients.js";
import { ImpliedBounds } from "./implied-bounds.js";
import type { Workspace } from "./workspace.js";

const PASSES = 4;

export function strengthenRows(space: Workspace): void {
  strengthenWithin(space, space);
}

/** The implied bounds of continuous variables are used and forgotten: they may be huge, or hinder a substitution. */
export function tightenBigM(space: Workspace): void {
  const implied = new ImpliedBounds(space, space.tolerance, space.sideError);
  space.isInfeasible ||= !implied.propagate(PASSES);
  space.work += implied.work;
  if (space.isInfeasible) return;
  const { lower, upper } = implied.narrowed;
  for (let j = 0; j < space.variableCount; j++) {
    if (!space.isInteger[j] || (lower[j] === space.lower[j] && upper[j] === space.upper[j])) continue;
    space.lower[j] = lower[j];
    space.upper[j] = upper[j];
    space.changes++;
    space.needsSweep ||= lower[j] === upper[j];
  }
  strengthenWithin(space, implied.narrowed);
}

function strengthenWithin(space: Workspace, { lower, upper }: Problem): void {
  const rows: SparseMatrix = { start: space.rows.start, index: space.rows.index, value: space.rows.value.slice() };
  const view = withParts(space, lower, upper, space.rowLower, space.rowUpper, rows);
  const changes = space.changes;
  space.work += 2 * sizeOf(space);
  for (let row = 0; row < space.rowCount; row++) {
    if (strengthenCoefficients(view, row, space.sideError[row])) space.changes++;
  }
  if (space.changes > changes) space.sweep(rows);
}
