import type { Board } from "./board.js";
import { ClassicLane } from "./classic-lane.js";
import type { Lane, LaneSetup } from "./lane.js";
import { PortfolioLane } from "./portfolio/portfolio-lane.js";

export function createLane(setup: LaneSetup, board: Board): Lane {
  return setup.settings.engine === "classic" ? new ClassicLane(setup, board) : new PortfolioLane(setup, board);
}
