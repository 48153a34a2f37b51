import { messageOf, OptionError } from "../model/errors.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { nearestInDomain } from "../model/problem.js";
import { isArrayLike, isIterable, isRecord, show } from "./arguments.js";
import { Point, type Solved } from "./point.js";
import type { Result } from "./result.js";
import type { Incumbent, Solution } from "./solution.js";
import { variableIndex } from "./values.js";
import { Variable } from "./variable.js";

/** Values to start from. A variable that is left out, undefined or NaN is left to the solver. */
export type WarmStart =
  | ArrayLike<number | undefined>
  | Readonly<Record<string, number | undefined>>
  | ReadonlyMap<Variable | string, number | undefined>
  | Result
  | Incumbent
  | Solution;

/** Other solvers' default for integrality, so their solutions are accepted as they print them. */
const LEAST_SNAP = 1e-5;

/** One value a variable, each exactly in its domain, or NaN. */
export function resolveWarmStart(start: WarmStart, solved: Solved, tolerance: number): Float64Array {
  const { frozen } = solved;
  const { problem, ownVariableCount } = frozen;
  const values = new Float64Array(ownVariableCount).fill(NaN);
  const set = (index: number, value: unknown): void => {
    if (value !== undefined) values[index] = snapped(frozen, index, value, Math.max(tolerance, LEAST_SNAP));
  };
  if (start instanceof Point) {
    // The model may have been edited since, so a value outside its domain is no mistake.
    const indices = matchVariables(start.solved, solved);
    for (const [j, index] of indices.entries())
      if (index >= 0) values[index] = nearestInDomain(problem, index, start.values[j]);
  } else if (isArrayLike(start)) {
    if (start.length !== values.length) {
      throw new OptionError(`warmStart has ${start.length} values, but the model has ${values.length} variables`);
    }
    for (let j = 0; j < values.length; j++) set(j, start[j]);
  } else if (isIterable(start) || isRecord(start)) {
    for (const entry of isIterable(start) ? start : Object.entries(start)) {
      if (!Array.isArray(entry)) throw notAWarmStart(start);
      set(indexOf(entry[0], solved), entry[1]);
    }
  } else throw notAWarmStart(start);
  if (ownVariableCount === problem.variableCount) return values;
  return frozen.complete(values).map((value, j) => (Number.isNaN(value) ? NaN : nearestInDomain(problem, j, value)));
}

function notAWarmStart(start: unknown): OptionError {
  return new OptionError(`warmStart must be an array, a record, a Map or a result, not ${show(start)}`);
}

/** Where each variable of an earlier solve is now, or -1. Another model's variables are matched by name. */
function matchVariables(earlier: Solved, { model, frozen }: Solved): Int32Array {
  const indices = new Int32Array(earlier.frozen.ownVariableCount).map((_, j) =>
    earlier.model === model ? j : frozen.variableNames.indexOf(earlier.frozen.variableNames.nameAt(j)),
  );
  if (indices.length === 0 || indices.some((index) => index >= 0)) return indices;
  throw new OptionError("warmStart comes from a model that shares no variable name with this one");
}

function indexOf(key: unknown, solved: Solved): number {
  if (typeof key !== "string" && !(key instanceof Variable)) {
    throw new OptionError(`warmStart: the model has no variable ${show(key)}`);
  }
  try {
    return variableIndex(key, solved);
  } catch (error) {
    throw new OptionError(`warmStart: ${messageOf(error)}`);
  }
}

function snapped({ problem, variableNames }: FrozenModel, index: number, value: unknown, tolerance: number): number {
  if (Number.isNaN(value)) return NaN;
  const lower = problem.lower[index];
  const upper = problem.upper[index];
  const isInteger = problem.isInteger[index] === 1;
  if (typeof value === "number") {
    const nearest = nearestInDomain(problem, index, value);
    // The second term is for a large value that was printed to ten digits.
    if (Math.abs(nearest - value) <= tolerance + 1e-9 * Math.abs(nearest) && Number.isFinite(value)) return nearest;
  }
  const domain = `${isInteger ? "an integer" : "a number"} in [${lower}, ${upper}]${problem.logic?.isSemi[index] ? " or 0" : ""}`;
  throw new OptionError(
    `warmStart: variable ${show(variableNames.nameAt(index))} must be ${domain}, not ${show(value)}`,
  );
}
