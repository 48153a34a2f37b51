import type { Port } from "../model/port.js";
import type { Race } from "./race.js";

export type { Port };

/** `search` workers run `serveSearch`; `lp` workers run `serveLp`, and are the only ones that load HiGHS. */
export type WorkerKind = "search" | "lp";

export interface WorkerHandle<Incoming, Outgoing> extends Port<Incoming, Outgoing> {
  /** Replaces the listener for a worker that failed to load, threw, ran out of memory or exited. */
  onDeath(listener: (reason: string) => void): void;
  /** Whether this worker keeps the process alive. */
  keepAlive(alive: boolean): void;
  terminate(): void;
}

/** All that the solver needs from Node or a browser. */
export interface Platform {
  readonly coreCount: number;
  /** Techniques to leave out, for measuring what they earn. */
  readonly without?: readonly string[];
  readonly race?: Race;
  /** Copies of a platform that have the same `spawn` share their workers. */
  spawn<Incoming, Outgoing>(kind: WorkerKind): WorkerHandle<Incoming, Outgoing>;
  /** Resolves once pending messages, timers and input have had their turn. */
  nextTurn(): Promise<void>;
  /** Runs `action` later without keeping the process alive. Returns a function that cancels it. */
  whenIdle(milliseconds: number, action: () => void): () => void;
}
