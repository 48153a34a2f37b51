// `local-mip/javascript-lp-solver`: that package's `Solve` and its result.
import { show } from "../api/arguments.js";
import type { LpSolverModel } from "../api/json-types.js";
import { Model as MipModel, ModelError, OptionError, type Result, type SolveOptions } from "../index.js";
import { hasIntegers, solveBlocking, solveInWorkers } from "./limits.js";
import { DEFAULT_PRECISION, rounded } from "./precision.js";

export type Model = LpSolverModel;

export interface SolveResult {
  /** Whether a solution was found. False is no proof that there is none. */
  feasible: boolean;
  /** 0 with no solution. */
  result: number;
  bounded: boolean;
  isIntegral?: boolean;
  /** The variables that are not 0. */
  [variable: string]: number | boolean | undefined;
}

const RESERVED = ["feasible", "result", "bounded", "isIntegral"];

function read(json: Model, precision: number): MipModel {
  if (typeof precision !== "number" || !(precision >= 0)) {
    throw new OptionError(`precision must be a number from 0 up, not ${show(precision)}`);
  }
  const model = MipModel.fromJsonOf("javascript-lp-solver", json);
  const clash = RESERVED.find((name) => Object.hasOwn(json.variables, name));
  if (clash) throw new ModelError(`variable "${clash}" would overwrite the result's field of that name: rename it`);
  return model;
}

function convert(model: MipModel, { status, objective, values }: Result, precision: number): SolveResult {
  if (status === "unbounded") {
    return { feasible: true, result: model.frozen().maximize ? Infinity : -Infinity, bounded: false };
  }
  if (objective === undefined) return { feasible: false, result: 0, bounded: true };
  const fields: [unknown, number | boolean][] = [
    ["feasible", true],
    ["result", rounded(objective, precision)],
    ["bounded", true],
  ];
  if (hasIntegers(model)) fields.push(["isIntegral", true]);
  for (let j = 0; j < values.length; j++) {
    const value = values[j] && rounded(values[j], precision);
    if (value !== 0) fields.push([model.hints?.keys[j], value]);
  }
  return Object.fromEntries(fields);
}

/** Blocks, as the original does. A model is always validated. `options` are those of `solve` from "local-mip". */
export function Solve(
  json: Model,
  precision?: number,
  full?: false,
  _validate?: boolean,
  options?: SolveOptions,
): SolveResult {
  if (full) {
    throw new OptionError('"full" is not supported, as there is no tableau: solve from "local-mip" gives details');
  }
  const step = precision ?? DEFAULT_PRECISION;
  const model = read(json, step);
  return convert(model, solveBlocking(model, model.hints?.options ?? {}, options), step);
}

/** `Solve` on the default engine, which leaves the event loop free and takes a hard model to workers. */
export async function SolveAsync(json: Model, options?: SolveOptions): Promise<SolveResult> {
  const model = read(json, DEFAULT_PRECISION);
  return convert(model, await solveInWorkers(model, model.hints?.options ?? {}, options), DEFAULT_PRECISION);
}

export default { Solve, SolveAsync };
