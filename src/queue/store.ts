// What is kept in Redis beside BullMQ's own keys: each model under its hash, and a hash for each job. A job's reports
// are written there and published at once, so whoever was not listening reads what it has missed.
import { setTimeout as sleep } from "node:timers/promises";
import type { ChainableCommander, Redis } from "ioredis";
import { decode, encode } from "./codec.js";
import { compress, expand } from "./compression.js";
import { QueueError } from "./errors.js";
import { checkVersion, fieldOf, type Job, type Report, VERSION } from "./protocol.js";

export const PREFIX = "local-mip";

const CONNECTION_POLL_MILLISECONDS = 50;
const JOB_FIELDS = ["version", "job"];
/** Redis drops a subscriber that falls megabytes behind, so a larger report is announced by its field's name. */
const LARGEST_PUBLISHED_BYTES = 1 << 17;
const LARGEST_REPORT_BYTES = 2 ** 30;
/** The first byte of a published message. */
const MESSAGE = { report: 0, field: 1, failure: 2 };

export interface Watcher {
  /** Reports come in the order of their writing, but may come twice, and an outdated one may be left out. */
  onReport(report: Report): void;
  onUnreadable(error: unknown): void;
  /** BullMQ has marked a seat as failed. */
  onFailure?(): void;
}

interface Watch {
  readonly id: string;
  readonly watcher: Watcher;
  /** Settles once all that has arrived is delivered. */
  delivered: Promise<void>;
}

async function run(transaction: ChainableCommander): Promise<void> {
  for (const [error] of (await transaction.exec()) ?? []) if (error) throw error;
}

export class Store {
  isClosed = false;
  private readonly watches = new Map<string, Set<Watch>>();

  constructor(
    readonly redis: Redis,
    private readonly subscriber: Redis,
    private readonly queue: string,
  ) {
    subscriber.on("messageBuffer", (channel: Buffer, message: Buffer) => {
      for (const watch of this.watches.get(channel.toString()) ?? []) this.receive(watch, message);
    });
    subscriber.on("ready", () => {
      for (const watches of this.watches.values()) for (const watch of watches) this.catchUp(watch).catch(() => {});
    });
  }

  /** Returns once the connection is up or closed for good, or the time is over. */
  async awaitConnection(seconds: number): Promise<void> {
    const end = performance.now() + 1000 * seconds;
    while (!this.isConnected && !this.isClosed && performance.now() < end) await sleep(CONNECTION_POLL_MILLISECONDS);
  }

  get isConnected(): boolean {
    return !this.isClosed && this.redis.status === "ready";
  }

  /** Whether Redis has the model. If so, it keeps it for at least this long. */
  async keepModel(hash: string, seconds: number): Promise<boolean> {
    const key = this.modelKey(hash);
    const left = await this.redis.ttl(key);
    return left > seconds || (await this.redis.expire(key, Math.ceil(seconds))) === 1;
  }

  async putModel(hash: string, packed: Buffer, seconds: number): Promise<void> {
    await this.redis.set(this.modelKey(hash), packed, "EX", Math.ceil(seconds));
  }

  async getModel(hash: string): Promise<Buffer> {
    const packed = await this.redis.getBuffer(this.modelKey(hash));
    if (!packed) throw new QueueError("the job's model has expired, or Redis has lost it");
    return packed;
  }

  async dropModel(hash: string): Promise<void> {
    await this.redis.del(this.modelKey(hash));
  }

  putJob(job: Job): Promise<void> {
    const key = this.jobKey(job.id);
    return run(this.redis.multi().hset(key, "version", VERSION, "job", encode(job)).expire(key, job.expiry));
  }

  async getJob(id: string): Promise<Job> {
    const [version, job] = await this.redis.hmgetBuffer(this.jobKey(id), ...JOB_FIELDS);
    if (!version || !job) throw new QueueError(`queue "${this.queue}" has no job ${id}; it may have expired`);
    checkVersion(version.toString());
    return decode(job) as Job;
  }

  async report({ id, expiry }: Job, reports: readonly Report[]): Promise<void> {
    const key = this.jobKey(id);
    const packed = await Promise.all(reports.map((report) => compress(encode(report))));
    const transaction = this.redis.multi();
    reports.forEach((report, k) => {
      const field = fieldOf(report);
      const isSmall = packed[k].length <= LARGEST_PUBLISHED_BYTES;
      const parts = isSmall ? [Buffer.of(MESSAGE.report), packed[k]] : [Buffer.of(MESSAGE.field), Buffer.from(field)];
      transaction.hset(key, field, packed[k]).publish(key, Buffer.concat(parts));
    });
    await run(transaction.expire(key, expiry));
  }

  async announceFailure(id: string): Promise<void> {
    await this.redis.publish(this.jobKey(id), Buffer.of(MESSAGE.failure));
  }

  /** `caughtUp` settles once the job's earlier reports have been delivered. */
  watch(id: string, watcher: Watcher): { caughtUp: Promise<void>; stop(): void } {
    const key = this.jobKey(id);
    const watch = { id, watcher, delivered: Promise.resolve() };
    const watches = this.watches.get(key) ?? new Set();
    this.watches.set(key, watches.add(watch));
    const stop = (): void => {
      if (!watches.delete(watch) || watches.size > 0) return;
      this.watches.delete(key);
      this.subscriber.unsubscribe(key).catch(() => {});
    };
    return { caughtUp: this.catchUp(watch), stop };
  }

  close(): void {
    this.isClosed = true;
    this.subscriber.disconnect();
    this.redis.disconnect();
  }

  private async catchUp(watch: Watch): Promise<void> {
    const key = this.jobKey(watch.id);
    await this.subscriber.subscribe(key);
    this.deliver(watch, async () => {
      const fields = await this.redis.hgetallBuffer(key);
      return Object.keys(fields).flatMap((field) => (JOB_FIELDS.includes(field) ? [] : [fields[field]]));
    });
    await watch.delivered;
  }

  private receive(watch: Watch, message: Buffer): void {
    const body = message.subarray(1);
    if (message[0] === MESSAGE.failure) watch.watcher.onFailure?.();
    else if (message[0] === MESSAGE.report) this.deliver(watch, async () => [body]);
    else this.deliver(watch, async () => [await this.redis.hgetBuffer(this.jobKey(watch.id), body)]);
  }

  /** Reports that were read together are delivered in one turn, so that no one acts on half of them. */
  private deliver(watch: Watch, read: () => Promise<(Buffer | null)[]>): void {
    const { watcher } = watch;
    const isWatched = (): boolean => this.watches.get(this.jobKey(watch.id))?.has(watch) ?? false;
    const next = async (): Promise<void> => {
      if (!isWatched()) return;
      const packed = (await read()).filter((bytes) => bytes !== null);
      const expanded = await Promise.allSettled(packed.map((bytes) => expand(bytes, LARGEST_REPORT_BYTES)));
      for (const one of isWatched() ? expanded : []) {
        try {
          if (one.status === "rejected") throw one.reason;
          watcher.onReport(decode(one.value) as Report);
        } catch (error) {
          watcher.onUnreadable(error);
        }
      }
    };
    watch.delivered = watch.delivered.then(next).catch((error) => watcher.onUnreadable(error));
  }

  private modelKey(hash: string): string {
    return `${PREFIX}:model:${hash}`;
  }

  /** Also the name of the job's channel. */
  private jobKey(id: string): string {
    return `${PREFIX}:${this.queue}:job:${id}`;
  }
}
