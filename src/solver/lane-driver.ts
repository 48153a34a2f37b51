// One lane inside a search worker: it runs the lane a turn at a time, takes its messages, and keeps its clock.
import type { Scope } from "../kernels/scope.js";
import type { LpAnswer, LpCall, Task } from "../lp/highs/job.js";
import { inUsualShape } from "../model/problem.js";
import { Board } from "./board.js";
import { createLane } from "./create-lane.js";
import { scopeFor } from "./kernels.js";
import type { Lane, LaneClock, LaneSetup } from "./lane.js";
import type { FromLane, LaneReport, ToLane } from "./messages.js";

const MILLISECONDS_BETWEEN_REPORTS = 100;
/** A first solution matters more than a better one, so a lane without any gets this many times the usual share. */
const UNSOLVED_WEIGHT = 4;

export class LaneDriver implements LaneClock {
  /** Milliseconds used, over its weight. The lane with the least goes next. */
  pass = 0;
  share = 1;
  /** When HiGHS took up its job, for as long as that runs. */
  highsBegan: number | undefined;
  private readonly board: Board;
  private readonly scope: Scope;
  private readonly began = performance.now();
  private lastReport = this.began;
  private waitMilliseconds = 0;
  private givenWeight = 1;
  private isStopped = false;
  private running: { lane: Lane; task: Task } | undefined;
  private call: LpCall | undefined;
  private answer: LpAnswer | undefined;

  constructor(
    private readonly post: (message: FromLane) => void,
    private readonly setup: LaneSetup,
    private readonly deadline: number,
  ) {
    this.scope = scopeFor(setup.problem, setup.settings);
    this.board = new Board(setup.problem, setup.settings.feasTolerance, (news) => post({ kind: "news", news }));
  }

  get seconds(): number {
    return (performance.now() - this.began - this.waitMilliseconds) / 1000;
  }

  get secondsLeft(): number {
    return (this.share * (this.deadline - performance.now())) / 1000;
  }

  get hasSolution(): boolean {
    return this.board.ledger.best !== undefined;
  }

  get weight(): number {
    return this.givenWeight * (this.hasSolution ? 1 : UNSOLVED_WEIGHT);
  }

  get isAskingHighs(): boolean {
    return this.call !== undefined;
  }

  get isOver(): boolean {
    return this.isStopped || (!this.call && performance.now() >= this.deadline);
  }

  addWait(from: number, to: number): void {
    this.waitMilliseconds += to - Math.max(from, this.began);
  }

  receive(message: ToLane): void {
    if (message.kind === "news") this.board.receive(message.news);
    else if (message.kind === "weight") this.givenWeight = message.weight;
    else if (message.kind === "stop") this.isStopped = true;
    else if (message.kind === "lpBegan") this.highsBegan = performance.now();
    else if (message.kind === "lpSolution") this.call?.onSolution?.(message.values);
    else if (message.kind === "lpAnswer") {
      this.pass += (1000 * message.answer.seconds) / this.weight;
      this.answer = message.answer;
      this.call = this.highsBegan = undefined;
    }
  }

  /** Searches until `end`, or until the lane asks for HiGHS or has nothing more to do. */
  turn(end: number): void {
    this.scope.run(() => this.search(end));
  }

  /** After `finish`, or in place of it. */
  release(): void {
    this.scope.end();
  }

  private search(end: number): void {
    this.running ??= this.begin();
    const { lane, task } = this.running;
    let now = performance.now();
    do {
      const slice = task.next(this.answer);
      this.answer = undefined;
      this.isStopped ||= slice.done === true;
      this.call = slice.done ? undefined : slice.value;
      now = performance.now();
    } while (now < end && now < this.deadline && !this.call && !this.isStopped);
    if (this.call) this.post({ kind: "lpJob", job: this.call.job });
    if (now - this.lastReport < MILLISECONDS_BETWEEN_REPORTS) return;
    this.lastReport = now;
    this.post({
      kind: "progress",
      ...this.report(),
      violatedRows: this.hasSolution ? 0 : lane.nearMiss()?.violatedRows,
    });
  }

  finish(): void {
    const lane = this.running?.lane;
    lane?.flush();
    this.post({ kind: "done", ...this.report(), nearMiss: this.hasSolution ? undefined : lane?.nearMiss() });
  }

  private begin(): { lane: Lane; task: Task } {
    const lane = createLane({ ...this.setup, problem: inUsualShape(this.setup.problem), clock: this }, this.board);
    return { lane, task: lane.run() };
  }

  private report(): LaneReport {
    return { steps: this.running?.lane.steps ?? 0, waitSeconds: this.waitMilliseconds / 1000 };
  }
}
