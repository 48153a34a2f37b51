// Branch and bound alone settles most small problems in less time than a worker takes to start, or presolve to run.
import type { Pausing } from "../../model/pausing.js";
import { SMALL_SIZE, sizeOf } from "../../model/problem.js";
import { Random } from "../../search/random.js";
import { solveDirectly } from "../../techniques/shared/exact.js";
import type { RunRequest } from "../run.js";
import type { Tracker } from "../tracker.js";
import { LaneContext, type LaneState } from "./lane-context.js";
import { Meter } from "./meter.js";

/** About what starting the workers takes. */
const MOST_SECONDS = 0.06;
/** However slow the clock runs, as before the code is compiled or with many solves at once, this much work is done. */
const LEAST_WORK = 5e5;

/** Ends with a proof, or at the first pause where `goesOn` says no. */
export function* attemptDirectly(state: LaneState, goesOn: () => boolean): Pausing {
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

export function* settleIfSmall({ model: { problem }, settings }: RunRequest, tracker: Tracker): Pausing {
  tracker.tick();
  if (tracker.stopReason || settings.engine === "classic" || sizeOf(problem) > SMALL_SIZE) return;
  const setup = { problem, settings, index: 0, count: 1 };
  const meter = new Meter(settings.stepLimit ? Number.MAX_SAFE_INTEGER : Infinity, settings.timeLimit);
  const state = { setup, board: tracker.board, meter, random: new Random(0), heldBack: new Map() };
  for (const _ of attemptDirectly(state, () => meter.seconds < MOST_SECONDS || meter.work < LEAST_WORK)) {
    tracker.tick();
    if (tracker.stopReason) return;
    yield;
  }
}
