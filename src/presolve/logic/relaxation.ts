// Plain problems that stand beside one with logic: the relaxation that forgets it, with the bounds that this implies,
// and the restriction that decides it as a given point does.
import { heaviestWindow, isRowActive, type Logic } from "../../model/logic.js";
import { inUsualShape, type Problem } from "../../model/problem.js";
import { ProblemBuilder } from "../../model/problem-builder.js";
import type { Box } from "../../proof/certificates.js";
import { ImpliedBounds } from "../implied-bounds.js";

const PASSES = 6;
/** Bounds of integers are rounded with this much to spare. */
const ROUNDING_TOLERANCE = 1e-6;

function keepingRows(problem: Problem, box: Box, isKept: (row: number) => boolean): Problem {
  const rowLower = problem.rowLower.map((side, row) => (isKept(row) ? side : -Infinity));
  const rowUpper = problem.rowUpper.map((side, row) => (isKept(row) ? side : Infinity));
  return inUsualShape({ ...problem, lower: box.lower, upper: box.upper, rowLower, rowUpper, logic: undefined });
}

/** Whether the row has no indicator, or one that its bounds hold at the active value. */
export function alwaysHolds(
  { lower, upper }: Problem,
  { indicator, activeValue, isSemi }: Logic,
  row: number,
): boolean {
  const j = indicator[row];
  return j < 0 || (lower[j] === activeValue[row] && upper[j] === activeValue[row] && !isSemi[j]);
}

/** Every solution of the problem is one of this: switched rows are free, there are no sets, and domains have no gaps. */
export function withoutLogic(problem: Problem, logic: Logic): Problem {
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  for (let j = 0; j < problem.variableCount; j++) {
    if (!logic.isSemi[j]) continue;
    const isOnlyZero = lower[j] > upper[j];
    lower[j] = isOnlyZero ? 0 : Math.min(lower[j], 0);
    upper[j] = isOnlyZero ? 0 : Math.max(upper[j], 0);
  }
  return keepingRows(problem, { lower, upper }, (row) => alwaysHolds(problem, logic, row));
}

/** Holds every point that meets the rows exactly. Undefined if there is none. */
export function impliedBox(relaxed: Problem): Box | undefined {
  const implied = new ImpliedBounds(relaxed, ROUNDING_TOLERANCE, new Float64Array(relaxed.rowCount));
  return implied.propagate(PASSES) ? implied.narrowed : undefined;
}

/** Makes a function that gives `impliedBox` for the points whose objective is at most a cutoff. */
export function boxesBelowCutoff(relaxed: Problem): (cutoff: number) => Box | undefined {
  const builder = new ProblemBuilder();
  const { start, index, value } = relaxed.rows;
  const objective = builder.addRow(-Infinity, Infinity);
  for (let j = 0; j < relaxed.variableCount; j++) {
    builder.addVariable(relaxed.lower[j], relaxed.upper[j], 0, relaxed.isInteger[j] === 1);
    builder.addEntry(objective, j, relaxed.cost[j]);
  }
  for (let row = 0; row < relaxed.rowCount; row++) {
    if (relaxed.rowLower[row] === -Infinity && relaxed.rowUpper[row] === Infinity) continue;
    const copy = builder.addRow(relaxed.rowLower[row], relaxed.rowUpper[row]);
    for (let k = start[row]; k < start[row + 1]; k++) builder.addEntry(copy, index[k], value[k]);
  }
  const problem = builder.build();
  return (cutoff) => {
    const rowUpper = problem.rowUpper.slice();
    rowUpper[objective] = cutoff - relaxed.offset;
    return impliedBox({ ...problem, rowUpper });
  };
}

/** With the integers held at `values`, every solution of this plain problem is one of the given problem. */
export function withLogicDecided(problem: Problem, values: Float64Array): Problem {
  const { logic } = problem;
  if (!logic) return problem;
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  const hold = (j: number): void => {
    lower[j] = values[j];
    upper[j] = values[j];
  };
  for (let j = 0; j < problem.variableCount; j++) {
    if (logic.isSemi[j] && (values[j] < lower[j] || values[j] > upper[j])) hold(j);
  }
  const { type, start, variable } = logic.sets;
  for (let set = 0; set < type.length; set++) {
    const first = heaviestWindow(logic.sets, set, values);
    for (let k = start[set]; k < start[set + 1]; k++) if (k < first || k >= first + type[set]) hold(variable[k]);
  }
  return keepingRows(problem, { lower, upper }, (row) => isRowActive(logic, row, values));
}
