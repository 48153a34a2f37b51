// What a JSON model says besides its variables and constraints: whose model it is, what to optimise, and when to stop.
import { ModelError } from "../model/errors.js";
import { IgnoredKeys, isRecord, show } from "./arguments.js";

export type Json = Readonly<Record<string, unknown>>;
export type Dialect = "yalps" | "javascript-lp-solver";

export interface Limits {
  readonly timeLimit?: number;
  readonly mipGap?: number;
}

const COMMON_KEYS = ["name", "constraints", "variables", "binaries"];
const OWN_KEYS = {
  yalps: ["direction", "objective", "integers"],
  "javascript-lp-solver": ["optimize", "opType", "ints", "unrestricted", "timeout", "tolerance", "options", "external"],
};
/** These tune a simplex or a branch and bound, and say nothing about the answer that is wanted. */
const TUNING_KEYS = ["useMIRCuts", "exitOnCycles", "nodeSelection", "branching", "presolve", "useIncremental"];
const OPTION_KEYS = ["timeout", "tolerance", "keep_solutions", ...TUNING_KEYS];
const PRIORITY_NAMES: readonly unknown[] = ["required", "strong", "medium", "weak"];
const LONGEST_TIME_LIMIT = 1e8;

function unsupported(what: string, advice: string): ModelError {
  return new ModelError(`${what} is not supported: ${advice}`);
}

/** Numbers that came from a form or a spreadsheet are often strings, which both packages coerce. */
export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && value.trim() !== "" ? Number(value) : NaN;
}

/** The dialect, unless it is given, and a warning for each key that is not of it. */
export function checkDialect(json: unknown, given: Dialect | undefined, warn: (message: string) => void): Dialect {
  const dialect = given ?? (isRecord(json) ? detectDialect(json) : "yalps");
  new IgnoredKeys([...COMMON_KEYS, ...OWN_KEYS[dialect]], warn).check(json, "the JSON model");
  return dialect;
}

function detectDialect(model: Json): Dialect {
  const [ofYalps, ofLpSolver] = Object.values(OWN_KEYS).map((keys) => keys.find((key) => model[key] != null));
  if (ofYalps && ofLpSolver) {
    throw new ModelError(`the JSON model mixes "${ofYalps}" of yalps with "${ofLpSolver}" of javascript-lp-solver`);
  }
  return ofLpSolver ? "javascript-lp-solver" : "yalps";
}

// Each package takes any sense but its one exact word for the default. Another spelling of the default is harmless,
// but another spelling of the opposite would be solved the wrong way round, and is refused.

export function yalpsObjective({ objective, direction }: Json): { objective: unknown; maximize: boolean } {
  if (direction != null && direction !== "minimize" && !/^max/i.test(String(direction))) {
    throw new ModelError(`direction must be "maximize" or "minimize", not ${show(direction)}`);
  }
  return { objective, maximize: direction !== "minimize" };
}

export function lpSolverObjective({ optimize, opType }: Json): { objective: unknown; maximize: boolean } {
  const goals = isRecord(optimize) ? Object.entries(optimize) : [[optimize, opType ?? "min"]];
  if (goals.length > 1) {
    const advice = "rank or weigh them with addObjective, or call MultiObjective of local-mip/javascript-lp-solver";
    throw unsupported('"optimize" with several objectives', advice);
  }
  const [objective, sense] = goals[0] ?? [undefined, "min"];
  if (objective != null && typeof objective !== "string") {
    throw new ModelError(`optimize must be the name of an attribute, not ${show(objective)}`);
  }
  if (sense !== "max" && !/^min/i.test(String(sense))) {
    throw new ModelError(`opType must be "max" or "min", not ${show(sense)}`);
  }
  return { objective, maximize: sense === "max" };
}

/** Undefined for a hard constraint. The package's priorities count down from the objective's, and ours count up. */
export function softnessOf(bounds: Json, key: unknown): { penalty: number; priority: number } | undefined {
  const { weight, priority } = bounds;
  if (weight == null && priority == null) return undefined;
  const rank = PRIORITY_NAMES.includes(priority) ? PRIORITY_NAMES.indexOf(priority) : toNumber(priority ?? 1);
  const penalty = toNumber(weight ?? 1);
  const fault = (name: string, wanted: string): ModelError =>
    new ModelError(`"${name}" in constraint ${show(key)} must be ${wanted}, not ${show(bounds[name])}`);
  if (!(rank >= 0 && rank < Infinity))
    throw fault("priority", `a number from 0 up or one of ${PRIORITY_NAMES.join(", ")}`);
  if (rank === 0) return undefined;
  if (!(penalty >= 0 && penalty < Infinity)) throw fault("weight", "a finite number from 0 up");
  return { penalty, priority: -rank };
}

/**
 * Our options for a `timeout` in milliseconds and a `tolerance`. Both packages measure the tolerance against the bound,
 * and our gap is measured against the larger of bound and objective.
 */
export function toLimits(timeout: number | undefined, tolerance: number | undefined): Limits {
  return {
    timeLimit: timeout && Math.min(timeout / 1000, LONGEST_TIME_LIMIT),
    mipGap: tolerance && (tolerance === Infinity ? 1 : tolerance / (1 + tolerance)),
  };
}

export function lpSolverLimits(model: Json, warn: (message: string) => void): Limits {
  if (model.external) throw unsupported('"external"', "remove it to solve with local-mip");
  const options = (model.options ?? {}) as Json;
  new IgnoredKeys(OPTION_KEYS, warn).check(options, "the JSON model's options");
  const limit = (name: string, given: unknown): number | undefined => {
    if (!given) return undefined;
    if (toNumber(given) >= 0) return toNumber(given);
    throw new ModelError(`${name} must be a number from 0 up, not ${show(given)}`);
  };
  // Which of the two places wins is as in javascript-lp-solver.
  const timeout = limit("timeout", options.timeout || model.timeout);
  return toLimits(timeout, limit("tolerance", model.tolerance || options.tolerance));
}
