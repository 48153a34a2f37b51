// The least change to the rows that makes a model feasible: each side gets a slack, and their sum is minimised.
import { findViolations, rowActivity } from "../../model/check.js";
import { isRowActive } from "../../model/logic.js";
import { isWholeRow } from "../../proof/tolerance.js";
import type { BuiltModel } from "../built-model.js";
import { type Extended, Extension, type Term, unextended } from "./extension.js";
import type { Deadline, Plan, Session } from "./session.js";
import type { Repair, RowChange } from "./types.js";

/** Only the user's own hard rows may give way: a helper's rows have no side that the user could change. */
function elastic({ problem, ownRowCount, softRows }: BuiltModel): Extended {
  const { rowLower, rowUpper, rows, logic } = problem;
  const extension = new Extension(unextended(problem));
  const { builder } = extension;
  const soft = new Set(softRows.map(({ row }) => row));
  for (let row = 0; row < ownRowCount; row++) {
    if (soft.has(row)) continue;
    const [first, end] = [rows.start[row], rows.start[row + 1]];
    // A whole slack keeps a model of integers one, and lets its bound be rounded up.
    const isWhole = first < end && isWholeRow(problem, row);
    const addSlack = (to: number, side: number, direction: number): void => {
      if (!Number.isFinite(side)) return;
      const fit = (values: Float64Array): number =>
        isRowActive(logic, row, values) ? Math.max(0, direction * (side - rowActivity(problem, row, values))) : 0;
      builder.addEntry(to, extension.addVariable(Infinity, 1, isWhole, fit), direction);
    };
    let upperRow = row;
    if (rowLower[row] > rowUpper[row]) {
      // No slack brings an activity between sides that cross, so each side gets a row.
      const terms = Array.from(rows.index.subarray(first, end), (j, k): Term => [j, rows.value[first + k]]);
      upperRow = extension.addRow(-Infinity, rowUpper[row], terms);
      builder.rowUpper[row] = Infinity;
      const indicator = builder.logic.indicators.get(row);
      if (indicator) builder.logic.indicators.set(upperRow, indicator);
    }
    addSlack(row, rowLower[row], 1);
    addSlack(upperRow, rowUpper[row], -1);
  }
  return extension.build();
}

function changesFor({ problem, rowNames, ownRowCount }: BuiltModel, values: Float64Array, tolerance: number) {
  const changes: RowChange[] = [];
  for (const { kind, index, value: to } of findViolations(problem, values, tolerance)) {
    if (kind !== "row" || index >= ownRowCount) return undefined;
    const [name, lower, upper] = [rowNames.nameAt(index), problem.rowLower[index], problem.rowUpper[index]];
    if (to < lower) changes.push({ name, index, side: "lower", from: lower, to });
    if (to > upper) changes.push({ name, index, side: "upper", from: upper, to });
  }
  return changes.sort((a, b) => Math.abs(b.to - b.from) - Math.abs(a.to - a.from));
}

/** Undefined if no point was found that needs only the user's rows to change. A repair with no change is a solution. */
export function* findRepair(
  session: Session,
  start: Float64Array,
  deadline: Deadline,
): Plan<{ values: Float64Array; repair: Repair } | undefined> {
  const { model, tolerance } = session;
  const { problem, extend } = elastic(model);
  const outcome = yield* session.run({ problem, deadline, warmStart: extend(start), target: 0, isInquiry: true });
  if (outcome.objective === undefined) return undefined;
  const values = model.complete(outcome.values);
  const changes = changesFor(model, values, tolerance);
  if (!changes) return undefined;
  const total = changes.reduce((sum, { from, to }) => sum + Math.abs(to - from), 0);
  return { values, repair: { changes, total, isLeast: outcome.status === "optimal" } };
}
