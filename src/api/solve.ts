import { ModelError } from "../model/errors.js";
import { CallbackError, hasCallbacks } from "../search/classic/hooks.js";
import type { Platform } from "../solver/platform.js";
import type { Outcome, RunRequest } from "../solver/run.js";
import { runHere, runHereYielding } from "../solver/run-here.js";
import { runInWorkers } from "../solver/run-in-workers.js";
import { isRecord, show } from "./arguments.js";
import type { JsonModel } from "./json-types.js";
import { freeze, Model } from "./model.js";
import { resolveOptions, type SolveOptions } from "./options.js";
import { Incumbent, Result, SolveError } from "./result.js";
import { resolveWarmStart } from "./warm-start.js";

function toModel(given: Model | JsonModel): Model {
  if (given instanceof Model) return given;
  if (isRecord(given) && "variables" in given) return Model.fromJson(given);
  if (isRecord(given) && "toMps" in given) {
    throw new ModelError("this Model comes from another copy of local-mip: is it loaded by both import and require?");
  }
  const advice = typeof given === "string" ? ": use readModel for a file and Model.parse for text" : "";
  throw new ModelError(`expected a Model or a JSON model, not ${show(given)}${advice}`);
}

/** @internal */
export interface Prepared {
  readonly request: RunRequest;
  finish(outcome: Outcome): Result;
}

/** @internal Checks a call's arguments, whether the search then runs here or on other machines. */
export function prepare(given: Model | JsonModel, options: SolveOptions): Prepared {
  const model = toModel(given);
  const { settings, hooks } = resolveOptions(options, model.hints?.options);
  const { signal, warmStart, onIncumbent, onProgress, onWarning } = options;
  const solved = { model, frozen: freeze(model) };
  const request: RunRequest = {
    model: solved.frozen,
    settings,
    hooks,
    signal,
    warmStart: warmStart === undefined ? undefined : resolveWarmStart(warmStart, solved, settings.feasTolerance),
    // A copy, so that a listener which sorts or rounds the values cannot spoil the best solution.
    onIncumbent: onIncumbent && ((found, values) => onIncumbent(new Incumbent(solved, values.slice(), found))),
    onProgress,
    onWarning,
  };
  const modelWarnings = model.hints?.warnings ?? [];
  for (const warning of modelWarnings) onWarning?.(warning);
  const finish = (outcome: Outcome): Result => {
    const warnings = [...modelWarnings, ...outcome.warnings];
    const result = new Result(solved, { ...outcome, warnings }, settings.feasTolerance);
    if (outcome.stopReason !== "error") return result;
    if (!(outcome.error instanceof CallbackError)) throw new SolveError(outcome.error, result);
    outcome.error.result = result;
    throw outcome.error;
  };
  return { request, finish };
}

export async function solveOn<UserData = unknown>(
  platform: Platform,
  model: Model | JsonModel,
  options: SolveOptions<UserData> = {},
): Promise<Result> {
  const { request, finish } = prepare(model, options);
  const run = hasCallbacks(request.hooks) ? runHereYielding : runInWorkers;
  return finish(await run(platform, request));
}

/**
 * Solves on the calling thread, blocking it, whatever `threads` says. It never uses HiGHS, because a call to HiGHS
 * could not be abandoned at the time limit: engine `auto` runs as `local`.
 */
export function solveSync<UserData = unknown>(model: Model | JsonModel, options: SolveOptions<UserData> = {}): Result {
  const { request, finish } = prepare(model, options);
  return finish(runHere(request));
}
