// The last step of a solve: the answer's integers and logic are fixed and its continuous part is solved without the tolerance.
import { Completion } from "../lp/completion.js";
import type { Pausing } from "../model/pausing.js";
import { sizeOf } from "../model/problem.js";
import { withLogicDecided } from "../presolve/logic/relaxation.js";
import { strictProblem } from "../proof/tolerance.js";
import type { RunRequest } from "./run.js";
import type { Tracker } from "./tracker.js";

/** It may run this far past the time limit, and takes no more work than that usually allows. */
const GRACE_SECONDS = 0.08;
const MOST_WORK = 3e7;
/** On anything larger, setting the LP up on this thread outlasts the grace. The lanes' last polish has to do. */
const LARGEST_HURRIED_SIZE = 40_000;

export function* finishExactly({ settings }: RunRequest, tracker: Tracker): Pausing {
  const { problem, ledger } = tracker.board;
  const { answer, status } = ledger;
  const isWanted = settings.engine !== "classic" && tracker.stopReason !== "error" && status !== "unbounded";
  if (!isWanted || !answer || answer.finish === "vertex" || ledger.needsTolerance || settings.timeLimit === 0) return;
  const isHurried = tracker.stopReason === "aborted" || tracker.secondsLeft < 1;
  if (isHurried && sizeOf(problem) > LARGEST_HURRIED_SIZE) return;
  const end = tracker.seconds + GRACE_SECONDS + (isHurried ? 0 : tracker.secondsLeft);
  const completion = new Completion(withLogicDecided(strictProblem(problem, settings.feasTolerance), answer.values));
  const completing = completion.complete(answer.values);
  for (; tracker.seconds < end && completion.work < MOST_WORK + 20 * sizeOf(problem); yield) {
    const slice = completing.next();
    if (!slice.done) continue;
    if (typeof slice.value !== "string") tracker.replaceAnswer(slice.value);
    return;
  }
}
