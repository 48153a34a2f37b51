// The calling thread's end of one search worker: it opens lanes there, and passes each its own messages.
import type { FromLane, FromSearchWorker, ToLane, ToSearchWorker } from "../messages.js";
import { discard, type Platform, type WorkerHandle } from "../platform.js";

/** A worker with an overdue lane that stays silent for this long is stuck, and not merely busy with other lanes. */
const SILENCE_MILLISECONDS = 5000;

export type SearchHandle = WorkerHandle<FromSearchWorker, ToSearchWorker>;

/** `wasShared`: another lane may be to blame. */
export interface Loss {
  readonly kind: "lost";
  readonly reason: string;
  readonly hadStarted: boolean;
  readonly wasShared: boolean;
}

export interface LaneLink {
  readonly worker: SearchWorker;
  post(message: ToLane): void;
  /** For a lane that has not answered `stop`. Nothing more is heard of it. */
  abandon(): void;
}

export class SearchWorker {
  private readonly listeners = new Map<number, (message: FromLane | Loss) => void>();
  private laneCount = 0;
  private hasStarted = false;
  private cancelWatch: (() => void) | undefined;
  private cancelExpiry: (() => void) | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly handle: SearchHandle,
    /** `startFailure` is why it never started, if that is how it ended. */
    private readonly onEnd: (startFailure?: string) => void,
    private readonly idleMilliseconds: number,
  ) {
    handle.onMessage((message) => this.receive(message));
    handle.onDeath((reason) => this.die(reason));
  }

  get isIdle(): boolean {
    return this.listeners.size === 0;
  }

  get isOverdue(): boolean {
    return this.cancelWatch !== undefined;
  }

  open(start: Extract<ToLane, { kind: "start" }>, listener: (message: FromLane | Loss) => void): LaneLink {
    const lane = this.laneCount++;
    const post = (message: ToLane): void => this.handle.post({ ...message, lane });
    post(start);
    this.cancelExpiry?.();
    this.listeners.set(lane, listener);
    return { worker: this, post, abandon: () => this.abandon(lane) };
  }

  /** Starting a worker takes far longer than a small solve, so an idle one waits a little for the next. */
  expireIfIdle(milliseconds = this.idleMilliseconds): void {
    if (!this.isIdle) return;
    this.cancelExpiry?.();
    this.cancelExpiry = this.platform.whenIdle(milliseconds, () => this.end());
  }

  end(startFailure?: string): void {
    this.cancelWatch?.();
    this.cancelExpiry?.();
    discard(this.handle);
    this.onEnd(startFailure);
  }

  private receive(message: FromSearchWorker): void {
    this.hasStarted = true;
    this.cancelWatch?.();
    this.cancelWatch = undefined;
    if (message.kind === "ready") return;
    const listener = this.listeners.get(message.lane);
    if (message.kind === "done" || message.kind === "failed") {
      this.listeners.delete(message.lane);
      this.expireIfIdle();
    }
    listener?.(message);
  }

  private abandon(lane: number): void {
    if (!this.listeners.delete(lane)) return;
    if (this.isIdle) this.end();
    else this.cancelWatch ??= this.platform.whenIdle(SILENCE_MILLISECONDS, () => void this.dieIfSilent());
  }

  /** When the caller has blocked this thread, the timer can fire before messages that came long ago. */
  private async dieIfSilent(): Promise<void> {
    await this.platform.nextTurn();
    if (this.isOverdue) this.die("it stopped answering");
  }

  private die(reason: string): void {
    const listeners = [...this.listeners.values()];
    const wasShared = listeners.length > 1 || this.isOverdue;
    this.listeners.clear();
    this.end(this.hasStarted ? undefined : reason);
    for (const listener of listeners) listener({ kind: "lost", reason, hadStarted: this.hasStarted, wasShared });
  }
}
