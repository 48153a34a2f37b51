// A very small problem is often settled by presolve and enumeration in less time than a worker takes to start.
import { sizeOf } from "../../model/problem.js";
import { isEnumerable } from "../../search/propagate/exhaustive.js";
import { Random } from "../../search/random.js";
import { Board } from "../board.js";
import type { RunRequest } from "../run.js";
import type { Tracker } from "../tracker.js";
import { Arena } from "./arena.js";
import { exhaust } from "./exhaustion.js";
import { Meter } from "./meter.js";
import { presolveOn } from "./presolving.js";

const LARGEST_SIZE = 200;
/** A few milliseconds, even before the code has been compiled. */
const MOST_SLICES = 3;

export function settleIfSmall({ model: { problem }, settings }: RunRequest, tracker: Tracker): void {
  if (settings.engine === "classic" || sizeOf(problem) > LARGEST_SIZE) return;
  const board = new Board(problem, settings.feasTolerance, (news) => tracker.record(news));
  board.best = tracker.best;
  const setup = { problem, settings, index: 0, count: 1 };
  const meter = new Meter(Infinity, settings.timeLimit);
  const presolving = presolveOn(setup, board, meter);
  let slice = presolving.next();
  while (!slice.done) slice = presolving.next();
  if (!slice.value) return;
  const arena = new Arena(setup, board, meter, new Random(0), slice.value);
  if (!isEnumerable(arena.problem)) return;
  const enumeration = exhaust(arena);
  for (let slices = 0; slices < MOST_SLICES && !tracker.stopReason; slices++) enumeration.next();
}
