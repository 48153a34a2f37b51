// A solve with workers, from end to end: a brief try on the calling thread, the lanes, and the exact finish.
import { Scope, scoped } from "../kernels/scope.js";
import type { Pausing } from "../model/pausing.js";
import { Coordinator } from "./coordinator.js";
import { finishExactly } from "./exact-finish.js";
import { inSlices } from "./in-slices.js";

import type { Platform } from "./platform.js";
import { isSmall, settleIfSmall } from "./portfolio/small-problems.js";
import type { Outcome, RunRequest } from "./run.js";
import { Tracker } from "./tracker.js";
import { budgetOf } from "./workers/budget.js";

/** A solve waits for the calling thread for at most this share of its time limit, and then goes to the workers. */
const MOST_WAIT_SHARE = 0.25;
const MOST_WAIT_SECONDS = 1;
/** When many solves end together, those that would be this much later for it go without the exact finish. */
const MOST_LATE_SECONDS = 0.1;

/** Starts the search workers that a solve will need, for a caller that has something else to do first. */
export function startWorkersEarly(platform: Platform, threads: number | undefined): void {
  budgetOf(platform).startEarly(threads);
}

/** The kernels' memory never shrinks, and this thread outlives the workers, so it takes only small models. */
function scopeHere(platform: Platform, request: RunRequest): Scope {
  return (isSmall(request) && platform.scopeFor?.(request.model.problem, request.settings)) || new Scope();
}

/** Returns false if other solves kept the thread for too long. */
async function tryHere(platform: Platform, request: RunRequest, tracker: Tracker): Promise<boolean> {
  const { settings, signal } = request;
  const mostWait = settings.stepLimit ? Infinity : Math.min(MOST_WAIT_SHARE * settings.timeLimit, MOST_WAIT_SECONDS);
  if (!isSmall(request)) return true;
  const scope = scopeHere(platform, request);
  const attempt = scoped(settleIfSmall(request, tracker), scope);
  function* rest(): Pausing<boolean> {
    while (tracker.waitSeconds === 0 || tracker.seconds <= mostWait) {
      if (attempt.next().done) return true;
      yield;
    }
    return false;
  }
  return inSlices(platform, rest(), {
    isBrief: true,
    isUrgent: () => signal?.aborted === true || tracker.seconds > Math.min(mostWait, settings.timeLimit),
    onWait(seconds) {
      tracker.waitSeconds += seconds;
    },
  }).finally(() => scope.end());
}

function finishHere(platform: Platform, request: RunRequest, tracker: Tracker): Promise<void> {
  const isUrgent = (): boolean => tracker.stopReason === "aborted" || tracker.secondsLeft <= 0;
  let waited = 0;
  function* finishing(): Pausing {
    if (waited < MOST_LATE_SECONDS || !isUrgent())
      yield* scoped(finishExactly(request, tracker), scopeHere(platform, request));
  }
  const onWait = (seconds: number): void => {
    waited += seconds;
    tracker.waitSeconds += seconds;
  };
  return inSlices(platform, finishing(), { isUrgent: () => isUrgent() || waited === 0, onWait });
}

export async function runInWorkers(platform: Platform, request: RunRequest): Promise<Outcome> {
  const budget = budgetOf(platform);
  const threads = budget.threadsFor(request.settings.threads);
  const tracker = new Tracker(request);
  let coordinator: Coordinator | undefined;
  platform.race?.onStart((values, technique) => {
    const admitted = tracker.admit(values, technique);
    if (admitted?.isBetter) coordinator?.tell(admitted.news);
    return admitted !== undefined;
  });
  const hasTried = await tryHere(platform, request, tracker);
  tracker.tick();
  if (!tracker.stopReason) {
    coordinator = new Coordinator(platform, budget, request, tracker, !hasTried);
    await coordinator.run();
  }
  tracker.stop("stepLimit");
  await finishHere(platform, request, tracker);
  return tracker.outcome(coordinator?.engine ?? request.settings.engine, coordinator?.threads ?? threads);
}
