// Opens connections to Redis. The first attempt must succeed; after that ioredis reconnects for as long as it takes.
import type { Redis } from "ioredis";
import { messageOf } from "../model/errors.js";
import type { Address } from "./address.js";
import { QueueError } from "./errors.js";
import type { Peers } from "./peers.js";

const CONNECT_SECONDS = 5;
const LONGEST_RECONNECT_MILLISECONDS = 1000;

/** Settles as `promise` does, or rejects with a QueueError when that takes too long. */
export async function within<Value>(seconds: number, promise: Promise<Value>, complaint: string): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new QueueError(complaint)), 1000 * seconds);
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}

async function open({ Redis }: Peers, address: Address): Promise<Redis> {
  const redis = new Redis({
    ...address.options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => Math.min(50 * attempt, LONGEST_RECONNECT_MILLISECONDS),
  });
  const failed = new Promise<never>((_, reject) => redis.on("error", reject));
  try {
    const ready = redis.connect().then(() => redis.ping());
    await within(CONNECT_SECONDS, Promise.race([failed, ready]), `no answer in ${CONNECT_SECONDS} s`);
    return redis;
  } catch (error) {
    redis.disconnect();
    // The error is not kept as a cause: it holds the command that failed, and so perhaps the password.
    const reason = messageOf(error) || (error as NodeJS.ErrnoException).code;
    const { password } = address.options;
    const safe = password ? reason?.replaceAll(password, "***") : reason;
    throw new QueueError(`cannot connect to Redis at ${address.shown}: ${safe}`);
  }
}

/** One connection for commands, and one that only listens. */
export async function openConnections(peers: Peers, address: Address): Promise<[Redis, Redis]> {
  const commands = await open(peers, address);
  try {
    return [commands, await open(peers, address)];
  } catch (error) {
    commands.disconnect();
    throw error;
  }
}
