import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { parentPort, Worker } from "node:worker_threads";
import { messageOf } from "../model/errors.js";
import type { Platform, Port, WorkerHandle, WorkerKind } from "../solver/platform.js";

function spawn<Incoming, Outgoing>(kind: WorkerKind): WorkerHandle<Incoming, Outgoing> {
  // The parent's flags (--input-type, loaders, a debugger) are not meant for these workers.
  const worker = new Worker(new URL(`./${kind}-worker.js`, import.meta.url), { execArgv: [] });
  let onMessage = (_message: Incoming): void => {};
  let onDeath = (_reason: string): void => {};
  worker.on("message", (message: Incoming) => onMessage(message));
  worker.on("error", (error) => onDeath(messageOf(error)));
  worker.on("exit", (code) => onDeath(`exit code ${code}`));
  return {
    post: (message) => worker.postMessage(message),
    onMessage: (listener) => {
      onMessage = listener;
    },
    onDeath: (listener) => {
      onDeath = listener;
    },
    keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

export const nodePlatform: Platform = {
  coreCount: availableParallelism(),
  without: process.env.LOCAL_MIP_WITHOUT?.split(","),
  spawn,
  nextTurn: () => nextTurn(),
  whenIdle(milliseconds, action) {
    const timer = setTimeout(action, milliseconds).unref();
    return () => clearTimeout(timer);
  },
};

/** Inside a worker, its end of the channel to the coordinator. */
export function portToParent<Incoming, Outgoing>(): Port<Incoming, Outgoing> {
  return {
    post: (message) => parentPort?.postMessage(message),
    onMessage: (listener) => void parentPort?.removeAllListeners("message").on("message", listener),
  };
}
