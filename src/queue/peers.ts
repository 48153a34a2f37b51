// Loads the optional packages. Only this file names them, so that a bundler never meets them in the plain library.
import type { Queue, UnrecoverableError, WaitingError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { LocalMipError } from "../index.js";

export interface Peers {
  readonly Queue: typeof Queue;
  readonly Worker: typeof Worker;
  readonly UnrecoverableError: typeof UnrecoverableError;
  readonly WaitingError: typeof WaitingError;
  readonly Redis: typeof Redis;
}

export async function loadPeers(): Promise<Peers> {
  try {
    const [{ Queue, Worker, UnrecoverableError, WaitingError }, ioredis] = await Promise.all([
      import("bullmq"),
      import("ioredis"),
    ]);
    return { Queue, Worker, UnrecoverableError, WaitingError, Redis: ioredis.default.default };
  } catch (cause) {
    if (!(cause as NodeJS.ErrnoException).code?.endsWith("MODULE_NOT_FOUND")) throw cause;
    throw new LocalMipError("solving through Redis needs two more packages: npm install bullmq@6 ioredis", { cause });
  }
}
