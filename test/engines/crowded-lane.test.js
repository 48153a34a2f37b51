import { expect, test } from "vitest";
import { Board } from "../../src/solver/board.js";
import { PortfolioLane } from "../../src/solver/portfolio/portfolio-lane.js";
import { requestFor, transport } from "./helpers.js";

const problem = transport(10, 40);

/** What a lane announces up to its first solution. Each look at its clock takes a millisecond. */
function newsUntilSolution(share) {
  let looks = 0;
  const clock = {
    share,
    secondsLeft: 10,
    get seconds() {
      return looks++ / 1000;
    },
  };
  const news = [];
  const board = new Board(problem, 1e-6, (item) => news.push(item.finding?.kind ?? item.kind));
  const settings = { ...requestFor(problem).settings, engine: "local", stepLimit: 0 };
  const task = new PortfolioLane({ problem, settings, index: 0, count: 1, clock }, board).run();
  while (!board.ledger.best && !task.next().done);
  return news.filter((kind) => kind !== "claim");
}

test("a lane that shares its worker with many walks for a solution before it looks for structure", () => {
  expect(newsUntilSolution(0.1)).toEqual(["solution"]);
  expect(newsUntilSolution(1)[0]).not.toBe("solution");
});
