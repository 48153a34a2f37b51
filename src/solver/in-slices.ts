import type { Pausing } from "../model/pausing.js";
import type { Platform } from "./platform.js";

const MILLISECONDS_BETWEEN_TURNS = 10;

/** Runs work on the calling thread, and lets the event loop have its turn between slices of it. */
export async function inSlices<Result>(platform: Platform, work: Pausing<Result>): Promise<Result> {
  for (; ; await platform.nextTurn()) {
    const turnEnd = performance.now() + MILLISECONDS_BETWEEN_TURNS;
    do {
      const slice = work.next();
      if (slice.done) return slice.value;
    } while (performance.now() < turnEnd);
  }
}
