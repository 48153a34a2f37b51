// In both packages `timeout` and `tolerance` limit only the branching: the linear relaxation is solved whatever they
// say, and is the answer if it is whole, infeasible or unbounded.
import type { Limits } from "../api/json-settings.js";
import { Model, parameters, type Result, type SolveOptions, solve, solveSync } from "../index.js";

/** A run of solves: it yields what to solve, and is handed each result. */
export type Solves<Answer> = Generator<[Model, SolveOptions], Answer, Result>;

/** How far from a whole number both packages take a value to be one, by default. */
const WHOLE_TOLERANCE = 1e-8;

/** Neither package limits the time by default. We do, as a search that proves nothing would never return. */
export const DEFAULT_SECONDS = parameters.timeLimit.default;

export function hasIntegers(model: Model): boolean {
  return model.frozen().problem.isInteger.includes(1);
}

function relaxationOf(model: Model): Model {
  const frozen = model.frozen();
  const isInteger = new Uint8Array(frozen.problem.variableCount);
  return Model.fromFrozen({ ...frozen, problem: { ...frozen.problem, isInteger } });
}

/** `ours` are local-mip's own options, which the caller gave on purpose and which so come first. */
export function* withinLimits(
  model: Model,
  { timeLimit = DEFAULT_SECONDS, mipGap = 0 }: Limits,
  ours: SolveOptions = {},
): Solves<Result> {
  const forLp = { timeLimit: Math.max(timeLimit, DEFAULT_SECONDS), mipGap: 0 };
  if (!hasIntegers(model)) return yield [model, { ...forLp, ...ours }];
  const result = yield [model, { timeLimit, mipGap, ...ours }];
  const wasCutShort = result.stopReason === "timeLimit" && result.bound === undefined && ours.timeLimit === undefined;
  if (!wasCutShort) return result;
  const relaxed = yield [relaxationOf(model), { ...forLp, signal: ours.signal, feasTolerance: ours.feasTolerance }];
  const { isInteger } = model.frozen().problem;
  const isWhole = relaxed.values.every(
    (value, j) => !isInteger[j] || Math.abs(value - Math.round(value)) <= WHOLE_TOLERANCE,
  );
  const settles = relaxed.status === "optimal" ? isWhole : relaxed.stopReason === "proved";
  return settles ? relaxed : result;
}

export function blocking<Answer>(run: Solves<Answer>): Answer {
  let step = run.next();
  while (!step.done) step = run.next(solveSync(...step.value));
  return step.value;
}

export async function inWorkers<Answer>(run: Solves<Answer>): Promise<Answer> {
  let step = run.next();
  while (!step.done) step = run.next(await solve(...step.value));
  return step.value;
}
