// Solving on the calling thread. HiGHS is never used here, because a call to it could not be abandoned.
import { Board } from "./board.js";
import { ClassicLane } from "./classic-lane.js";
import { createLane } from "./create-lane.js";
import type { Lane } from "./lane.js";
import type { Platform } from "./platform.js";
import type { Outcome, RunRequest } from "./run.js";
import { Tracker } from "./tracker.js";

const MILLISECONDS_BETWEEN_TURNS = 10;

function* slices(request: RunRequest, laneFor: typeof createLane): Generator<undefined, Outcome> {
  const { model, warmStart, hooks } = request;
  const engine = request.settings.engine === "classic" ? "classic" : "local";
  const settings = { ...request.settings, engine } as const;
  const tracker = new Tracker(request);
  const board = new Board(model.problem, settings.feasTolerance, (news) => tracker.record(news));
  board.best = tracker.best;
  let lane: Lane | undefined;
  try {
    tracker.tick();
    if (!tracker.stopReason) {
      const { problem, variableNames, rowNames } = model;
      lane = laneFor({ problem, settings, index: 0, count: 1, warmStart, hooks, variableNames, rowNames }, board);
      for (const _ of lane.run()) {
        tracker.steps = lane.steps;
        if (!tracker.best && tracker.progressIsDue()) tracker.noteNearMiss(lane.nearMiss());
        tracker.tick();
        if (tracker.stopReason) break;
        yield;
      }
    }
  } catch (error) {
    tracker.fail(error);
  }
  lane?.flush();
  tracker.steps = lane?.steps ?? 0;
  if (!tracker.best) tracker.noteNearMiss(lane?.nearMiss());
  return tracker.outcome(engine, 1);
}

export function runHere(request: RunRequest): Outcome {
  const run = slices(request, createLane);
  for (;;) {
    const slice = run.next();
    if (slice.done) return slice.value;
  }
}

export async function runHereYielding(platform: Platform, request: RunRequest): Promise<Outcome> {
  // Callbacks need classic. Naming only that lane lets a bundler leave the other engines out of a page.
  const run = slices(request, (setup, board) => new ClassicLane(setup, board));
  for (;;) {
    await platform.nextTurn();
    const turnEnd = performance.now() + MILLISECONDS_BETWEEN_TURNS;
    do {
      const slice = run.next();
      if (slice.done) return slice.value;
    } while (performance.now() < turnEnd);
  }
}
