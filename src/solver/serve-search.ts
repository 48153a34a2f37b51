// The body of a search worker: it drives one lane at a time, and takes messages between slices.
import type { LpAnswer, LpCall } from "../lp/highs/job.js";
import { messageOf } from "../model/errors.js";
import { inUsualShape, settleProblemShape } from "../model/problem.js";
import { Board } from "./board.js";
import { createLane } from "./create-lane.js";
import type { LaneSetup } from "./lane.js";
import type { FromSearchWorker, ToSearchWorker } from "./messages.js";
import type { Port } from "./platform.js";

const MILLISECONDS_BETWEEN_TURNS = 4;
const MILLISECONDS_BETWEEN_REPORTS = 100;

type SearchPort = Port<ToSearchWorker, FromSearchWorker>;

class LaneDriver {
  private readonly board: Board;
  private isStopped = false;
  private pending: { call: LpCall; resume(answer: LpAnswer | undefined): void } | undefined;

  constructor(
    private readonly port: SearchPort,
    private readonly setup: LaneSetup,
  ) {
    this.board = new Board(setup.problem, setup.settings.feasTolerance, (news) => port.post({ kind: "news", news }));
  }

  receive(message: ToSearchWorker): void {
    if (message.kind === "news") this.board.receive(message.news);
    else if (message.kind === "lpSolution") this.pending?.call.onSolution?.(message.values);
    else {
      this.isStopped ||= message.kind === "stop";
      this.pending?.resume(message.kind === "lpAnswer" ? message.answer : undefined);
      this.pending = undefined;
    }
  }

  async drive(deadline: number, nextTurn: () => Promise<void>): Promise<FromSearchWorker> {
    // Lets in the incumbent that may follow the start message.
    await nextTurn();
    const lane = createLane(this.setup, this.board);
    const task = lane.run();
    let answer: LpAnswer | undefined;
    let lastTurn = performance.now();
    let lastReport = lastTurn;
    for (let now = lastTurn; now < deadline && !this.isStopped; now = performance.now()) {
      const slice = task.next(answer);
      if (slice.done) break;
      if (now - lastReport >= MILLISECONDS_BETWEEN_REPORTS) {
        lastReport = now;
        const violatedRows = this.board.ledger.best ? 0 : lane.nearMiss()?.violatedRows;
        this.port.post({ kind: "progress", steps: lane.steps, violatedRows });
      }
      answer = slice.value && (await this.askHighs(slice.value));
      if (performance.now() - lastTurn >= MILLISECONDS_BETWEEN_TURNS) {
        await nextTurn();
        lastTurn = performance.now();
      }
    }
    lane.flush();
    return { kind: "done", steps: lane.steps, nearMiss: this.board.ledger.best ? undefined : lane.nearMiss() };
  }

  private askHighs(call: LpCall): Promise<LpAnswer | undefined> {
    return new Promise((resume) => {
      this.pending = { call, resume };
      this.port.post({ kind: "lpJob", job: call.job });
    });
  }
}

export function serveSearch(port: SearchPort, nextTurn: () => Promise<void>): void {
  let driver: LaneDriver | undefined;
  port.onMessage((message) => {
    if (message.kind !== "start") return driver?.receive(message);
    settleProblemShape(message.setup.problem);
    driver = new LaneDriver(port, { ...message.setup, problem: inUsualShape(message.setup.problem) });
    driver
      .drive(performance.now() + message.deadline - Date.now(), nextTurn)
      .catch((error): FromSearchWorker => ({ kind: "failed", reason: messageOf(error) }))
      .then((last) => {
        driver = undefined;
        port.post(last);
      });
  });
}
