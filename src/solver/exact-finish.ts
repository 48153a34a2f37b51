// The last step of a solve: the answer's integers and logic are fixed and its continuous part is solved without the tolerance.
import { Completion } from "../lp/completion.js";
import type { Pausing } from "../model/pausing.js";
import { clamp, sizeOf } from "../model/problem.js";
import { withLogicDecided } from "../presolve/logic/relaxation.js";
import { strictProblem } from "../proof/tolerance.js";
import type { RunRequest } from "./run.js";
import type { Tracker } from "./tracker.js";

/** It may run this far past the time limit, and takes no more work than that usually allows. */
const GRACE_SECONDS = 0.08;
const MOST_WORK = 3e7;
/** Where the lanes were late to stop, the grace shrinks so as to end this far past the limit, but never below the least. */
const MOST_OVERRUN_SECONDS = 0.15;
const LEAST_GRACE_SECONDS = 0.02;
/** On anything larger, setting the LP up outlasts the grace. That is worth more where the answer leans on the tolerance. */
const LARGEST_HURRIED_SIZE = { exact: 60_000, leaning: 300_000 };

export function* finishExactly({ settings }: RunRequest, tracker: Tracker): Pausing {
  const { problem, ledger } = tracker.board;
  const { answer, status } = ledger;
  const isWanted = settings.engine !== "classic" && tracker.stopReason !== "error" && status !== "unbounded";
  if (!isWanted || !answer || answer.finish === "vertex" || ledger.needsTolerance || settings.timeLimit === 0) return;
  const isHurried = tracker.stopReason === "aborted" || tracker.secondsLeft < 1;
  const grace = clamp(MOST_OVERRUN_SECONDS + tracker.secondsLeft, LEAST_GRACE_SECONDS, GRACE_SECONDS);
  if (isHurried && sizeOf(problem) > (grace / GRACE_SECONDS) * LARGEST_HURRIED_SIZE[answer.finish]) return;
  const end = tracker.seconds + grace + (isHurried ? 0 : tracker.secondsLeft);
  const completion = new Completion(withLogicDecided(strictProblem(problem, settings.feasTolerance), answer.values));
  const completing = completion.complete(answer.values);
  for (; tracker.seconds < end && completion.work < MOST_WORK + 20 * sizeOf(problem); yield) {
    const slice = completing.next();
    if (!slice.done) continue;
    if (typeof slice.value !== "string") tracker.replaceAnswer(slice.value);
    return;
  }
}
