// `local-mip/yalps`: the calls and the results of the yalps package.
import { checkKeys, isIterable, show } from "../api/arguments.js";
import type { JsonConstraint, Keyed, YalpsModel } from "../api/json-types.js";
import {
  Model as MipModel,
  OptionError,
  type Result,
  type SolveOptions,
  solve as solveMip,
  solveSync,
} from "../index.js";
import { DEFAULT_PRECISION, rounded } from "./precision.js";

export type Constraint = JsonConstraint;
export type Coefficients<ConstraintKey = string> = Keyed<ConstraintKey, number>;
export type Model<VariableKey = string, ConstraintKey = string> = YalpsModel<VariableKey, ConstraintKey>;
export type OptimizationDirection = "maximize" | "minimize";
/** `timedout` is any end without a proof. `cycled` never occurs. */
export type SolutionStatus = "optimal" | "infeasible" | "unbounded" | "timedout" | "cycled";

export interface Solution<VariableKey = string> {
  status: SolutionStatus;
  /** NaN with no solution. */
  result: number;
  variables: [VariableKey, number][];
}

export interface Options {
  /** Values are rounded to a multiple of this. */
  readonly precision?: number;
  /** The relative gap to stop at. */
  readonly tolerance?: number;
  /** Milliseconds; 10,000 unless given. */
  readonly timeout?: number;
  readonly includeZeroVariables?: boolean;
  /** These three guard a simplex and a branch and bound, and have no effect. */
  readonly checkCycles?: boolean;
  readonly maxPivots?: number;
  readonly maxIterations?: number;
}

export const defaultOptions: Required<Options> = {
  precision: DEFAULT_PRECISION,
  tolerance: 0,
  timeout: 10_000,
  includeZeroVariables: false,
  checkCycles: false,
  maxPivots: 8192,
  maxIterations: 32768,
};

export const lessEq = (value: number): Constraint => ({ max: value });
export const greaterEq = (value: number): Constraint => ({ min: value });
export const equalTo = (value: number): Constraint => ({ equal: value });
export const inRange = (lower: number, upper: number): Constraint => ({ min: lower, max: upper });

function prepare<VariableKey, ConstraintKey>(
  json: Model<VariableKey, ConstraintKey>,
  options: Options,
  ours: SolveOptions | undefined,
): { model: MipModel; options: SolveOptions; convert(result: Result): Solution<VariableKey> } {
  checkKeys(options, Object.keys(defaultOptions), "the yalps options", OptionError);
  const { precision = DEFAULT_PRECISION, tolerance = 0, timeout = 10_000, includeZeroVariables } = options;
  for (const [name, value] of Object.entries({ precision, tolerance, timeout })) {
    if (typeof value === "number" && value >= 0) continue;
    throw new OptionError(`${name} must be a number from 0 up, not ${show(value)}`);
  }
  // The keys are needed again for the solution, and an iterator can be read only once.
  const pairs = isIterable(json?.variables) ? [...json.variables] : undefined;
  const model = MipModel.fromJson(pairs ? { ...json, variables: pairs } : json);
  const keys = (pairs?.map(([key]) => key) ?? Object.keys(json.variables)) as VariableKey[];
  const convert = ({ status, objective, values }: Result): Solution<VariableKey> => {
    if (status === "unbounded") {
      return { status, result: json.direction === "minimize" ? -Infinity : Infinity, variables: [] };
    }
    const named = status === "feasible" || status === "unknown" ? "timedout" : status;
    if (objective === undefined) return { status: named, result: NaN, variables: [] };
    const variables = keys.map((key, j): [VariableKey, number] => [key, rounded(values[j], precision)]);
    return {
      status: named,
      result: rounded(objective, precision),
      variables: variables.filter(([, value]) => value !== 0 || includeZeroVariables),
    };
  };
  const limits = { timeLimit: Math.min(timeout / 1000, 1e8), mipGap: Math.min(tolerance, 1) };
  return { model, options: { ...limits, ...ours }, convert: (result) => reachedTolerance(result, convert(result)) };
}

/** yalps calls a solution within its `tolerance` optimal. */
function reachedTolerance<VariableKey>(result: Result, solution: Solution<VariableKey>): Solution<VariableKey> {
  return result.stopReason === "mipGap" ? { ...solution, status: "optimal" } : solution;
}

/** Blocks, as yalps does, and so runs the `local` engine, which seldom proves a solution optimal. */
export function solve<VariableKey = string, ConstraintKey = string>(
  model: Model<VariableKey, ConstraintKey>,
  options: Options = {},
  solveOptions?: SolveOptions,
): Solution<VariableKey> {
  const call = prepare(model, options, solveOptions);
  return call.convert(solveSync(call.model, call.options));
}

/** The same call on the default engine, in workers. It returns as soon as the optimum is proved. */
export async function solveAsync<VariableKey = string, ConstraintKey = string>(
  model: Model<VariableKey, ConstraintKey>,
  options: Options = {},
  solveOptions?: SolveOptions,
): Promise<Solution<VariableKey>> {
  const call = prepare(model, options, solveOptions);
  return call.convert(await solveMip(call.model, call.options));
}
