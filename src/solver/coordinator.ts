// The coordinator of one solve's lanes. While workers search it does not, so it is always free to keep the time limit,
// whatever a worker does.
import type { LpJob } from "../lp/highs/job.js";
import { LocalMipError, messageOf } from "../model/errors.js";
import type { News } from "./board.js";
import type { LaneSetup } from "./lane.js";
import type { FromLane, LaneReport } from "./messages.js";
import type { Platform } from "./platform.js";
import type { RunRequest } from "./run.js";
import type { Tracker } from "./tracker.js";
import type { Budget, Tenant } from "./workers/budget.js";
import { type HighsRequest, UNAVAILABLE } from "./workers/highs-pool.js";
import type { LaneLink, Loss, SearchWorker } from "./workers/search-worker.js";

const TICK_MILLISECONDS = 25;
/** How long a lane gets to hand in its last solution before it is abandoned. */
const STOP_GRACE_MILLISECONDS = 150;
/** Lanes 0 and 1 do what is done only once, such as presolve. Only those from here on come and go. */
const FIRST_EXTRA_LANE = 2;
/** With less time left, a new lane would only get in the way. */
const LEAST_SECONDS_TO_GROW = 0.25;

interface Seat {
  readonly index: number;
  readonly count: number;
  /** Whether it replaces a lane whose shared worker died. That is tried once. */
  readonly isRetry?: boolean;
}

interface Running extends Seat {
  readonly link: LaneLink;
  report: LaneReport;
  weight: number;
  isLeaving: boolean;
  highsRequest: HighsRequest | undefined;
}

export class Coordinator implements Tenant {
  wanted: number;
  readonly isFixed: boolean;
  /** The most lanes that have searched at once. */
  threads = 1;
  /** As it ran: without workers there is no HiGHS. */
  engine: RunRequest["settings"]["engine"];
  private readonly running = new Set<Running>();
  /** The findings that a late lane needs, in the order in which they came. */
  private readonly groundwork = new Map<string, News>();
  private readonly onAbort = (): void => this.check();
  private ticker: ReturnType<typeof setInterval> | undefined;
  private graceTimer: ReturnType<typeof setTimeout> | undefined;
  private resolve = (): void => {};
  private hasStarted = false;
  /** The stand-in on the calling thread, once workers have failed to start. */
  private here: SearchWorker | undefined;
  private hasHighs = true;
  private hasFinishedLane = false;
  private lastLoss: string | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly budget: Budget,
    private readonly request: RunRequest,
    private readonly tracker: Tracker,
    /** Whether branch and bound alone is still to be tried. */
    private readonly startsDirectly: boolean,
  ) {
    this.wanted = budget.threadsFor(request.settings.threads);
    this.isFixed = request.settings.stepLimit > 0;
    this.engine = request.settings.engine;
  }

  get workers(): SearchWorker[] {
    return this.searching.map(({ link }) => link.worker);
  }

  private get searching(): Running[] {
    return [...this.running].filter(({ isLeaving }) => !isLeaving);
  }

  run(): Promise<void> {
    this.ticker = setInterval(() => this.check(), TICK_MILLISECONDS);
    this.request.signal?.addEventListener("abort", this.onAbort);
    this.budget.join(this);
    return new Promise((resolve) => {
      this.resolve = resolve;
    });
  }

  start(count: number): void {
    for (let index = 0; index < count && !this.tracker.stopReason; index++) this.launch({ index, count });
    this.hasStarted = true;
    this.check();
  }

  shrinkTo(count: number): void {
    for (const lane of this.searching.sort((one, other) => one.index - other.index).slice(count)) {
      if (lane.index >= FIRST_EXTRA_LANE) this.askToLeave(lane);
    }
  }

  spread(mayMove: boolean): boolean {
    const { tracker, searching } = this;
    if (this.isFixed || this.here || searching.length === 0 || tracker.secondsLeft < LEAST_SECONDS_TO_GROW)
      return false;
    if (searching.length < this.wanted) {
      let index = FIRST_EXTRA_LANE;
      while (searching.some((lane) => lane.index === index)) index++;
      this.launch({ index, count: index + 1 });
    } else if (mayMove && searching.length === 1 && tracker.secondsLeft > tracker.seconds) {
      // A lane cannot change workers. It keeps the incumbent and loses the rest, which pays while most is still ahead.
      this.launch(searching[0]);
      this.askToLeave(searching[0]);
    } else return false;
    return true;
  }

  weigh(weight: number): void {
    for (const lane of this.searching) {
      if (Math.abs(weight / lane.weight - 1) < 0.1) continue;
      lane.weight = weight;
      lane.link.post({ kind: "weight", weight });
    }
  }

  tell(news: News, source?: Running): void {
    if (this.tracker.stopReason || this.engine === "classic") return;
    for (const lane of this.searching) if (lane !== source) lane.link.post({ kind: "news", news });
  }

  private launch({ index, count, isRetry }: Seat): void {
    try {
      const worker = this.budget.place();
      if (this.budget.isFallingBack) {
        if (this.here) return;
        this.fallBack(worker);
      }
      const seat = this.here ? { index: 0, count: 1, isRetry: true } : { index, count, isRetry };
      const deadline = Date.now() + 1000 * this.tracker.secondsLeft + TICK_MILLISECONDS;
      const link = worker.open({ kind: "start", setup: this.setupOf(seat), deadline }, (message) =>
        this.receive(lane, message),
      );
      const report = { steps: 0, waitSeconds: 0 };
      const lane: Running = { ...seat, link, report, weight: 1, isLeaving: false, highsRequest: undefined };
      this.running.add(lane);
      this.threads = Math.max(this.threads, Math.min(this.wanted, this.searching.length));
      for (const news of [...this.tracker.board.summary(), ...this.groundwork.values()])
        link.post({ kind: "news", news });
    } catch (error) {
      this.noteLoss({ index, count }, messageOf(error));
    }
  }

  private fallBack(here: SearchWorker): void {
    const reason = this.budget.startFailure as string;
    this.here = here;
    this.threads = this.wanted = 1;
    if (this.engine === "auto") this.engine = "local";
    const advice = this.platform.fallback?.advice();
    this.tracker.warn(
      `workers cannot start (${reason}), so this solve runs on the calling thread, without HiGHS: ${advice}`,
    );
  }

  private setupOf({ index, count }: Seat): LaneSetup {
    const { model, settings, warmStart, hooks } = this.request;
    const { race, without } = this.platform;
    return {
      problem: model.problem,
      settings: { ...settings, engine: this.engine },
      index,
      count,
      place: race && { index: race.laneOffset + index, count: race.laneCount },
      without,
      startsDirectly: this.startsDirectly && index === Math.min(count - 1, 1),
      warmStart,
      hooks: hooks?.neighbors && { neighbors: hooks.neighbors },
    };
  }

  private receive(lane: Running, message: FromLane | Loss): void {
    if (message.kind === "news") this.record(lane, message.news);
    else if (message.kind === "lpJob") this.askHighs(lane, message.job);
    else if (message.kind === "progress") {
      this.count(lane, message);
      this.tracker.noteViolatedRows(message.violatedRows);
    } else {
      this.dismiss(lane);
      if (message.kind === "done") {
        this.count(lane, message);
        this.tracker.noteNearMiss(message.nearMiss);
        this.hasFinishedLane ||= !lane.isLeaving;
        if (!lane.isLeaving) this.wanted--;
      } else if (!lane.isLeaving) this.recover(lane, message);
      this.budget.settle();
    }
    this.check();
  }

  private record(source: Running, news: News): void {
    if (!this.tracker.record(news)) return;
    if (news.kind === "finding" && (news.finding.kind === "presolved" || news.finding.kind === "relaxation")) {
      if (news.finding.kind === "presolved") this.groundwork.clear();
      this.groundwork.set(news.finding.kind, news);
    }
    this.tell(news, source);
  }

  private count(lane: Running, { steps, waitSeconds }: LaneReport): void {
    this.tracker.steps += steps - lane.report.steps;
    if (lane.index === 0) this.tracker.waitSeconds += waitSeconds - lane.report.waitSeconds;
    lane.report = { steps, waitSeconds };
  }

  private askHighs(lane: Running, job: LpJob): void {
    if (lane.isLeaving) return;
    if (!this.hasHighs) return void lane.link.post(UNAVAILABLE);
    lane.highsRequest = {
      job,
      // An LP is asked for only once, and under a step limit the path must not depend on other solves.
      isPatient: this.isFixed || job.method !== "mip",
      reply: lane.link.post,
      warn: (message, isFinal) => {
        this.hasHighs &&= !isFinal;
        this.tracker.warn(message);
      },
    };
    this.budget.highs.submit(lane.highsRequest);
  }

  private recover(lane: Running, fault: Loss | Extract<FromLane, { kind: "failed" }>): void {
    if (this.here && lane.link.worker !== this.here) return;
    if (fault.kind === "lost" && !fault.hadStarted && !this.here) this.launch(lane);
    else if (fault.kind === "lost" && fault.wasShared && !lane.isRetry) {
      this.tracker.warn(`a shared worker was lost (${fault.reason}); its search began again from the best solution`);
      this.launch({ index: lane.index, count: lane.count, isRetry: true });
    } else this.noteLoss(lane, fault.reason);
  }

  private noteLoss({ index, count }: Seat, reason: string): void {
    this.wanted--;
    this.lastLoss = reason;
    this.tracker.warn(`search thread ${index + 1} of ${count} was lost (${reason})`);
  }

  private askToLeave(lane: Running): void {
    lane.isLeaving = true;
    lane.link.post({ kind: "stop" });
    if (lane.highsRequest) this.budget.highs.withdraw(lane.highsRequest);
  }

  private dismiss(lane: Running): void {
    this.running.delete(lane);
    if (lane.highsRequest) this.budget.highs.withdraw(lane.highsRequest);
  }

  private check(): void {
    const { tracker } = this;
    tracker.tick();
    if (this.running.size === 0 && (this.hasStarted || tracker.stopReason)) this.finish();
    else if (tracker.stopReason && this.graceTimer === undefined) {
      for (const lane of this.searching) this.askToLeave(lane);
      this.budget.leave(this);
      this.graceTimer = setTimeout(() => this.finishAfterPendingMessages(), STOP_GRACE_MILLISECONDS);
    }
  }

  /** When the caller has blocked this thread, the timer can fire before messages that came long ago. */
  private async finishAfterPendingMessages(): Promise<void> {
    await this.platform.nextTurn();
    if (this.running.size > 0) this.finish();
  }

  private finish(): void {
    const { tracker, lastLoss } = this;
    if (lastLoss !== undefined && !this.hasFinishedLane && !tracker.stopReason) {
      if (tracker.hasSolution) tracker.stop("workersLost");
      else tracker.fail(new LocalMipError(`no thread could search: ${lastLoss}`));
    }
    clearInterval(this.ticker);
    clearTimeout(this.graceTimer);
    this.request.signal?.removeEventListener("abort", this.onAbort);
    for (const lane of this.running) {
      this.dismiss(lane);
      lane.link.abandon();
    }
    this.budget.leave(this);
    this.resolve();
  }
}
