// What a solve does when one run is not the whole answer. It is written once, as a plan of runs, which the blocking and
// the asynchronous entry each carry out.
import { isFeasible } from "../../model/check.js";
import { sizeOf } from "../../model/problem.js";
import type { Settings } from "../../solver/parameters.js";
import type { Outcome } from "../../solver/run.js";
import type { BuiltModel } from "../built-model.js";
import { bestSolutions } from "./best-solutions.js";
import { ConflictSearch } from "./conflict.js";
import { descend, totalViolation } from "./descent.js";
import { findRepair } from "./repair.js";
import { type Plan, Session } from "./session.js";
import type { Answer, Request } from "./types.js";

/** Of what is left after a proof of infeasibility. The conflict gets the rest. */
const REPAIR_SHARE = 0.3;
/** Unasked, the search for the least violated point may add this much to a proof, on models up to this size. */
const UNASKED = { seconds: 0.2, shareOfProof: 0.1, steps: 2000, size: 200_000 };
/** On anything larger, even a pass over the matrix is too long to make after the time limit. */
const LARGEST_DESCENT_SIZE = 2e6;

/** Whether the whole answer is one solution, and the better of two is the one with the better objective. */
function isOneObjective({ levels }: BuiltModel, { solutionCount, explain }: Settings): boolean {
  return levels.length <= 1 && solutionCount === 1 && !explain;
}

export function* plan(request: Request): Plan<Answer> {
  const { model, settings } = request;
  const wantsPoint = !request.wantsOnlySolutions;
  const isPlain = model.levels.length === 0 && model.ownVariableCount === model.problem.variableCount;
  const first = isPlain && isOneObjective(model, settings) ? ((yield request) as Outcome) : undefined;
  if (first && (first.objective !== undefined || !wantsPoint)) return first;
  const session = new Session(model, request, first);
  let answer: Answer = first ?? (yield* bestSolutions(session, request.warmStart));
  if (answer.objective === undefined && wantsPoint) answer = yield* withoutSolution(session, answer);
  const { interruption, statistics, warnings } = session;
  return { ...answer, statistics, warnings, ...(interruption?.stopReason === "error" && interruption) };
}

function* withoutSolution(session: Session, searched: Answer): Plan<Answer> {
  const { model, tolerance } = session;
  const { explain, engine, timeLimit } = session.request.settings;
  const isSolution = (values: Float64Array): boolean => isFeasible(model.problem, values, tolerance);
  const size = sizeOf(model.problem);
  let answer = { ...searched, values: model.complete(searched.values) };
  if (session.interruption || timeLimit === 0) return answer;

  let values = size > LARGEST_DESCENT_SIZE ? answer.values : nearer(model, answer.values);
  const isProved = answer.status === "infeasible";
  if (!isSolution(values) && (explain || (isProved && size <= UNASKED.size)) && !session.stopReason()) {
    const deadline = explain ? session.portion(isProved ? REPAIR_SHARE : 1) : unaskedDeadline(session);
    const found = yield* findRepair(session, values, deadline);
    values = found?.values ?? values;
    if (explain && found?.repair.changes.length) answer = { ...answer, repair: found.repair };
  }
  if (isSolution(values)) {
    // Unasked, the classic engine reports no solution but its own.
    if (engine === "classic" && !explain) return answer;
    const resumed = yield* bestSolutions(session, values);
    return resumed.objective === undefined ? answer : resumed;
  }
  answer = { ...answer, values };
  if (!explain || !(isProved || answer.repair?.isLeast)) return answer;
  const search = new ConflictSearch(session, values);
  if (!isProved && (session.stopReason() || !(yield* search.isInfeasible()))) return answer;
  return { ...answer, status: "infeasible", stopReason: "proved", bound: undefined, conflict: yield* search.run() };
}

function nearer(model: BuiltModel, values: Float64Array): Float64Array {
  const lowered = model.complete(descend(model.problem, values));
  return totalViolation(model.problem, lowered) < totalViolation(model.problem, values) ? lowered : values;
}

function unaskedDeadline(session: Session): Session["end"] {
  const { end, seconds } = session;
  if (end.steps < Infinity) return { ...end, steps: Math.min(end.steps, session.portion(0).steps + UNASKED.steps) };
  return { ...end, seconds: Math.min(end.seconds, seconds * (1 + UNASKED.shareOfProof) + UNASKED.seconds) };
}
