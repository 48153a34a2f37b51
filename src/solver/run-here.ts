// Solving on the calling thread. HiGHS is never used here, because a call to it could not be abandoned.
import { finish, type Pausing } from "../model/pausing.js";
import { ClassicLane } from "./classic-lane.js";
import { createLane } from "./create-lane.js";
import { finishExactly } from "./exact-finish.js";
import { inSlices } from "./in-slices.js";
import type { Lane } from "./lane.js";
import type { Platform } from "./platform.js";
import type { Outcome, RunRequest } from "./run.js";
import { Tracker } from "./tracker.js";

function* slices(request: RunRequest, laneFor: typeof createLane): Pausing<Outcome> {
  const { model, warmStart, hooks } = request;
  const engine = request.settings.engine === "classic" ? "classic" : "local";
  const settings = { ...request.settings, engine } as const;
  const tracker = new Tracker(request);
  let lane: Lane | undefined;
  try {
    tracker.tick();
    if (!tracker.stopReason) {
      const { problem, variableNames, rowNames } = model;
      const setup = { problem, settings, index: 0, count: 1, warmStart, hooks, variableNames, rowNames };
      lane = laneFor({ ...setup, startsDirectly: true }, tracker.board);
      for (const _ of lane.run()) {
        tracker.steps = lane.steps;
        if (!tracker.hasSolution && tracker.progressIsDue()) tracker.noteNearMiss(lane.nearMiss());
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
  if (!tracker.hasSolution) tracker.noteNearMiss(lane?.nearMiss());
  yield* finishExactly(request, tracker);
  return tracker.outcome(engine, 1);
}

export function runHere(request: RunRequest): Outcome {
  return finish(slices(request, createLane));
}

export async function runHereYielding(platform: Platform, request: RunRequest): Promise<Outcome> {
  await platform.nextTurn();
  // Callbacks need classic. Naming only that lane lets a bundler leave the other engines out of a page.
  return inSlices(
    platform,
    slices(request, (setup, board) => new ClassicLane(setup, board)),
  );
}
