import type { Board } from "./board.js";
import { ClassicLane } from "./classic-lane.js";
import type { Lane, LaneSetup } from "./lane.js";
import { LogicLane } from "./logic/logic-lane.js";
import { PortfolioLane } from "./portfolio/portfolio-lane.js";

export function createLane(setup: LaneSetup, board: Board): Lane {
  const { logic } = setup.problem;
  if (logic) return new LogicLane(setup, board, logic, createLane);
  return setup.settings.engine === "classic" ? new ClassicLane(setup, board) : new PortfolioLane(setup, board);
}
