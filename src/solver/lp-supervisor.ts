// Stands between one lane and its HiGHS worker. HiGHS can run far past its time limit and cannot be
// interrupted from outside, so a late job is abandoned with its worker, and the next job gets a new one.
import { type FromLpWorker, failedAnswer, type LpJob } from "../lp/highs/job.js";
import type { ToLpWorker } from "../lp/highs/serve-lp.js";
import { messageOf } from "../model/errors.js";
import type { LpReply } from "./messages.js";
import type { Platform, WorkerHandle } from "./platform.js";
import { discard, WorkerPool } from "./worker-pool.js";

/** A new worker takes about this long to load HiGHS and compile it again, so waiting less would not pay. */
const GRACE_SECONDS = 1;
const GRACE_SHARE = 0.25;
/** The longest delay that setTimeout takes. */
const LONGEST_TIMER = 2 ** 31 - 1;

const pool = new WorkerPool<FromLpWorker, ToLpWorker>("lp");

export class LpSupervisor {
  private worker: WorkerHandle<FromLpWorker, ToLpWorker> | undefined;
  private isReady = false;
  private isUnavailable = false;
  private job: LpJob | undefined;
  private jobBegan = 0;
  private watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly reply: (message: LpReply) => void,
    private readonly warn: (message: string) => void,
  ) {}

  submit(job: LpJob): void {
    this.job = job;
    if (this.isUnavailable) this.refuse();
    else if (!this.worker) this.startWorker();
    if (this.isReady) this.send();
  }

  close(): void {
    clearTimeout(this.watchdog);
    if (this.worker && this.isReady && !this.job) pool.giveBack(this.platform, this.worker);
    else if (this.worker) discard(this.worker);
    this.worker = undefined;
    this.isReady = false;
  }

  private startWorker(): void {
    try {
      const worker = pool.take(this.platform);
      this.worker = worker;
      worker.onMessage((message) => this.receive(message));
      worker.onDeath((reason) => this.receive({ kind: this.isReady ? "broken" : "unavailable", reason }));
      worker.post("open");
    } catch (error) {
      this.receive({ kind: "unavailable", reason: messageOf(error) });
    }
  }

  private send(): void {
    if (!this.job) return;
    this.jobBegan = performance.now();
    this.watch(this.job.seconds);
    this.worker?.post(this.job);
  }

  private watch(seconds: number): void {
    clearTimeout(this.watchdog);
    const patience = 1000 * (seconds * (1 + GRACE_SHARE) + GRACE_SECONDS);
    this.watchdog = setTimeout(() => this.abandon(), Math.min(patience, LONGEST_TIMER));
  }

  private receive(message: FromLpWorker): void {
    if (message.kind === "ready") {
      this.isReady = true;
      this.send();
    } else if (message.kind === "unavailable") {
      this.warn(`HiGHS could not be loaded (${message.reason}); going on as the local engine`);
      this.isUnavailable = true;
      this.close();
      this.refuse();
    } else if (message.kind === "broken") {
      this.warn(`HiGHS failed (${message.reason}); its work in progress was dropped`);
      this.abandon();
    } else if (message.kind === "lpAnswer") this.answer(message);
    else if (message.kind === "extended") this.watch(message.seconds);
    else this.reply(message);
  }

  private abandon(): void {
    if (this.worker) discard(this.worker);
    this.worker = undefined;
    this.isReady = false;
    this.answer({ kind: "lpAnswer", answer: failedAnswer((performance.now() - this.jobBegan) / 1000) });
  }

  private refuse(): void {
    this.answer({ kind: "lpAnswer", answer: { ...failedAnswer(0), status: "unavailable" } });
  }

  private answer(message: LpReply): void {
    clearTimeout(this.watchdog);
    if (!this.job) return;
    this.job = undefined;
    this.reply(message);
  }
}
