// Starting a worker takes far longer than a small solve, so idle ones wait a little for the next solve.
import type { Platform, WorkerHandle, WorkerKind } from "./platform.js";

const IDLE_MILLISECONDS = 3000;
const MOST_IDLE = 8;

export class WorkerPool<Incoming, Outgoing> {
  private readonly idle = new WeakMap<Platform, Map<WorkerHandle<Incoming, Outgoing>, () => void>>();

  constructor(private readonly kind: WorkerKind) {}

  /** The caller sets both listeners. */
  take(platform: Platform): { worker: WorkerHandle<Incoming, Outgoing>; isNew: boolean } {
    const idle = this.idle.get(platform);
    // The last to be given back has the warmest compiled code.
    const [worker, cancelExpiry] = [...(idle ?? [])].at(-1) ?? [];
    if (!worker) return { worker: platform.spawn(this.kind), isNew: true };
    idle?.delete(worker);
    cancelExpiry?.();
    worker.keepAlive(true);
    return { worker, isNew: false };
  }

  giveBack(platform: Platform, worker: WorkerHandle<Incoming, Outgoing>): void {
    const idle = this.idle.get(platform) ?? new Map<WorkerHandle<Incoming, Outgoing>, () => void>();
    this.idle.set(platform, idle);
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
    idle.set(worker, platform.whenIdle(IDLE_MILLISECONDS, retire));
  }
}

export function discard<Incoming, Outgoing>(worker: WorkerHandle<Incoming, Outgoing>): void {
  worker.onMessage(() => {});
  worker.onDeath(() => {});
  worker.terminate();
}
