// What javascript-lp-solver makes of several objectives: it optimises each alone, and then asks for a point at which
// each has the mean of its values at those optima.
import { isRecord, show } from "../../api/arguments.js";
import type { LpSolverModel } from "../../api/json-types.js";
import { ModelError, type SolveOptions } from "../../index.js";
import type { Solves } from "../limits.js";
import { rounded } from "../precision.js";
import { type SolveResult, solveOne } from "./one-objective.js";

export interface MultiObjectiveResult {
  /** Its `result` is the sum of the variables, which is made as large as the means allow. */
  midpoint: SolveResult;
  /** The distinct optima, each with its variables and the value of every objective. */
  vertices: Record<string, number>[];
  /** Over the vertices. */
  ranges: Record<string, { min: number; max: number }>;
}

/** Optima whose objectives agree to this are one vertex. */
const SAME_VERTEX = 1e-3;

/** By variable. As with one objective, a name that is no attribute stands for the variable of that name. */
function coefficientsOf({ variables }: LpSolverModel, objective: string): number[] {
  const columns = Object.entries(variables);
  const isAttribute = columns.some(([, attributes]) => Object.hasOwn(attributes, objective));
  return columns.map(([name, attributes]) => Number(isAttribute ? attributes[objective] : name === objective) || 0);
}

function midpointModel(
  json: LpSolverModel,
  coefficients: readonly number[][],
  means: readonly number[],
): LpSolverModel {
  const attributes = Object.values(json.variables).flatMap((column) => Object.keys(column));
  const taken = [...Object.keys(json.constraints), ...attributes];
  let total = "total";
  while (taken.some((name) => name.startsWith(total))) total = `_${total}`;
  const named = <Value>(items: readonly Value[]) => Object.fromEntries(items.map((item, k) => [`${total}${k}`, item]));
  const variables = Object.entries(json.variables).map(([name, column], j) => [
    name,
    { ...column, ...named(coefficients.map((row) => row[j])), [total]: 1 },
  ]);
  const constraints = { ...json.constraints, ...named(means.map((equal) => ({ equal }))) };
  return { ...json, optimize: total, opType: "max", constraints, variables: Object.fromEntries(variables) };
}

/** Gives every vertex each number that any of them has. */
function aligned(sparse: readonly Record<string, unknown>[]): Omit<MultiObjectiveResult, "midpoint"> {
  const keys = new Set(
    sparse.flatMap((vertex) => Object.keys(vertex).filter((key) => typeof vertex[key] === "number")),
  );
  const zeros = Object.fromEntries([...keys].map((key) => [key, 0]));
  const vertices = sparse.map((vertex) => ({ ...zeros, ...vertex }) as Record<string, number>);
  const ranges = [...keys].map((key) => {
    const values = vertices.map((vertex) => vertex[key]);
    return [key, { min: Math.min(...values), max: Math.max(...values) }];
  });
  return { vertices, ranges: Object.fromEntries(ranges) };
}

export function* compromise(
  json: LpSolverModel,
  precision: number,
  options: SolveOptions | undefined,
): Solves<MultiObjectiveResult> {
  const goals = isRecord(json?.optimize) ? Object.entries(json.optimize) : [];
  if (goals.length === 0) {
    throw new ModelError(`optimize must be like { profit: "max", risk: "min" }, not ${show(json?.optimize)}`);
  }
  const optima = new Map<string, { vertex: Record<string, unknown>; objectives: number[] }>();
  let coefficients: number[][] | undefined;
  for (const [optimize, opType] of goals) {
    const { answer, values } = yield* solveOne({ ...json, optimize, opType } as LpSolverModel, precision, options);
    const { feasible, bounded, result: _, ...variables } = answer;
    if (!feasible || !bounded) return { midpoint: answer, vertices: [], ranges: {} };
    coefficients ??= goals.map(([name]) => coefficientsOf(json, name));
    const objectives = coefficients.map((row) => row.reduce((sum, value, j) => sum + value * values[j], 0));
    const shown = goals.map(([name], k) => [name, rounded(objectives[k], precision)] as const);
    const vertex = {
      ...variables,
      ...Object.fromEntries(shown.filter(([name]) => !Object.hasOwn(json.variables, name))),
    };
    const key = objectives.map((value) => rounded(value, SAME_VERTEX)).join();
    if (!optima.has(key)) optima.set(key, { vertex, objectives });
  }
  const distinct = [...optima.values()];
  const means = goals.map((_, k) => distinct.reduce((sum, { objectives }) => sum + objectives[k], 0) / distinct.length);
  const { answer: midpoint } = yield* solveOne(midpointModel(json, coefficients ?? [], means), precision, options);
  return { midpoint, ...aligned(distinct.map(({ vertex }) => vertex)) };
}
