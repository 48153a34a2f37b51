// Work on the calling thread. All solves share one line for it, so the event loop has its turn as often with a hundred
// of them as with one.
import type { Pausing } from "../model/pausing.js";
import type { Platform } from "./platform.js";

const MILLISECONDS_BETWEEN_TURNS = 10;

export interface Manners {
  /** Whether it keeps the thread until it is done, where other work takes turns. */
  readonly isBrief?: boolean;
  /** Whether it goes first, because it is about to end. */
  isUrgent?(): boolean;
  /** Told of the seconds for which other work has kept it waiting. */
  onWait?(seconds: number): void;
}

interface Place extends Manners {
  /** Returns whether the work is over. */
  slice(): boolean;
  /** `worked`, when it last had the thread. */
  seen: number;
}

const line: Place[] = [];
let isServing = false;
/** The milliseconds of all work so far. */
let worked = 0;

function serveTurn(): void {
  const turnEnd = performance.now() + MILLISECONDS_BETWEEN_TURNS;
  while (line.length > 0 && performance.now() < turnEnd) {
    const urgent = line.findIndex((place) => place.isUrgent?.());
    const [place] = line.splice(Math.max(0, urgent), 1);
    place.onWait?.((worked - place.seen) / 1000);
    const began = performance.now();
    let isOver = false;
    do isOver = place.slice();
    while (!isOver && performance.now() < turnEnd);
    worked += performance.now() - began;
    place.seen = worked;
    if (!isOver) line.splice(place.isBrief ? 0 : line.length, 0, place);
  }
}

async function serve(platform: Platform): Promise<void> {
  isServing = true;
  // Even with nothing left, a pause comes first: solves that follow each other must not keep the event loop waiting.
  for (let began = worked; line.length > 0; began = worked) {
    serveTurn();
    if (line.length > 0 || worked - began > 1) await platform.nextTurn();
  }
  isServing = false;
}

/** Runs work on the calling thread, and lets the event loop have its turn between slices of it. */
export function inSlices<Result>(platform: Platform, work: Pausing<Result>, manners: Manners = {}): Promise<Result> {
  return new Promise((resolve, reject) => {
    const slice = (): boolean => {
      try {
        const { done, value } = work.next();
        if (done) resolve(value);
        return done === true;
      } catch (error) {
        reject(error);
        return true;
      }
    };
    line.push({ ...manners, slice, seen: worked });
    if (!isServing) void serve(platform);
  });
}
