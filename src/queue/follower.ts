// A client's wait for one job. It passes checked news to the listeners, and always comes to an end: with the workers'
// answers, or with the best solution so far and the reason why no answer will come.
import type { Answer } from "../api/answers/types.js";
import type { BuiltModel } from "../api/built-model.js";
import { messageOf } from "../model/errors.js";
import type { RunRequest } from "../solver/run.js";
import { QueueError } from "./errors.js";
import type { Job, Report } from "./protocol.js";
import { Standings } from "./standings.js";
import type { Store } from "./store.js";
import type { Tickets } from "./tickets.js";
import { verdictOf } from "./verdict.js";

/** How long the runs get to hand in their answers once the job is over. */
const GRACE_MILLISECONDS = 2000;
const LONGEST_INQUIRY_MILLISECONDS = 2000;
/** A little under a run's own pace, so that a race reports as often as one run does. */
const PROGRESS_SECONDS = 0.09;

export interface Link {
  readonly store: Store;
  readonly tickets: Tickets;
  readonly queue: string;
  /** Redis's address, fit to print. */
  readonly shown: string;
  readonly patience: number;
}

export type Listeners = Pick<RunRequest, "signal" | "onIncumbent" | "onProgress" | "onWarning">;

export class Follower {
  readonly standings: Standings;
  /** Never rejects: a failure is an answer with the stop reason `error`. */
  readonly answer: Promise<Answer>;
  private resolve: ((answer: Answer) => void) | undefined;
  private readonly cleanups: (() => void)[] = [];
  /** By seat, why BullMQ has marked it as failed. */
  private readonly failures = new Map<number, string>();
  /** When there last was a report, or a worker to wait for. */
  private lastSign = performance.now();
  private trouble: string | undefined;
  private isInquiring = false;
  private isReviewDue = false;
  private grace: NodeJS.Timeout | undefined;
  private stopping: Promise<unknown> | undefined;
  private lastProgress = -Infinity;
  private listenerFault: { error: unknown } | undefined;

  constructor(
    private readonly link: Link,
    private readonly job: Job,
    model: BuiltModel,
    private readonly listeners: Listeners,
  ) {
    this.standings = new Standings(job, model, {
      onImprovement: (improvement, values) => this.notify(() => listeners.onIncumbent?.(improvement, values)),
      onWarning: (message) => this.notify(() => listeners.onWarning?.(message)),
    });
    this.answer = new Promise((resolve) => {
      this.resolve = resolve;
    });
  }

  /** Resolves once nothing that is reported can be missed. */
  listen(): Promise<void> {
    const watch = this.link.store.watch(this.job.id, {
      onReport: (report) => this.take(report),
      onUnreadable: (error) => this.standings.warn(`a report cannot be read, and is ignored (${messageOf(error)})`),
      onFailure: () => void this.inquire(),
    });
    this.cleanups.push(watch.stop);
    return watch.caughtUp;
  }

  /** From now on the job is in the queue, and silence counts against the patience. */
  beginWaiting(): void {
    if (!this.resolve) return;
    const { signal } = this.listeners;
    const abort = (): void => this.abort();
    this.lastSign = performance.now();
    const pause = Math.min(LONGEST_INQUIRY_MILLISECONDS, (1000 * this.link.patience) / 5);
    const timer = setInterval(() => this.noteSilence(pause), pause);
    signal?.addEventListener("abort", abort);
    this.cleanups.push(
      () => clearInterval(timer),
      () => signal?.removeEventListener("abort", abort),
    );
    if (signal?.aborted) abort();
  }

  /** Ends the wait, and leaves the job as it is. */
  fail(error: unknown): void {
    this.settle({ ...verdictOf(this.standings), stopReason: "error", error });
  }

  /** Calls a listener. One that throws ends the job, as it ends a solve. */
  notify(call: () => void): void {
    if (this.listenerFault) return;
    try {
      call();
    } catch (error) {
      this.listenerFault = { error };
      this.abort();
    }
  }

  private take(report: Report): void {
    const { standings } = this;
    this.lastSign = performance.now();
    this.trouble = undefined;
    standings.take(report);
    if (report.kind === "progress" && !standings.ending && standings.seconds - this.lastProgress >= PROGRESS_SECONDS) {
      this.lastProgress = standings.seconds;
      this.notify(() => this.listeners.onProgress?.(standings.progress));
    }
    // Reports that were read together are all taken first.
    if (!this.isReviewDue) queueMicrotask(() => this.review());
    this.isReviewDue = true;
  }

  private abort(): void {
    if (!this.resolve || this.stopping) return;
    this.standings.take({ kind: "abort" });
    this.grace ??= setTimeout(() => this.finish(), GRACE_MILLISECONDS);
    // The caller may exit as soon as it has its result, so that waits until Redis has the abort.
    this.stopping = abortJob(this.link, this.job).then(
      () => {
        this.stopping = undefined;
        this.review();
      },
      () => {},
    );
  }

  private review(): void {
    this.isReviewDue = false;
    if (!this.resolve || this.stopping) return;
    const { standings, failures, job } = this;
    const isClosed = (seat: number): boolean => standings.isAnswered(seat) || failures.has(seat);
    const awaited = standings.ending
      ? [...standings.runs.values()].map(({ seat }) => seat)
      : Array.from({ length: job.seats }, (_, seat) => seat);
    if (awaited.every(isClosed)) this.finish();
    else if (standings.ending) this.grace ??= setTimeout(() => this.finish(), GRACE_MILLISECONDS);
  }

  private finish(): void {
    const { standings, link, job } = this;
    const complaints = [...this.failures.values()].map((reason) => `a worker failed: ${reason}`);
    for (const entry of standings.entries.values()) {
      const doubt = standings.doubtOf(entry);
      if (doubt) complaints.push(`the answer of worker ${entry.run.worker} is not believed: ${doubt}`);
    }
    const hasAnswer = standings.believed.length > 0 || standings.isAborted;
    if (hasAnswer) for (const complaint of complaints) standings.warn(complaint);
    if (this.stopping) standings.warn(`Redis has not confirmed the abort, so job ${job.id} may go on`);
    if (standings.ending && job.seats > 1) link.tickets.remove(job).catch(() => {});
    if (this.listenerFault) this.fail(this.listenerFault.error);
    else if (hasAnswer) this.settle(verdictOf(standings));
    else this.fail(new QueueError(`job ${job.id}: ${[...new Set(complaints)].join("; ")}`));
  }

  private settle(answer: Answer): void {
    clearTimeout(this.grace);
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    this.resolve?.(answer);
    this.resolve = undefined;
  }

  private noteSilence(pause: number): void {
    const { store, shown, patience } = this.link;
    const silence = performance.now() - this.lastSign;
    if (this.grace || silence < pause) return;
    const isDown = !store.isConnected;
    // Silence that began while this process was blocked says nothing until Redis has been asked.
    const isExplained = isDown || this.isInquiring || this.trouble;
    if (silence < 1000 * patience || !isExplained) {
      if (!isDown) void this.inquire();
    } else if (this.standings.believed.length > 0) {
      this.standings.warn("not every racer has answered");
      this.finish();
    } else {
      const trouble = isDown || !this.trouble ? `Redis at ${shown} does not answer` : this.trouble;
      this.fail(new QueueError(`gave up on job ${this.job.id} after ${patience} s: ${trouble}`));
    }
  }

  /** Asks BullMQ why there is no news. Waiting in line behind other jobs is no trouble. */
  async inquire(): Promise<void> {
    if (this.isInquiring || !this.resolve) return;
    const { tickets, queue } = this.link;
    this.isInquiring = true;
    try {
      const [seats, workers] = await Promise.all([tickets.states(this.job), tickets.workerCount()]);
      seats.forEach((found, seat) => {
        if (found.state === "failed") this.failures.set(seat, found.reason);
      });
      const has = (state: string): boolean => seats.some((seat) => seat.state === state);
      if (!has("waiting") && !has("active")) this.trouble = "Redis has lost it";
      else if (workers === 0) this.trouble = `no worker serves queue "${queue}" (start one with: local-mip worker)`;
      else if (!has("waiting")) this.trouble = "its worker has gone silent";
      else [this.trouble, this.lastSign] = [undefined, performance.now()];
      this.review();
    } catch (error) {
      this.trouble = `Redis refuses to tell its state (${messageOf(error)})`;
    } finally {
      this.isInquiring = false;
    }
  }
}

/** Runs hear of it and answer with their best; seats that no worker holds leave the queue. */
export async function abortJob({ store, tickets }: Link, job: Job): Promise<void> {
  await Promise.all([store.report(job, [{ kind: "abort" }]), tickets.remove(job)]);
}
