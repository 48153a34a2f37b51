import { runJob } from "../../src/lp/highs/runner.js";
import { Random } from "../../src/search/random.js";
import { Board } from "../../src/solver/board.js";
import { LaneContext } from "../../src/solver/portfolio/lane-context.js";
import { Meter } from "../../src/solver/portfolio/meter.js";
import { TECHNIQUES } from "../../src/techniques/table.js";
import { highs, requestFor } from "./helpers.js";

/** Under a step limit, so that nothing depends on the clock. */
export function laneFor(problem) {
  const setup = { problem, settings: requestFor(problem).settings, index: 0, count: 1 };
  const announced = [];
  const board = new Board(problem, 1e-6, (news) => announced.push(news));
  const meter = new Meter(1e9, 60);
  const context = LaneContext.ofGiven({ setup, board, meter, random: new Random(1), heldBack: new Map() });

  /** Runs a task until it ends or has paused so often, and returns its result. */
  function drive(task, pauses = Infinity, isReady = () => true) {
    for (let answer, paused = 0; paused < pauses && (answer || isReady()); ) {
      const { done, value } = task.next(answer);
      if (done) return value;
      answer = value && runJob(highs, meter.limit(value.job), ({ values }) => value.onSolution?.(values));
      if (!value) paused++;
    }
  }
  function run(name, pauses) {
    const { task, isReady } = TECHNIQUES.find(([technique]) => technique.name === name)[0].start(context);
    drive(task, pauses, isReady);
  }
  return { context, ledger: board.ledger, meter, announced, drive, run };
}
