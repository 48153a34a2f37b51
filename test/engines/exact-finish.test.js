import { expect, test, vi } from "vitest";
import { finish } from "../../src/model/pausing.js";
import { finishExactly } from "../../src/solver/exact-finish.js";
import { Tracker } from "../../src/solver/tracker.js";
import { problemOf, real } from "../classic/helpers.js";
import { requestFor } from "./helpers.js";

/** The clock stands still, this far past the limit. The answer is 1 above the optimum. */
function objectiveAfterFinish(size, secondsLate) {
  const request = requestFor(problemOf({ variables: Array(size).fill(real(0, 1, 1)), rows: [] }));
  const tracker = new Tracker(request);
  vi.spyOn(tracker, "seconds", "get").mockReturnValue(request.settings.timeLimit + secondsLate);
  tracker.board.offer(new Float64Array(size).fill(1, 0, 1), "start");
  finish(finishExactly(request, tracker));
  return tracker.board.objective;
}

test("after lanes that were late to stop, only a small answer is still finished", () => {
  expect(objectiveAfterFinish(30_000, 0.02)).toBe(0);
  expect(objectiveAfterFinish(30_000, 0.17)).toBe(1);
  expect(objectiveAfterFinish(1000, 0.17)).toBe(0);
});
