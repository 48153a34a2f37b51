// A run's reports on their way to Redis. One transaction is under way at a time, and what piles up behind it is thinned
// to the latest of each kind, so a slow or absent Redis costs neither memory nor the best solution.
import type { Job, Report } from "./protocol.js";
import type { Store } from "./store.js";

/** Waiting incumbents are all sent while they hold no more values than this. */
const MOST_WAITING_VALUES = 100_000;

export class Outbox {
  private waiting: Report[] = [];
  private sending: Promise<void> | undefined;
  private lastError: unknown;

  constructor(
    private readonly store: Store,
    private readonly job: Job,
  ) {}

  send(report: Report): void {
    const isKept = report.kind === "incumbent" && this.waiting.length * report.values.length < MOST_WAITING_VALUES;
    if (!isKept) this.waiting = this.waiting.filter(({ kind }) => kind !== report.kind);
    this.waiting.push(report);
    this.sending ??= this.drain();
  }

  /** Rejects if Redis refused the last reports, as it does when it is out of memory. */
  async flush(): Promise<void> {
    await this.sending;
    if (this.lastError) throw this.lastError;
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      this.lastError = await this.store.report(this.job, this.waiting.splice(0)).catch((error) => error);
    }
    this.sending = undefined;
  }
}
