// A built model as plain data, for a solve on another machine. The helpers' own functions cannot travel.
import { rowActivity } from "../../model/check.js";
import { isRowActive } from "../../model/logic.js";
import type { BuiltModel } from "../built-model.js";

export interface PortableModel extends Omit<BuiltModel, "removedRows" | "complete" | "ruleOfRow"> {
  readonly removedRows: readonly number[];
  /** By row after the user's own: the helper that made it. */
  readonly rules: readonly string[];
}

export function withoutFunctions(model: BuiltModel): PortableModel {
  const { name, maximize, problem, variableNames, rowNames, ownVariableCount, ownRowCount } = model;
  const { softRows, objectives, levels, mainLevel } = model;
  return {
    ...{ name, maximize, problem, variableNames, rowNames, ownVariableCount, ownRowCount },
    ...{ softRows, objectives, levels, mainLevel },
    removedRows: [...model.removedRows],
    rules: Array.from({ length: problem.rowCount - ownRowCount }, (_, k) => model.ruleOfRow(ownRowCount + k)),
  };
}

/** Its `complete` sets the slacks of soft rows, and leaves the variables of helpers as the search found them. */
export function withFunctions({ rules, removedRows, ...data }: PortableModel): BuiltModel {
  const { problem, softRows, ownRowCount } = data;
  const complete = (given: Float64Array): Float64Array => {
    const values = new Float64Array(problem.variableCount).fill(NaN);
    values.set(given.subarray(0, values.length));
    for (const { row, lower, upper, under, over } of softRows) {
      for (const slack of [under, over]) if (slack >= 0) values[slack] = 0;
      if (!isRowActive(problem.logic, row, values)) continue;
      const activity = rowActivity(problem, row, values);
      if (under >= 0) values[under] = Math.max(0, lower - activity);
      if (over >= 0) values[over] = Math.max(0, activity - upper);
    }
    return values;
  };
  return { ...data, removedRows: new Set(removedRows), complete, ruleOfRow: (row) => rules[row - ownRowCount] };
}
