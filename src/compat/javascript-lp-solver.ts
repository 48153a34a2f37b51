// `local-mip/javascript-lp-solver`: that package's `Solve` and its result.
import { show } from "../api/arguments.js";
import type { LpSolverModel } from "../api/json-types.js";
import {
  Model as MipModel,
  ModelError,
  OptionError,
  type Result,
  type SolveOptions,
  solve,
  solveSync,
} from "../index.js";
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
  const model = MipModel.fromJson(json);
  const clash = RESERVED.find((name) => Object.hasOwn(json.variables, name));
  if (clash) throw new ModelError(`variable "${clash}" would overwrite the result's field of that name: rename it`);
  return model;
}

function convert(json: Model, model: MipModel, { status, objective, values }: Result, precision: number): SolveResult {
  const { sense, variables, continuous } = model.summary();
  if (status === "unbounded")
    return { feasible: true, result: sense === "maximize" ? Infinity : -Infinity, bounded: false };
  if (objective === undefined) return { feasible: false, result: 0, bounded: true };
  const named = Object.keys(json.variables).map((name, j) => [name, rounded(values[j], precision)]);
  return {
    feasible: true,
    result: rounded(objective, precision),
    bounded: true,
    ...(continuous < variables ? { isIntegral: true } : {}),
    ...Object.fromEntries(named.filter(([, value]) => value !== 0)),
  };
}

/**
 * Blocks, as the original does, and so runs the `local` engine, which seldom stops before the model's `timeout`
 * (10 s unless given). A model is always validated.
 */
export function Solve(json: Model, precision?: number, full?: false, _validate?: boolean): SolveResult {
  if (full)
    throw new OptionError('"full" is not supported, as there is no tableau: solve from "local-mip" gives details');
  const step = precision ?? DEFAULT_PRECISION;
  const model = read(json, step);
  return convert(json, model, solveSync(model), step);
}

/** `Solve` on the default engine, in workers. It returns as soon as the optimum is proved. */
export async function SolveAsync(json: Model, options?: SolveOptions): Promise<SolveResult> {
  const model = read(json, DEFAULT_PRECISION);
  return convert(json, model, await solve(model, options), DEFAULT_PRECISION);
}

export default { Solve, SolveAsync };
