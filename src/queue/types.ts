// The public types of `local-mip/queue`. They name nothing of BullMQ or ioredis.
import type { JsonModel } from "../api/json-types.js";
import type { Model } from "../api/model.js";
import type { SolveOptions } from "../api/options.js";
import type { Result } from "../api/result.js";

interface QueueOptions {
  /** Clients and workers with the same name work together. */
  readonly queue?: string;
  /** Used when the URL has none. */
  readonly password?: string;
  /** The largest model, in MiB before compression. */
  readonly maxModelSize?: number;
}

export interface ConnectOptions extends QueueOptions {
  /** Seconds to go on waiting without Redis, without any worker, or without word from the job's worker. */
  readonly patience?: number;
  /** Seconds for which Redis keeps a job and its model after their last use. */
  readonly expiry?: number;
}

export interface ServeOptions extends QueueOptions {
  /** Jobs solved at once. */
  readonly concurrency?: number;
  /** The most threads that a job gets; 0 is one per core, at most 8. */
  readonly threads?: number;
  /** Seconds that a job stays locked to a worker which has died. */
  readonly lock?: number;
  readonly onLog?: (line: string) => void;
}

type Listeners = "signal" | "onIncumbent" | "onProgress" | "onWarning";

export interface JobOptions extends Omit<SolveOptions, "callbacks" | "userData" | Listeners> {
  /** How many workers race on the model. */
  readonly jobs?: number;
}

export interface QueueSolveOptions extends JobOptions, Pick<SolveOptions, Listeners> {
  /** Called with the job's id once Redis has it. */
  readonly onSubmit?: (id: string) => void;
}

export interface AttachOptions extends Pick<SolveOptions, Listeners> {
  /** The job's model, so that the result knows its variables. Without it, the model is fetched from Redis. */
  readonly model?: Model | JsonModel;
}

export interface QueueClient {
  /** Like the library's `solve`, on the queue's workers. */
  solve(model: Model | JsonModel, options?: QueueSolveOptions): Promise<Result>;
  /** A job for each model. One that fails leaves the others alone, as with `Promise.allSettled`. */
  batch(
    models: Iterable<Model | JsonModel>,
    options?: QueueSolveOptions | ((index: number) => QueueSolveOptions),
  ): Promise<PromiseSettledResult<Result>[]>;
  /** Queues a job and returns its id, without waiting for a worker. */
  submit(model: Model | JsonModel, options?: JobOptions): Promise<string>;
  /** Follows a job that is waiting, running or done, whoever submitted it. */
  attach(id: string, options?: AttachOptions): Promise<Result>;
  /** Ends a job with the best found so far. */
  abort(id: string): Promise<void>;
  /** Disconnects. Jobs go on; calls that still follow one reject with a `SolveError`. */
  close(): Promise<void>;
}

export interface QueueWorker {
  /** Hands running jobs back to the queue with their best solutions, and disconnects. */
  close(): Promise<void>;
}
