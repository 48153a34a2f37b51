// The entry point `local-mip/queue`: solving on many machines, through BullMQ and Redis.
import { Model } from "../index.js";
import type { QueueError as QueueErrorClass } from "./errors.js";
import type { QueueCode } from "./library.js";
import { loadPeers } from "./peers.js";
import type { ConnectOptions, QueueClient, QueueWorker, ServeOptions } from "./types.js";

export type * from "./types.js";

const code: QueueCode = Reflect.get(Model, Symbol.for("local-mip/queue"));

export const QueueError: typeof QueueErrorClass = code.QueueError;
export type QueueError = QueueErrorClass;

/** Connects a client to the queue at `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
export async function connect(url: string, options: ConnectOptions = {}): Promise<QueueClient> {
  return code.connectWith(await loadPeers(), url, options);
}

/** Solves the queue's jobs in this process until it is closed. */
export async function serve(url: string, options: ServeOptions = {}): Promise<QueueWorker> {
  return code.serveWith(await loadPeers(), url, options);
}
