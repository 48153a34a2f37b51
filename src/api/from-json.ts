// Both packages describe a model by columns: each variable lists its attributes, of which some are constrained and
// one is optimised. They differ in the names of the keys and in their defaults.
import { ModelError } from "../model/errors.js";
import { checkKeys, isIterable, isRecord, notFinite, show } from "./arguments.js";
import { Draft } from "./draft.js";

type Json = Readonly<Record<string, unknown>>;
type Entry = readonly [key: unknown, value: unknown];

export interface JsonHints {
  /** What the model's own `timeout` and `tolerance` ask for. */
  readonly options: { readonly timeLimit?: number; readonly mipGap?: number };
  readonly warnings: readonly string[];
}

const COMMON_KEYS = ["name", "constraints", "variables", "binaries"];
const YALPS_KEYS = ["direction", "objective", "integers"];
const LP_SOLVER_KEYS = ["optimize", "opType", "ints", "unrestricted", "timeout", "tolerance", "options", "external"];
/** These tune a simplex or a branch and bound, and say nothing about the answer that is wanted. */
const TUNING_KEYS = ["useMIRCuts", "exitOnCycles", "nodeSelection", "branching", "presolve", "useIncremental"];

function unsupported(what: string, advice: string): ModelError {
  return new ModelError(`${what} is not supported: ${advice}`);
}

function entriesOf(keyed: unknown, what: () => string): Entry[] {
  if (isRecord(keyed)) return Object.entries(keyed);
  const entries = isIterable(keyed) ? [...keyed] : [undefined];
  if (entries.every(Array.isArray)) return entries as unknown as Entry[];
  throw new ModelError(`${what()} must be an object or an iterable of [key, value] pairs`);
}

/** Numbers that came from a form or a spreadsheet are often strings, which both packages coerce. */
function toNumber(value: unknown): number {
  if (typeof value === "string" && value.trim() !== "") return Number(value);
  return typeof value === "number" ? value : NaN;
}

export function readJsonModel(json: unknown): { draft: Draft; hints: JsonHints } {
  checkKeys(json, [...COMMON_KEYS, ...YALPS_KEYS, ...LP_SOLVER_KEYS], "the JSON model");
  const model = json as Json;
  const [ofYalps, ofLpSolver] = [YALPS_KEYS, LP_SOLVER_KEYS].map((keys) => keys.find((key) => model[key] != null));
  if (ofYalps && ofLpSolver) {
    throw new ModelError(`the JSON model mixes "${ofYalps}" of yalps with "${ofLpSolver}" of javascript-lp-solver`);
  }
  if (model.external) throw unsupported('"external"', "remove it to solve with local-mip");
  const draft = new Draft(typeof model.name === "string" ? model.name : "");
  const { objective, maximize } = ofLpSolver ? lpSolverObjective(model) : yalpsObjective(model);
  draft.maximize = maximize;
  const warnings: string[] = [];
  const rows = addRows(draft, model.constraints);
  const variables = entriesOf(model.variables, () => "variables");
  addVariables(draft, model, variables, warnings);
  const isAttribute = addCoefficients(draft, variables, rows, objective);
  if (!isAttribute && objective != null) {
    // javascript-lp-solver then optimises the variable of that name.
    const variable = ofLpSolver ? variables.findIndex(([key]) => key === objective) : -1;
    if (variable >= 0) draft.builder.cost[variable] = 1;
    else warnings.push(`no variable has the objective ${show(objective)}, so every solution is optimal`);
  }
  return { draft, hints: { options: limitsOf(model), warnings } };
}

function yalpsObjective({ objective, direction }: Json): { objective: unknown; maximize: boolean } {
  if (direction != null && direction !== "maximize" && direction !== "minimize") {
    throw new ModelError(`direction must be "maximize" or "minimize", not ${show(direction)}`);
  }
  return { objective, maximize: direction !== "minimize" };
}

function lpSolverObjective({ optimize, opType }: Json): { objective: unknown; maximize: boolean } {
  const goals = isRecord(optimize) ? Object.entries(optimize) : [[optimize, opType ?? "min"]];
  if (goals.length > 1) throw unsupported('"optimize" with several objectives', "weigh them into one attribute");
  const [objective, sense] = goals[0] ?? [undefined, "min"];
  if (objective != null && typeof objective !== "string") {
    throw new ModelError(`optimize must be the name of an attribute, not ${show(objective)}`);
  }
  if (sense !== "max" && sense !== "min") throw new ModelError(`opType must be "max" or "min", not ${show(sense)}`);
  return { objective, maximize: sense === "max" };
}

function limitsOf(model: Json): JsonHints["options"] {
  const options = (model.options ?? {}) as Json;
  checkKeys(options, ["timeout", "tolerance", "keep_solutions", ...TUNING_KEYS], "the JSON model's options");
  if (options.keep_solutions) throw unsupported('"keep_solutions"', "collect solutions with onIncumbent");
  const limit = (name: string, given: unknown): number | undefined => {
    if (!given) return undefined;
    if (toNumber(given) >= 0) return toNumber(given);
    throw new ModelError(`${name} must be a number from 0 up, not ${show(given)}`);
  };
  // Which of the two places wins is as in javascript-lp-solver.
  const timeout = limit("timeout", options.timeout || model.timeout);
  const tolerance = limit("tolerance", model.tolerance || options.tolerance);
  return { timeLimit: timeout && Math.min(timeout / 1000, 1e8), mipGap: tolerance && Math.min(tolerance, 1) };
}

/** A key of yalps may be any value, and may be repeated. */
function nameFor(key: unknown): string | undefined {
  return (typeof key === "string" && key !== "") || typeof key === "number" ? String(key) : undefined;
}

/** Crossed bounds are let through: both packages answer "infeasible" to them. */
function addRows(draft: Draft, constraints: unknown): Map<unknown, number> {
  const rows = new Map<unknown, number>();
  for (const [key, constraint] of entriesOf(constraints, () => "constraints")) {
    const what = `constraint ${show(key)}`;
    checkKeys(constraint, ["min", "max", "equal", "weight", "priority"], what);
    const bounds = constraint as Json;
    const soft = ["weight", "priority"].find((name) => bounds[name] !== undefined);
    if (soft && bounds.priority !== "required" && bounds.priority !== 0) {
      throw unsupported(`"${soft}" in ${what}`, "add a slack variable with a cost to make it soft");
    }
    const bound = (name: string, otherwise: number): number => {
      const value = bounds[name] == null ? otherwise : toNumber(bounds[name]);
      if (Number.isFinite(value) || value === otherwise) return value;
      throw notFinite(`"${name}" in ${what}`, bounds[name]);
    };
    const isEquality = bounds.equal != null;
    const lower = bound(isEquality ? "equal" : "min", -Infinity);
    const upper = bound(isEquality ? "equal" : "max", Infinity);
    const row = rows.get(key);
    if (row === undefined) rows.set(key, draft.addRow(nameFor(key), lower, upper));
    else {
      draft.builder.rowLower[row] = Math.max(draft.builder.rowLower[row], lower);
      draft.builder.rowUpper[row] = Math.min(draft.builder.rowUpper[row], upper);
    }
  }
  return rows;
}

function flaggedKeys(flags: unknown, name: string, all: ReadonlySet<unknown>): ReadonlySet<unknown> {
  if (flags === true) return all;
  if (flags == null || flags === false) return new Set();
  if (isIterable(flags)) return new Set(flags);
  if (isRecord(flags)) return new Set(Object.keys(flags).filter((key) => flags[key]));
  throw new ModelError(`${name} must list variables, not be ${show(flags)}`);
}

function addVariables(draft: Draft, model: Json, variables: readonly Entry[], warnings: string[]): void {
  const all = new Set(variables.map(([key]) => key));
  const [ints, integers, binaries, free] = ["ints", "integers", "binaries", "unrestricted"].map((name) => {
    const keys = flaggedKeys(model[name], name, all);
    const unknown = [...keys].filter((key) => !all.has(key));
    const others = unknown.length > 1 ? ` (and ${unknown.length - 1} more)` : "";
    if (unknown.length > 0) warnings.push(`${name} lists ${show(unknown[0])}${others}, which is not a variable`);
    return keys;
  });
  for (const [key] of variables) {
    draft.variableNames.add(nameFor(key));
    draft.addColumn({
      lower: free.has(key) ? -Infinity : 0,
      upper: binaries.has(key) ? 1 : Infinity,
      cost: 0,
      kind: binaries.has(key) || ints.has(key) || integers.has(key) ? "integer" : "continuous",
    });
  }
}

/** Returns whether any variable has the objective among its attributes. */
function addCoefficients(
  { builder }: Draft,
  variables: readonly Entry[],
  rows: ReadonlyMap<unknown, number>,
  objective: unknown,
): boolean {
  let hasObjective = false;
  for (const [variable, [key, attributes]] of variables.entries()) {
    const entries = entriesOf(attributes, () => `variable ${show(key)}`);
    // Of repeated attributes the last counts, as in yalps.
    for (const [attribute, given] of isIterable(attributes) ? new Map(entries) : entries) {
      const row = rows.get(attribute);
      if (row === undefined && attribute !== objective) continue;
      const value = toNumber(given);
      if (!Number.isFinite(value)) throw notFinite(`${show(attribute)} of variable ${show(key)}`, given);
      if (row !== undefined) builder.addEntry(row, variable, value);
      if (attribute !== objective) continue;
      builder.cost[variable] = value;
      hasObjective = true;
    }
  }
  return hasObjective;
}
