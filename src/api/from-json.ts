// Both packages describe a model by columns: each variable lists its attributes, of which some are constrained and
// one is optimised. They differ in the names of the keys and in their defaults.
import { ModelError } from "../model/errors.js";
import { IgnoredKeys, isIterable, isRecord, notFinite, show } from "./arguments.js";
import { Draft, widened } from "./draft.js";
import {
  checkDialect,
  type Dialect,
  type Json,
  type Limits,
  lpSolverLimits,
  lpSolverObjective,
  softnessOf,
  toNumber,
  yalpsObjective,
} from "./json-settings.js";

type Warn = (message: string) => void;

export interface JsonSoftRow {
  readonly row: number;
  readonly lower: number;
  readonly upper: number;
  readonly isEquality: boolean;
  readonly penalty: number;
  readonly priority: number;
}

export interface JsonHints {
  /** What the model's own `timeout` and `tolerance` ask for. */
  readonly options: Limits;
  readonly warnings: readonly string[];
  /** By variable index. A key of yalps may be any value, and may be repeated. */
  readonly keys: readonly unknown[];
  /** The draft has them as hard rows still. */
  readonly softRows: readonly JsonSoftRow[];
  /** A drop-in shows no values without a solution, so none are worth searching for. */
  readonly isDropIn: boolean;
}

const BOUND_KEYS = ["min", "max", "equal"];
const SOFT_KEYS = ["weight", "priority"];

export function readJsonModel(json: unknown, given?: Dialect): { draft: Draft; hints: JsonHints } {
  const warnings: string[] = [];
  const warn = (message: string): unknown => warnings.push(message);
  const isLpSolver = checkDialect(json, given, warn) === "javascript-lp-solver";
  const model = json as Json;
  const options = isLpSolver ? lpSolverLimits(model, warn) : {};
  const { objective, maximize } = isLpSolver ? lpSolverObjective(model) : yalpsObjective(model);
  const draft = new Draft(typeof model.name === "string" ? model.name : "");
  draft.maximize = maximize;
  const { rows, softRows } = addRows(draft, model.constraints, given !== "yalps", warn);
  const [keys, columns] = pairsOf(model.variables, () => "variables");
  const flagged = (name: string): ((key: unknown) => boolean) => flagsOf(model[name], name, keys, warn);
  const isInteger = flagged(isLpSolver ? "ints" : "integers");
  addVariables(draft, keys, isInteger, flagged("binaries"), isLpSolver ? flagged("unrestricted") : () => false);
  const isAttribute = addCoefficients(draft, keys, columns, rows, objective);
  if (!isAttribute && objective != null) {
    // javascript-lp-solver then optimises the variable of that name.
    const variable = isLpSolver ? keys.indexOf(objective) : -1;
    if (variable >= 0) draft.builder.cost[variable] = 1;
    else warn(`no variable has the objective ${show(objective)}, so every solution is optimal`);
  }
  return { draft, hints: { options, warnings, keys, softRows, isDropIn: given !== undefined } };
}

function pairsOf(keyed: unknown, what: () => string): [keys: unknown[], values: unknown[]] {
  if (isRecord(keyed)) return [Object.keys(keyed), Object.values(keyed)];
  if (keyed instanceof Map) return [[...keyed.keys()], [...keyed.values()]];
  const entries = isIterable(keyed) ? [...keyed] : [undefined];
  if (entries.every(Array.isArray)) return [entries.map((entry) => entry[0]), entries.map((entry) => entry[1])];
  throw new ModelError(`${what()} must be an object or an iterable of [key, value] pairs`);
}

function nameFor(key: unknown): string | undefined {
  return (typeof key === "string" && key !== "") || typeof key === "number" ? String(key) : undefined;
}

function sideOf(bounds: Json, name: string, missing: number, key: unknown): number {
  const value = bounds[name] == null ? missing : toNumber(bounds[name]);
  if (Number.isFinite(value) || value === missing) return widened(value);
  throw notFinite(`"${name}" in constraint ${show(key)}`, bounds[name]);
}

/** Crossed bounds are let through: both packages answer "infeasible" to them. */
function addRows(
  { builder, rowNames }: Draft,
  constraints: unknown,
  mayBeSoft: boolean,
  warn: Warn,
): { rows: Map<unknown, number>; softRows: JsonSoftRow[] } {
  const rows = new Map<unknown, number>();
  const softRows: JsonSoftRow[] = [];
  const ignored = new IgnoredKeys(mayBeSoft ? [...BOUND_KEYS, ...SOFT_KEYS] : BOUND_KEYS, warn);
  const [keys, values] = pairsOf(constraints, () => "constraints");
  builder.reserveRows(keys.length);
  for (let k = 0; k < keys.length; k++) {
    const key = keys[k];
    const bounds = values[k] as Json;
    ignored.check(bounds, () => `constraint ${show(key)}`);
    const isEquality = bounds.equal != null;
    const lower = sideOf(bounds, isEquality ? "equal" : "min", -Infinity, key);
    const upper = sideOf(bounds, isEquality ? "equal" : "max", Infinity, key);
    const row = rows.get(key);
    const soft = mayBeSoft ? softnessOf(bounds, key) : undefined;
    if (row !== undefined && (soft || softRows.some((earlier) => earlier.row === row))) {
      throw new ModelError(`soft constraint ${show(key)} is given twice`);
    }
    if (soft) {
      if (lower > upper)
        throw new ModelError(`soft constraint ${show(key)} has its min ${lower} above its max ${upper}`);
      softRows.push({ row: builder.rowCount, lower, upper, isEquality, ...soft });
    }
    // A violation that costs nothing is no constraint.
    if (soft?.penalty === 0) rows.set(key, builder.addRow(-Infinity, Infinity));
    else if (row === undefined) rows.set(key, builder.addRow(lower, upper));
    else {
      builder.rowLower[row] = Math.max(builder.rowLower[row], lower);
      builder.rowUpper[row] = Math.min(builder.rowUpper[row], upper);
    }
  }
  rowNames.addAll((rows.size === keys.length ? keys : [...rows.keys()]).map(nameFor));
  return { rows, softRows };
}

/** Whether a variable is in the list `name`. */
function flagsOf(flags: unknown, name: string, keys: readonly unknown[], warn: Warn): (key: unknown) => boolean {
  if (flags == null || typeof flags === "boolean") return () => flags === true;
  if (!isIterable(flags) && !isRecord(flags))
    throw new ModelError(`${name} must list variables, not be ${show(flags)}`);
  const listed = new Set(isIterable(flags) ? flags : Object.keys(flags).filter((key) => flags[key]));
  if (listed.size === 0) return () => false;
  const unknown = new Set(listed);
  for (let j = 0; j < keys.length && unknown.size > 0; j++) unknown.delete(keys[j]);
  if (unknown.size > 0) {
    const others = unknown.size > 1 ? ` (and ${unknown.size - 1} more)` : "";
    warn(`${name} lists ${show([...unknown][0])}${others}, which is not a variable`);
  }
  return (key) => listed.has(key);
}

function addVariables(
  { builder, variableNames }: Draft,
  keys: readonly unknown[],
  isInteger: (key: unknown) => boolean,
  isBinary: (key: unknown) => boolean,
  isFree: (key: unknown) => boolean,
): void {
  builder.reserveVariables(keys.length);
  for (const key of keys) {
    const binary = isBinary(key);
    builder.addVariable(isFree(key) ? -Infinity : 0, binary ? 1 : Infinity, 0, binary || isInteger(key));
  }
  variableNames.addAll(keys.map(nameFor));
}

/** Returns whether any variable has the objective among its attributes. */
function addCoefficients(
  { builder }: Draft,
  keys: readonly unknown[],
  columns: readonly unknown[],
  rows: ReadonlyMap<unknown, number>,
  objective: unknown,
): boolean {
  let hasObjective = false;
  let variable = 0;
  const add = (given: unknown, attribute: unknown): void => {
    const row = rows.get(attribute);
    if ((row === undefined && attribute !== objective) || given === null) return;
    const value = toNumber(given);
    if (!Number.isFinite(value)) throw notFinite(`${show(attribute)} of variable ${show(keys[variable])}`, given);
    if (row !== undefined) builder.addEntry(row, variable, value);
    if (attribute !== objective) return;
    builder.cost[variable] = value;
    hasObjective = true;
  };
  for (; variable < keys.length; variable++) {
    const attributes = columns[variable];
    if (attributes instanceof Map) attributes.forEach(add);
    else if (isRecord(attributes))
      for (const attribute of Object.keys(attributes)) add(attributes[attribute], attribute);
    else {
      // Of repeated attributes the last counts, as in yalps.
      const [names, values] = pairsOf(attributes, () => `variable ${show(keys[variable])}`);
      new Map(names.map((name, k) => [name, values[k]])).forEach(add);
    }
  }
  return hasObjective;
}
