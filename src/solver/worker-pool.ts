// Starting a worker takes far longer than a small solve, so idle ones wait a little for the next solve.
import type { Platform, WorkerHandle, WorkerKind } from "./platform.js";

const IDLE_MILLISECONDS = 3000;
const EARLY_MILLISECONDS = 60_000;
const MOST_IDLE = 8;

export class WorkerPool<Incoming, Outgoing> {
  private readonly idle = new WeakMap<Platform["spawn"], Map<WorkerHandle<Incoming, Outgoing>, () => void>>();

  constructor(private readonly kind: WorkerKind) {}

  /** The caller sets both listeners. */
  take(platform: Platform): WorkerHandle<Incoming, Outgoing> {
    const idle = this.idle.get(platform.spawn);
    // The last to be given back has the warmest compiled code.
    const [worker, cancelExpiry] = [...(idle ?? [])].at(-1) ?? [];
    if (!worker) return platform.spawn(this.kind);
    idle?.delete(worker);
    cancelExpiry?.();
    worker.keepAlive(true);
    return worker;
  }

  fill(platform: Platform, count: number): void {
    for (let k = 0; k < count; k++) this.giveBack(platform, platform.spawn(this.kind), EARLY_MILLISECONDS);
  }

  giveBack(platform: Platform, worker: WorkerHandle<Incoming, Outgoing>, milliseconds = IDLE_MILLISECONDS): void {
    const idle = this.idle.get(platform.spawn) ?? new Map<WorkerHandle<Incoming, Outgoing>, () => void>();
    this.idle.set(platform.spawn, idle);
    if (idle.size >= MOST_IDLE) {
      discard(worker);
      return;
    }
    const retire = (): void => {
      idle.get(worker)?.();
      idle.delete(worker);
      discard(worker);
    };
    worker.onMessage(() => {});
    worker.onDeath(retire);
    worker.keepAlive(false);
    idle.set(worker, platform.whenIdle(milliseconds, retire));
  }
}

export function discard<Incoming, Outgoing>(worker: WorkerHandle<Incoming, Outgoing>): void {
  worker.onMessage(() => {});
  worker.onDeath(() => {});
  worker.terminate();
}
