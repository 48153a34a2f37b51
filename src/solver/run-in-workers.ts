// The coordinator. While workers search it does not, so it is always free to keep the time limit, whatever a worker does.
import { LocalMipError, messageOf } from "../model/errors.js";
import type { News } from "./board.js";
import { finishExactly } from "./exact-finish.js";
import { inSlices } from "./in-slices.js";
import { LpSupervisor } from "./lp-supervisor.js";
import type { FromSearchWorker, ToSearchWorker } from "./messages.js";
import type { Platform, WorkerHandle } from "./platform.js";
import { settleIfSmall } from "./portfolio/small-problems.js";
import type { Outcome, RunRequest } from "./run.js";
import { Tracker } from "./tracker.js";
import { discard, WorkerPool } from "./worker-pool.js";

const MOST_DEFAULT_THREADS = 8;
const TICK_MILLISECONDS = 25;
/** How long a worker gets to hand in its last solution before it is terminated. */
const STOP_GRACE_MILLISECONDS = 150;

const pool = new WorkerPool<FromSearchWorker, ToSearchWorker>("search");

interface Thread {
  readonly index: number;
  readonly worker: WorkerHandle<FromSearchWorker, ToSearchWorker>;
  readonly lp: LpSupervisor;
  steps: number;
}

function threadCountFor(platform: Platform, threads: number | undefined): number {
  return threads || Math.max(1, Math.min(platform.coreCount, MOST_DEFAULT_THREADS));
}

/** Starts the search workers that a solve will need, for a caller that has something else to do first. */
export function startWorkersEarly(platform: Platform, threads: number | undefined): void {
  pool.fill(platform, threadCountFor(platform, threads));
}

class Coordinator {
  private readonly running = new Set<Thread>();
  private readonly ticker = setInterval(() => this.check(), TICK_MILLISECONDS);
  private readonly onAbort = (): void => this.check();
  private graceTimer: ReturnType<typeof setTimeout> | undefined;
  private lostCount = 0;

  constructor(
    private readonly platform: Platform,
    private readonly request: RunRequest,
    private readonly tracker: Tracker,
    private readonly threadCount: number,
    private readonly resolve: () => void,
  ) {}

  start(): void {
    this.request.signal?.addEventListener("abort", this.onAbort);
    for (let index = 0; index < this.threadCount && !this.tracker.stopReason; index++) {
      try {
        this.startThread(index);
      } catch (error) {
        this.noteLoss(index, messageOf(error));
      }
    }
    this.check();
  }

  private startThread(index: number): void {
    const { model, settings, warmStart, hooks } = this.request;
    const worker = pool.take(this.platform);
    const lp = new LpSupervisor(
      this.platform,
      (reply) => worker.post(reply),
      (message) => this.tracker.warn(message),
    );
    const thread = { index, worker, lp, steps: 0 };
    this.running.add(thread);
    worker.onMessage((message) => this.receive(thread, message));
    worker.onDeath((reason) => this.receive(thread, { kind: "failed", reason }));
    const neighborsOnly = hooks?.neighbors && { neighbors: hooks.neighbors };
    const { race, without } = this.platform;
    const place = race && { index: race.laneOffset + index, count: race.laneCount };
    const lanes = { index, count: this.threadCount, place, without };
    const setup = { problem: model.problem, settings, ...lanes, warmStart, hooks: neighborsOnly };
    try {
      worker.post({ kind: "start", setup, deadline: Date.now() + 1000 * this.tracker.secondsLeft + TICK_MILLISECONDS });
    } catch (error) {
      this.dismiss(thread, false);
      throw error;
    }
    for (const news of this.tracker.board.summary()) worker.post({ kind: "news", news });
  }

  private receive(thread: Thread, message: FromSearchWorker): void {
    if (message.kind === "news") {
      if (this.tracker.record(message.news)) this.spread(message.news, thread);
    } else if (message.kind === "lpJob") {
      if (!this.tracker.stopReason) thread.lp.submit(message.job);
    } else if (message.kind === "failed") {
      this.dismiss(thread, false);
      this.noteLoss(thread.index, message.reason);
    } else {
      this.tracker.steps += message.steps - thread.steps;
      thread.steps = message.steps;
      if (message.kind === "progress") this.tracker.noteViolatedRows(message.violatedRows);
      else {
        this.tracker.noteNearMiss(message.nearMiss);
        this.dismiss(thread, true);
      }
    }
    this.check();
  }

  spread(news: News, source?: Thread): void {
    if (this.tracker.stopReason || this.request.settings.engine === "classic") return;
    for (const thread of this.running) if (thread !== source) thread.worker.post({ kind: "news", news });
  }

  private noteLoss(index: number, reason: string): void {
    this.lostCount++;
    this.tracker.warn(`search thread ${index + 1} of ${this.threadCount} was lost (${reason})`);
    if (this.lostCount < this.threadCount) return;
    if (this.tracker.hasSolution) this.tracker.stop("workersLost");
    else this.tracker.fail(new LocalMipError(`no thread could search: ${reason}`));
  }

  private dismiss(thread: Thread, isReusable: boolean): void {
    this.running.delete(thread);
    thread.lp.close();
    if (isReusable) pool.giveBack(this.platform, thread.worker);
    else discard(thread.worker);
  }

  private check(): void {
    this.tracker.tick();
    if (this.running.size === 0) this.finish();
    else if (this.tracker.stopReason && this.graceTimer === undefined) {
      for (const thread of this.running) thread.worker.post({ kind: "stop" });
      this.graceTimer = setTimeout(() => this.finishAfterPendingMessages(), STOP_GRACE_MILLISECONDS);
    }
  }

  /** When the caller has blocked this thread, the timer can fire before messages that came long ago. */
  private async finishAfterPendingMessages(): Promise<void> {
    await this.platform.nextTurn();
    if (this.running.size > 0) this.finish();
  }

  private finish(): void {
    clearInterval(this.ticker);
    clearTimeout(this.graceTimer);
    this.request.signal?.removeEventListener("abort", this.onAbort);
    for (const thread of this.running) this.dismiss(thread, false);
    this.resolve();
  }
}

export async function runInWorkers(platform: Platform, request: RunRequest): Promise<Outcome> {
  const tracker = new Tracker(request);
  const threadCount = threadCountFor(platform, request.settings.threads);
  let coordinator: Coordinator | undefined;
  platform.race?.onStart((values, technique) => {
    const admitted = tracker.admit(values, technique);
    if (admitted?.isBetter) coordinator?.spread(admitted.news);
    return admitted !== undefined;
  });
  await inSlices(platform, settleIfSmall(request, tracker));
  if (!tracker.stopReason) {
    await new Promise<void>((resolve) => {
      coordinator = new Coordinator(platform, request, tracker, threadCount, resolve);
      coordinator.start();
    });
  }
  tracker.stop("stepLimit");
  await inSlices(platform, finishExactly(request, tracker));
  return tracker.outcome(request.settings.engine, threadCount);
}
