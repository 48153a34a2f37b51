import { ModelError } from "../model/errors.js";
import { CallbackError, checkCallbacksFit, hasCallbacks } from "../search/classic/hooks.js";
import type { Platform } from "../solver/platform.js";
import { runHere, runHereYielding } from "../solver/run-here.js";
import { runInWorkers } from "../solver/run-in-workers.js";
import { plan } from "./answers/plan.js";
import type { Answer, Request } from "./answers/types.js";
import { isRecord, show } from "./arguments.js";
import type { JsonModel } from "./json-types.js";
import { Model } from "./model.js";
import { resolveOptions, type SolveOptions } from "./options.js";
import { Result, SolveError } from "./result.js";
import { Incumbent } from "./solution.js";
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
  readonly request: Request;
  finish(answer: Answer): Result;
}

/** @internal Checks a call's arguments, whether the search then runs here or on other machines. */
export function prepare(given: Model | JsonModel, options: SolveOptions): Prepared {
  const model = toModel(given);
  const frozen = model.frozen();
  const { settings, hooks } = resolveOptions(options, model.hints?.options);
  checkCallbacksFit(frozen.problem, hooks);
  const { signal, warmStart, onIncumbent, onProgress, onWarning } = options;
  const tolerance = settings.feasTolerance;
  const solved = { model, frozen };
  const request: Request = {
    model: frozen,
    settings,
    hooks,
    signal,
    warmStart: warmStart === undefined ? undefined : resolveWarmStart(warmStart, solved, tolerance),
    // A copy, so that a listener which sorts or rounds the values cannot spoil the best solution.
    onIncumbent:
      onIncumbent && ((found, values) => onIncumbent(new Incumbent(solved, values.slice(), tolerance, found))),
    onProgress,
    onWarning,
    wantsOnlySolutions: model.hints?.isDropIn,
  };
  const modelWarnings = model.hints?.warnings ?? [];
  for (const warning of modelWarnings) onWarning?.(warning);
  const finish = (answer: Answer): Result => {
    const warnings = [...modelWarnings, ...answer.warnings];
    const result = new Result(solved, { ...answer, warnings }, tolerance);
    if (answer.stopReason !== "error") return result;
    if (!(answer.error instanceof CallbackError)) throw new SolveError(answer.error, result);
    answer.error.result = result;
    throw answer.error;
  };
  return { request, finish };
}

/** @internal Makes all the runs that a request needs. */
export async function answerOn(platform: Platform, request: Request): Promise<Answer> {
  const runs = plan(request);
  let step = runs.next();
  while (!step.done) {
    const run = step.value;
    if (!run) step = await platform.nextTurn().then(() => runs.next());
    else step = runs.next(await (hasCallbacks(run.hooks) ? runHereYielding : runInWorkers)(platform, run));
  }
  return step.value;
}

function answerHere(request: Request): Answer {
  const runs = plan(request);
  let step = runs.next();
  while (!step.done) step = runs.next(step.value && runHere(step.value));
  return step.value;
}

export async function solveOn<UserData = unknown>(
  platform: Platform,
  model: Model | JsonModel,
  options: SolveOptions<UserData> = {},
): Promise<Result> {
  const { request, finish } = prepare(model, options);
  return finish(await answerOn(platform, request));
}

/**
 * Solves on the calling thread, blocking it, whatever `threads` says. It never uses HiGHS, because a call to HiGHS
 * could not be abandoned at the time limit: engine `auto` runs as `local`.
 */
export function solveSync<UserData = unknown>(model: Model | JsonModel, options: SolveOptions<UserData> = {}): Result {
  const { request, finish } = prepare(model, options);
  return finish(answerHere(request));
}
