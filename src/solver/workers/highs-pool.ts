// The HiGHS workers that all solves share. HiGHS can run far past its time limit and cannot be interrupted from
// outside, so a late job is abandoned with its worker, and the next job gets a new one.
import { type FromLpWorker, failedAnswer, type LpJob } from "../../lp/highs/job.js";
import type { ToLpWorker } from "../../lp/highs/serve-lp.js";
import { messageOf } from "../../model/errors.js";
import type { LpReply } from "../messages.js";
import { discard, type Platform, type WorkerHandle } from "../platform.js";

/** A new worker takes about this long to load HiGHS and compile it again, so waiting less would not pay. */
const GRACE_SECONDS = 1;
const GRACE_SHARE = 0.25;
/** A job whose solve is over may run on for this long, to save its worker. */
const ORPHAN_MILLISECONDS = 300;
/** A lane stands still while it waits for HiGHS, so it gives up a job that it can do without. */
const PATIENCE_MILLISECONDS = 200;
/** The longest delay that setTimeout takes. */
const LONGEST_TIMER = 2 ** 31 - 1;

export interface HighsRequest {
  readonly job: LpJob;
  /** Whether it waits for as long as other jobs have all the workers. */
  readonly isPatient: boolean;
  reply(message: LpReply): void;
  /** `isFinal`: HiGHS cannot be had at all. */
  warn(message: string, isFinal: boolean): void;
}

interface HighsWorker {
  readonly handle: WorkerHandle<FromLpWorker, ToLpWorker>;
  isReady: boolean;
  /** What it is running, or will run as soon as it can. */
  request: HighsRequest | undefined;
  /** The job that it is in. If that is not `request`'s, it is an orphan. */
  job: { readonly request: HighsRequest; readonly began: number; due: number } | undefined;
  cancelTimer: () => void;
}

export const UNAVAILABLE: LpReply = { kind: "lpAnswer", answer: { ...failedAnswer(0), status: "unavailable" } };

export class HighsPool {
  private readonly workers = new Set<HighsWorker>();
  /** Each with what cancels the end of its patience. */
  private readonly waiting = new Map<HighsRequest, () => void>();

  constructor(
    private readonly platform: Platform,
    private readonly capacity: () => number,
    private readonly idleMilliseconds: number,
  ) {}

  submit(request: HighsRequest): void {
    this.waiting.set(request, () => {});
    this.dispatch();
    if (!this.waiting.has(request) || request.isPatient) return;
    const giveUp = (): void => {
      this.waiting.delete(request);
      request.reply({ kind: "lpAnswer", answer: failedAnswer(0) });
    };
    this.waiting.set(request, this.platform.whenIdle(PATIENCE_MILLISECONDS, giveUp));
  }

  /** A worker that is still loading is kept for the next job, and so is one whose job is about to end. */
  withdraw(request: HighsRequest): void {
    this.waiting.get(request)?.();
    this.waiting.delete(request);
    const worker = [...this.workers].find((other) => other.request === request);
    if (!worker) return;
    worker.request = undefined;
    const { job } = worker;
    if (job && job.due > performance.now() + ORPHAN_MILLISECONDS) this.abandon(worker);
    else this.abandonIn(worker, job ? ORPHAN_MILLISECONDS : this.idleMilliseconds);
    this.dispatch();
  }

  private dispatch(): void {
    for (const [request, cancelPatience] of this.waiting) {
      const free = [...this.workers].filter((worker) => !worker.request);
      if (free.length === 0 && this.workers.size >= this.capacity()) return;
      cancelPatience();
      this.waiting.delete(request);
      try {
        const worker = free.find(({ isReady, job }) => isReady && !job) ?? free[0] ?? this.start();
        worker.request = request;
        this.proceed(worker);
      } catch (error) {
        refuse(request, messageOf(error));
      }
    }
  }

  private start(): HighsWorker {
    const handle = this.platform.spawn<FromLpWorker, ToLpWorker>("lp");
    const worker: HighsWorker = { handle, isReady: false, request: undefined, job: undefined, cancelTimer() {} };
    this.workers.add(worker);
    handle.onMessage((message) => this.receive(worker, message));
    handle.onDeath((reason) => this.receive(worker, { kind: worker.isReady ? "broken" : "unavailable", reason }));
    handle.post("open");
    return worker;
  }

  private proceed(worker: HighsWorker): void {
    const { request } = worker;
    if (worker.job) return;
    worker.cancelTimer();
    if (!request) this.abandonIn(worker, this.workers.size > this.capacity() ? 0 : this.idleMilliseconds);
    if (!request || !worker.isReady) return;
    worker.job = { request, began: performance.now(), due: 0 };
    this.expect(worker, request.job.seconds);
    worker.handle.post(request.job);
    request.reply({ kind: "lpBegan" });
  }

  private receive(worker: HighsWorker, message: FromLpWorker): void {
    const { request } = worker;
    const asker = worker.job?.request === request ? request : undefined;
    if (message.kind === "lpSolution") asker?.reply(message);
    else if (message.kind === "extended") {
      if (asker) this.expect(worker, message.seconds);
    } else if (message.kind === "unavailable") {
      this.remove(worker);
      if (request) refuse(request, message.reason);
    } else if (message.kind === "broken") {
      asker?.warn(`HiGHS failed (${message.reason}); its work in progress was dropped`, false);
      this.abandon(worker);
    } else {
      if (message.kind === "lpAnswer") {
        worker.job = undefined;
        if (asker) worker.request = undefined;
        asker?.reply(message);
      }
      worker.isReady = true;
      this.proceed(worker);
    }
    this.dispatch();
  }

  private expect(worker: HighsWorker, seconds: number): void {
    if (worker.job) worker.job.due = performance.now() + 1000 * seconds;
    this.abandonIn(worker, 1000 * (seconds * (1 + GRACE_SHARE) + GRACE_SECONDS));
  }

  private abandonIn(worker: HighsWorker, milliseconds: number): void {
    worker.cancelTimer();
    worker.cancelTimer = this.platform.whenIdle(Math.min(milliseconds, LONGEST_TIMER), () => {
      this.abandon(worker);
      this.dispatch();
    });
  }

  private abandon(worker: HighsWorker): void {
    const { request, job } = worker;
    this.remove(worker);
    if (!request) return;
    // A request that only waited for an orphan to end gets another worker.
    if (job?.request !== request) this.waiting.set(request, () => {});
    else request.reply({ kind: "lpAnswer", answer: failedAnswer((performance.now() - job.began) / 1000) });
  }

  private remove(worker: HighsWorker): void {
    worker.cancelTimer();
    this.workers.delete(worker);
    discard(worker.handle);
  }
}

function refuse(request: HighsRequest, reason: string): void {
  request.warn(`HiGHS could not be loaded (${reason}); going on as the local engine`, true);
  request.reply(UNAVAILABLE);
}
