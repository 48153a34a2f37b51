// `local-mip/javascript-lp-solver`: that package's `Solve`, `MultiObjective` and `ReformatLP`.
import { isRecord, show } from "../api/arguments.js";
import type { LpSolverModel } from "../api/json-types.js";
import { ModelError, OptionError, type SolveOptions } from "../index.js";
import { blocking, inWorkers, type Solves } from "./limits.js";
import { compromise, type MultiObjectiveResult } from "./lp-solver/compromise.js";
import { type SolveResult, solveOne } from "./lp-solver/one-objective.js";
import { readText } from "./lp-solver/read-text.js";
import { writeText } from "./lp-solver/write-text.js";
import { DEFAULT_PRECISION } from "./precision.js";

export type Model = LpSolverModel;
export type { MultiObjectiveResult, SolveResult };

function* solves(json: Model, precision: number, options: SolveOptions | undefined): Solves<SolveResult> {
  if (typeof precision !== "number" || !(precision >= 0)) {
    throw new OptionError(`precision must be a number from 0 up, not ${show(precision)}`);
  }
  const hasSeveral = isRecord(json?.optimize) && Object.keys(json.optimize).length > 1;
  // The type stays that of one objective. MultiObjective is the typed way to ask for several.
  if (hasSeveral) return (yield* compromise(json, precision, options)) as unknown as SolveResult;
  return (yield* solveOne(json, precision, options)).answer;
}

/**
 * Blocks, as the original does, and with several objectives gives what `MultiObjective` does. A model is always
 * validated. `options` are those of `solve` from "local-mip".
 */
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
  return blocking(solves(json, precision ?? DEFAULT_PRECISION, options));
}

/** `Solve` on the default engine, which leaves the event loop free and takes a hard model to workers. */
export function SolveAsync(json: Model, options?: SolveOptions): Promise<SolveResult> {
  return inWorkers(solves(json, DEFAULT_PRECISION, options));
}

/** The optimum of each objective in `optimize`, and a point midway between them. */
export function MultiObjective(json: Model, options?: SolveOptions): MultiObjectiveResult {
  return blocking(compromise(json, DEFAULT_PRECISION, options));
}

/** From text or its lines to a JSON model, or back. */
export function ReformatLP(text: string | readonly string[]): Model;
export function ReformatLP(json: Model): string;
export function ReformatLP(given: string | readonly string[] | Model): Model | string {
  if (typeof given === "string") return readText([given]);
  if (Array.isArray(given) && given.every((line) => typeof line === "string")) return readText(given);
  if (isRecord(given)) return writeText(given as unknown as Model);
  throw new ModelError(`ReformatLP takes text, its lines or a JSON model, not ${show(given)}`);
}

export default { Solve, SolveAsync, MultiObjective, ReformatLP };
