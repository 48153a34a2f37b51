import type { Scope } from "../kernels/scope.js";
import type { Port } from "../model/port.js";
import type { Problem } from "../model/problem.js";
import type { FromSearchWorker, ToSearchWorker } from "./messages.js";
import type { Settings } from "./parameters.js";
import type { Race } from "./race.js";

export type { Port };

/** `search` workers run `serveSearch`; `lp` workers run `serveLp`, and are the only ones that load HiGHS. */
export type WorkerKind = "search" | "lp";

/** A worker does not keep the process alive: the solve that uses it does. */
export interface WorkerHandle<Incoming, Outgoing> extends Port<Incoming, Outgoing> {
  /** Replaces the listener for a worker that failed to load, threw, ran out of memory or exited. */
  onDeath(listener: (reason: string) => void): void;
  terminate(): void;
}

export type SearchProgram = (port: Port<ToSearchWorker, FromSearchWorker>, nextTurn: () => Promise<void>) => void;

/** All that the solver needs from Node or a browser. */
export interface Platform {
  /** Gives the calling thread the compiled kernels. A page does without, which saves it downloading them twice. */
  scopeFor?(problem: Problem, settings: Settings): Scope;
  /** The cores that may really be used. */
  readonly coreCount: number;
  /** Techniques to leave out, for measuring what they earn. */
  readonly without?: readonly string[];
  readonly race?: Race;
  /** Platforms with the same name share one budget of workers. Without a name, those with the same `spawn` do. */
  readonly name?: string;
  /** A budget set from outside the program. It throws if that is not valid. */
  readonly givenBudget?: () => number | undefined;
  /** For where workers cannot start: the program of a search worker, to run on this thread, and how to mend the cause. */
  readonly fallback?: { load(): Promise<SearchProgram>; advice(): string };
  spawn<Incoming, Outgoing>(kind: WorkerKind): WorkerHandle<Incoming, Outgoing>;
  /** Resolves once pending messages, timers and input have had their turn. */
  nextTurn(): Promise<void>;
  /** Runs `action` later without keeping the process alive. Returns a function that cancels it. */
  whenIdle(milliseconds: number, action: () => void): () => void;
}

export function discard<Incoming, Outgoing>(worker: WorkerHandle<Incoming, Outgoing>): void {
  worker.onMessage(() => {});
  worker.onDeath(() => {});
  worker.terminate();
}
