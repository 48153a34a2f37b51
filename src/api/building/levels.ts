// Adds up objectives and penalties by priority.
import type { BuiltLevel, BuiltObjective, SoftRow } from "../built-model.js";
import { type Form, merged } from "./form.js";
import type { Goal } from "./statement.js";

export function builtObjective(name: string, goal: Goal, form: Form): BuiltObjective {
  const { keys, factors, constant } = merged(form);
  return { name, ...goal, index: Int32Array.from(keys), value: Float64Array.from(factors), constant };
}

/** Highest priority first. */
export function levelsOf(
  objectives: readonly BuiltObjective[],
  softRows: readonly SoftRow[],
  columnCount: number,
): BuiltLevel[] {
  const levels = new Map<number, { -readonly [Key in keyof BuiltLevel]: BuiltLevel[Key] }>();
  const levelAt = (priority: number, maximize: boolean) => {
    const level = levels.get(priority) ?? { priority, maximize, cost: new Float64Array(columnCount), offset: 0 };
    levels.set(priority, level);
    return level;
  };
  for (const { priority, maximize, weight, index, value, constant } of objectives) {
    const level = levelAt(priority, maximize);
    const factor = maximize ? -weight : weight;
    for (let k = 0; k < index.length; k++) level.cost[index[k]] += factor * value[k];
    level.offset += factor * constant;
  }
  for (const { priority, penalty, under, over } of softRows) {
    const { cost } = levelAt(priority, false);
    for (const slack of [under, over]) if (slack >= 0) cost[slack] = penalty;
  }
  return [...levels.values()].sort((a, b) => b.priority - a.priority);
}
