// A model of javascript-lp-solver with one objective, from its JSON to the result in that package's shape.
import type { LpSolverModel } from "../../api/json-types.js";
import { Model, ModelError, type Result, type SolveOptions } from "../../index.js";
import { hasIntegers, type Solves, withinLimits } from "../limits.js";
import { rounded } from "../precision.js";

export interface SolveResult {
  /** Whether a solution was found. False is no proof that there is none. */
  feasible: boolean;
  /** 0 with no solution. */
  result: number;
  bounded: boolean;
  isIntegral?: boolean;
  /** The variables that are not 0, and as `r1`, `r2` and so on, how far soft constraints are violated. */
  [variable: string]: number | boolean | undefined;
}

const RESERVED = ["feasible", "result", "bounded", "isIntegral"];

/** The original has a slack for each side of a soft constraint, but only one for an equality. */
function slacksOf(model: Model, result: Result): number[] {
  return (model.hints?.softRows ?? []).flatMap(({ row, lower, upper, isEquality }) => {
    const activity = result.activity(row);
    if (isEquality) return Math.abs(activity - lower);
    return [lower - activity, activity - upper].filter(Number.isFinite).map((excess) => Math.max(0, excess));
  });
}

function convert(model: Model, result: Result, precision: number): SolveResult {
  const { status, values, levels } = result;
  if (status === "unbounded") {
    return { feasible: true, result: model.frozen().maximize ? Infinity : -Infinity, bounded: false };
  }
  if (result.objective === undefined) return { feasible: false, result: 0, bounded: true };
  // Penalties come after the objective, and are no part of it even where the model has none.
  const objective = levels.length > 0 && levels[0].priority < 0 ? 0 : result.objective;
  const fields: [unknown, number | boolean][] = [
    ["feasible", true],
    ["result", rounded(objective, precision)],
    ["bounded", true],
  ];
  if (hasIntegers(model)) fields.push(["isIntegral", true]);
  const keys = model.hints?.keys ?? [];
  const add = (key: unknown, value: number): void => {
    const shown = value && rounded(value, precision);
    if (shown !== 0) fields.push([key, shown]);
  };
  const slacks = slacksOf(model, result);
  const taken = new Set(slacks.length > 0 ? keys : []);
  for (const [k, slack] of slacks.entries()) if (!taken.has(`r${k + 1}`)) add(`r${k + 1}`, slack);
  for (let j = 0; j < values.length; j++) add(keys[j], values[j]);
  return Object.fromEntries(fields);
}

/** `values` are not rounded, and follow the order of the model's variables. */
export function* solveOne(
  json: LpSolverModel,
  precision: number,
  options: SolveOptions | undefined,
): Solves<{ answer: SolveResult; values: Float64Array }> {
  const model = Model.fromJsonOf("javascript-lp-solver", json);
  const clash = RESERVED.find((name) => Object.hasOwn(json.variables, name));
  if (clash) throw new ModelError(`variable "${clash}" would overwrite the result's field of that name: rename it`);
  const result = yield* withinLimits(model, model.hints?.options ?? {}, options);
  return { answer: convert(model, result, precision), values: result.values };
}
