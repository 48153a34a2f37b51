import { expect, test, vi } from "vitest";
import { finish } from "../../src/model/pausing.js";
import { finishExactly } from "../../src/solver/exact-finish.js";
import { Tracker } from "../../src/solver/tracker.js";
import { polish } from "../../src/techniques/polish.js";
import { atMost, binary, problemOf, real } from "../classic/helpers.js";
import { requestFor } from "./helpers.js";
import { laneFor } from "./lane.js";

/** The clock stands still, this far from the limit. The answer is 1 above the optimum. */
function objectiveAfterFinish(size, secondsLeft) {
  const request = requestFor(problemOf({ variables: Array(size).fill(real(0, 1, 1)), rows: [] }));
  const tracker = new Tracker(request);
  vi.spyOn(tracker, "seconds", "get").mockReturnValue(request.settings.timeLimit - secondsLeft);
  tracker.board.offer(new Float64Array(size).fill(1, 0, 1), "start");
  finish(finishExactly(request, tracker));
  return tracker.board.objective;
}

test("at the limit, only a small answer is still finished", () => {
  expect(objectiveAfterFinish(30_000, 0)).toBe(0);
  expect(objectiveAfterFinish(50_000, 0)).toBe(1);
  expect(objectiveAfterFinish(50_000, 2)).toBe(0);
});

test("a polish that gains little is hurried again only near the limit", () => {
  const { context, drive } = laneFor(problemOf({ variables: [binary(100), real(0, 1, 1)], rows: [atMost([1, 1], 2)] }));
  const { task, isReady, isUrgent } = polish.start(context);
  context.submit(Float64Array.of(1, 1), "start");
  drive(task, 100, isReady);
  vi.spyOn(context, "seconds", "get").mockReturnValue(10);
  const secondsLeft = vi.spyOn(context, "secondsLeft", "get").mockReturnValue(5);
  drive(task, 1);
  expect(isUrgent()).toBe(false);
  secondsLeft.mockReturnValue(0.1);
  expect(isUrgent()).toBe(true);
});
