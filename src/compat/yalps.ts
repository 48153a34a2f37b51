// `local-mip/yalps`: the calls and the results of the yalps package.
import { IgnoredKeys, show } from "../api/arguments.js";
import { type Limits, toLimits } from "../api/json-settings.js";
import type { JsonConstraint, Keyed, YalpsModel } from "../api/json-types.js";
import { Model as MipModel, OptionError, type Result, type SolveOptions } from "../index.js";
import { blocking, DEFAULT_SECONDS, inWorkers, withinLimits } from "./limits.js";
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
  /** With integers: stop at a solution this close to the bound, relative to the bound. */
  readonly tolerance?: number;
  /** With integers: milliseconds to search. */
  readonly timeout?: number;
  readonly includeZeroVariables?: boolean;
  /** These two guard a simplex, and have no effect. */
  readonly checkCycles?: boolean;
  readonly maxPivots?: number;
  /** With no `timeout`, a solve gives up after 10 s for each 32,768 of these, and no sooner than 10 s. */
  readonly maxIterations?: number;
}

const MOST_NODES = 32768;

export const defaultOptions: Required<Options> = {
  precision: DEFAULT_PRECISION,
  tolerance: 0,
  timeout: Infinity,
  includeZeroVariables: false,
  checkCycles: false,
  maxPivots: 8192,
  maxIterations: MOST_NODES,
};

export const lessEq = (value: number): Constraint => ({ max: value });
export const greaterEq = (value: number): Constraint => ({ min: value });
export const equalTo = (value: number): Constraint => ({ equal: value });
export const inRange = (lower: number, upper: number): Constraint => ({ min: lower, max: upper });

const OPTION_NAMES = Object.keys(defaultOptions);

interface Call {
  readonly model: MipModel;
  readonly limits: Limits;
  readonly precision: number;
  readonly includeZeroVariables: boolean | undefined;
}

function prepare(json: unknown, options: Options, ours: SolveOptions | undefined): Call {
  new IgnoredKeys(OPTION_NAMES, (message) => ours?.onWarning?.(message), OptionError).check(
    options,
    "the yalps options",
  );
  const { precision = DEFAULT_PRECISION, tolerance = 0, timeout = Infinity, maxIterations = MOST_NODES } = options;
  for (const [name, value] of Object.entries({ precision, tolerance, timeout })) {
    if (typeof value === "number" && value >= 0) continue;
    throw new OptionError(`${name} must be a number from 0 up, not ${show(value)}`);
  }
  // With no timeout, yalps gives up after `maxIterations` nodes. Our default time stands for its default of those.
  const patience = 1000 * DEFAULT_SECONDS * (maxIterations > MOST_NODES ? maxIterations / MOST_NODES : 1);
  const limits = toLimits(timeout === Infinity ? patience : timeout, tolerance);
  return {
    model: MipModel.fromJsonOf("yalps", json),
    limits,
    precision,
    includeZeroVariables: options.includeZeroVariables,
  };
}

/** Of the variables that can grow for ever, the one that gains the most. */
function unboundedVariable(model: MipModel, ray: Float64Array | undefined): number {
  const { cost } = model.frozen().problem;
  return (
    ray?.reduce(
      (best, step, j) => (step > 0 && (best < 0 || cost[j] * step < cost[best] * ray[best]) ? j : best),
      -1,
    ) ?? -1
  );
}

function convert<VariableKey>({ model, precision, includeZeroVariables }: Call, result: Result): Solution<VariableKey> {
  const { objective, values } = result;
  const keys = model.hints?.keys as readonly VariableKey[];
  if (result.status === "unbounded") {
    const j = unboundedVariable(model, result.ray);
    const variables: [VariableKey, number][] = j < 0 ? [] : [[keys[j], Infinity]];
    return { status: "unbounded", result: model.frozen().maximize ? Infinity : -Infinity, variables };
  }
  // When the time ends before the search has found anything, yalps has no solution, and we the point at zero.
  const isUnsearched = result.stopReason === "timeLimit" && result.trace.at(-1)?.technique === "start";
  if (objective === undefined || isUnsearched) {
    return { status: result.status === "infeasible" ? "infeasible" : "timedout", result: NaN, variables: [] };
  }
  const variables: [VariableKey, number][] = [];
  for (let j = 0; j < keys.length; j++) {
    const value = values[j] && rounded(values[j], precision);
    if (value !== 0 || includeZeroVariables) variables.push([keys[j], value + 0]);
  }
  // yalps calls a solution within its `tolerance` optimal.
  const isOptimal = result.status === "optimal" || result.stopReason === "mipGap";
  return { status: isOptimal ? "optimal" : "timedout", result: rounded(objective, precision), variables };
}

/** Blocks, as yalps does. */
export function solve<VariableKey = string, ConstraintKey = string>(
  model: Model<VariableKey, ConstraintKey>,
  options?: Options,
  solveOptions?: SolveOptions,
): Solution<VariableKey> {
  const call = prepare(model, options ?? {}, solveOptions);
  return convert(call, blocking(withinLimits(call.model, call.limits, solveOptions)));
}

/** The same call on the default engine, which leaves the event loop free and takes a hard model to workers. */
export async function solveAsync<VariableKey = string, ConstraintKey = string>(
  model: Model<VariableKey, ConstraintKey>,
  options?: Options,
  solveOptions?: SolveOptions,
): Promise<Solution<VariableKey>> {
  const call = prepare(model, options ?? {}, solveOptions);
  return convert(call, await inWorkers(withinLimits(call.model, call.limits, solveOptions)));
}
