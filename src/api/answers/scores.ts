// How a point does on the user's own objectives and rows, which the problem has merged or given slacks.
import { findViolations, rowActivity, rowRounding } from "../../model/check.js";
import { isRowActive } from "../../model/logic.js";
import type { BuiltModel } from "../built-model.js";
import type { ObjectiveValue, ViolatedRow, ViolatedSoftRow } from "./types.js";

export function objectivesAt({ objectives }: BuiltModel, values: Float64Array): ObjectiveValue[] {
  return objectives.map(({ name, priority, weight, maximize, index, value, constant }) => ({
    name,
    priority,
    weight,
    sense: maximize ? "maximize" : "minimize",
    value: value.reduce((sum, coefficient, k) => sum + coefficient * values[index[k]], constant) + 0,
  }));
}

const slacksByModel = new WeakMap<BuiltModel, ReadonlySet<number>>();

function slacksOf(model: BuiltModel): ReadonlySet<number> {
  const slacks = slacksByModel.get(model) ?? new Set(model.softRows.flatMap(({ under, over }) => [under, over]));
  slacksByModel.set(model, slacks);
  return slacks;
}

/** Of the row as the user wrote it. */
export function activityAt(model: BuiltModel, row: number, values: Float64Array): number {
  const { start, index, value } = model.problem.rows;
  const slacks = slacksOf(model);
  let sum = 0;
  let hasSlack = false;
  for (let k = start[row]; k < start[row + 1]; k++) {
    if (slacks.has(index[k])) hasSlack = true;
    else sum += value[k] * values[index[k]];
  }
  return hasSlack ? sum : rowActivity(model.problem, row, values);
}

export function violatedSoftRowsAt(model: BuiltModel, values: Float64Array, tolerance: number): ViolatedSoftRow[] {
  const violated: ViolatedSoftRow[] = [];
  for (const { row: index, lower, upper, penalty, priority } of model.softRows) {
    if (!isRowActive(model.problem.logic, index, values)) continue;
    const activity = activityAt(model, index, values);
    const amount = Math.max(0, lower - activity) + Math.max(0, activity - upper);
    if (amount <= tolerance + rowRounding(model.problem, index, values)) continue;
    violated.push({ name: model.rowNames.nameAt(index), index, activity, lower, upper, amount, penalty, priority });
  }
  return violated.sort((a, b) => b.priority - a.priority || b.penalty * b.amount - a.penalty * a.amount);
}

/** Worst first. Of the rows that a helper has made, only the worst is listed, under the helper's name. */
export function violatedRowsAt(model: BuiltModel, values: Float64Array, tolerance: number): ViolatedRow[] {
  const { problem, rowNames, ownRowCount } = model;
  const helpers = new Set<string>();
  return findViolations(problem, values, tolerance)
    .filter(({ kind }) => kind === "row")
    .sort((a, b) => b.amount - a.amount)
    .flatMap(({ index, value: activity, amount }) => {
      const name = index < ownRowCount ? rowNames.nameAt(index) : model.ruleOfRow(index);
      if (index >= ownRowCount) {
        if (helpers.has(name)) return [];
        helpers.add(name);
      }
      return { name, index, activity, lower: problem.rowLower[index], upper: problem.rowUpper[index], amount };
    });
}
