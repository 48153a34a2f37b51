import type { Board } from "./board.js";
import { ClassicLane } from "./classic-lane.js";
import type { Lane, LaneSetup } from "./lane.js";

export function createLane(setup: LaneSetup, board: Board): Lane {
  return new ClassicLane(setup, board);
}
