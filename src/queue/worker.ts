// Serves a queue's jobs. BullMQ hands them out, renews their locks, and gives those of a dead worker to another.
import { setMaxListeners } from "node:events";
import { checkFunctions } from "../api/arguments.js";
import { messageOf } from "../model/errors.js";
import { nodePlatform } from "../node/platform.js";
import { parseAddress } from "./address.js";
import { openConnections, within } from "./connection.js";
import { resolveQueueOptions, WORKER_PARAMETERS } from "./parameters.js";
import type { Peers } from "./peers.js";
import type { Ticket } from "./protocol.js";
import { PREFIX, Store } from "./store.js";
import { takeSeat } from "./take-seat.js";
import type { QueueWorker, ServeOptions } from "./types.js";

/** A job that has outlived this many workers may be what kills them, and fails when it loses one more. */
const MOST_LOST_WORKERS = 3;
const MOST_DEFAULT_THREADS = 8;
const CLOSING_SECONDS = 3;

export async function serveWith(peers: Peers, url: string, options: ServeOptions): Promise<QueueWorker> {
  const { queue, concurrency, lock, ...limits } = resolveQueueOptions(WORKER_PARAMETERS, options, ["onLog"]);
  checkFunctions({ onLog: options.onLog });
  const log = options.onLog ?? ((): void => {});
  const address = parseAddress(url, options.password);
  const store = new Store(...(await openConnections(peers, address)), queue);
  const closing = new AbortController();
  setMaxListeners(concurrency + 1, closing.signal);
  const threads = limits.threads || Math.min(nodePlatform.coreCount, MOST_DEFAULT_THREADS);
  const bench = { store, ...limits, threads, closing: closing.signal, log };

  const lockDuration = Math.round(1000 * lock);
  const worker = new peers.Worker<Ticket>(
    queue,
    async (job, token) => {
      if (await takeSeat(bench, job.data)) return;
      await job.moveToWait(token);
      throw new peers.WaitingError();
    },
    {
      connection: store.redis,
      prefix: PREFIX,
      concurrency,
      lockDuration,
      stalledInterval: Math.round(lockDuration / 2),
      maxStalledCount: MOST_LOST_WORKERS,
      runRetryDelay: Math.min(lockDuration, 1000),
    },
  );
  worker.on("failed", (job, error) => {
    log(`job ${job?.data.id}: failed: ${error.message}`);
    if (job) store.announceFailure(job.data.id).catch(() => {});
  });

  let isConnected = true;
  const noteConnection = (isUp: boolean): void => {
    if (isUp === isConnected || closing.signal.aborted) return;
    isConnected = isUp;
    log(isUp ? "Redis is back" : `lost Redis at ${address.shown}; reconnecting`);
  };
  store.redis.on("close", () => noteConnection(false)).on("ready", () => noteConnection(true));
  worker.on("error", (error) => {
    if (isConnected && !closing.signal.aborted) log(`warning: ${messageOf(error)}`);
  });
  await worker.waitUntilReady();
  log(`serving queue "${queue}" at ${address.shown}`);

  async function close(): Promise<void> {
    closing.abort();
    // Without Redis nothing can be handed back, and the locks run out instead.
    await within(CLOSING_SECONDS, worker.close(!store.isConnected), "Redis does not answer").catch(() =>
      worker.backend.close(true),
    );
    store.close();
  }
  let closed: Promise<void> | undefined;
  return { close: () => (closed ??= close()) };
}
