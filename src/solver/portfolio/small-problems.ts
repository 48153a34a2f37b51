// Branch and bound alone settles most small problems in less time than a worker takes to start, or presolve to run.
import type { Pausing } from "../../model/pausing.js";
import { SMALL_SIZE, sizeOf } from "../../model/problem.js";
import { Random } from "../../search/random.js";
import { solveDirectly } from "../../techniques/shared/exact.js";
import { branchOnLogic } from "../logic/proving.js";
import type { RunRequest } from "../run.js";
import type { Tracker } from "../tracker.js";
import { LaneContext, type LaneState } from "./lane-context.js";
import { Meter } from "./meter.js";

/** About what starting the workers takes. */
const MOST_MILLISECONDS = 40;
/** Before the code is compiled that is little work, so a problem of this size gets this much at least. */
const LITTLE_SIZE = 2000;
const LEAST_WORK = 5e5;
/** Under a step limit, this much work stands in for the clock. */
const MOST_WORK = 3e6;

/** A blocking solve has no workers to wait for. It spends this much work, but at most this share of its limits. */
const BLOCKING_WORK = 1e7;
const BLOCKING_SHARE = { usual: 0.5, lpOrTiny: 0.85 };
/** Below this size a tree is the best search that there is, and gets more work in proportion. */
const TINY_SIZE = 500;

/** Ends with a proof, or at the first pause where `goesOn` says no. */
function* attemptDirectly(state: LaneState, goesOn: () => boolean): Pausing {
  const { board } = state;
  for (let isDue = true; isDue; ) {
    const context = LaneContext.ofGiven(state);
    for (const _ of solveDirectly(context)) {
      yield;
      if (!goesOn()) return;
    }
    isDue = board.ledger.needsTolerance && !context.isLoose;
  }
}

/** At the start of a blocking solve. An LP of any size gets all the work that it needs. */
export function* settleIfEasy(state: LaneState): Pausing {
  const { meter, setup } = state;
  const size = sizeOf(setup.problem);
  const isLp = !setup.problem.isInteger.includes(1);
  if (!isLp && size > SMALL_SIZE) return;
  const work = isLp ? Infinity : BLOCKING_WORK * Math.max(1, TINY_SIZE / size);
  const share = BLOCKING_SHARE[isLp || size < TINY_SIZE ? "lpOrTiny" : "usual"];
  const [seconds, steps] = [share * meter.secondsLeft, share * meter.stepsLeft];
  yield* attemptDirectly(state, () => meter.work < work && meter.seconds < seconds && meter.steps < steps);
  yield;
}

export function isSmall({ model, settings }: RunRequest): boolean {
  return settings.engine !== "classic" && sizeOf(model.problem) <= SMALL_SIZE;
}

/** Before any worker starts. */
export function* settleIfSmall({ model: { problem }, settings }: RunRequest, tracker: Tracker): Pausing {
  tracker.tick();
  if (tracker.stopReason) return;
  const setup = { problem, settings, index: 0, count: 1 };
  const meter = new Meter(Infinity, settings.timeLimit);
  const state = { setup, board: tracker.board, meter, random: new Random(0), heldBack: new Map() };
  const leastWork = sizeOf(problem) <= LITTLE_SIZE ? LEAST_WORK : 0;
  // Other solves may run between the slices, so only the slices are timed.
  let milliseconds = 0;
  let resumed = performance.now();
  const goesOn = (): boolean =>
    settings.stepLimit ? meter.work < MOST_WORK : milliseconds < MOST_MILLISECONDS || meter.work < leastWork;
  const attempt = problem.logic
    ? branchOnLogic(tracker.board, problem.logic, settings.feasTolerance, (work) => meter.count(work, 0))
    : attemptDirectly(state, goesOn);
  for (const _ of attempt) {
    milliseconds += performance.now() - resumed;
    tracker.tick();
    if (tracker.stopReason || !goesOn()) return;
    yield;
    resumed = performance.now();
  }
}
