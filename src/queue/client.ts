// The client of a queue: it checks a job, stores it, and follows it to a result.
import { checkFunctions, checkKeys, isIterable, isRecord, show } from "../api/arguments.js";
import type { JsonModel } from "../api/json-types.js";
import { Model } from "../api/model.js";
import type { SolveOptions } from "../api/options.js";
import type { Result } from "../api/result.js";
import { type Prepared, prepare } from "../api/solve.js";
import { LocalMipError, ModelError, messageOf, OptionError } from "../model/errors.js";
import { checkParameter } from "../solver/parse-parameter.js";
import { parseAddress } from "./address.js";
import { openConnections, within } from "./connection.js";
import { QueueError } from "./errors.js";
import { abortJob, Follower, type Link } from "./follower.js";
import { CLIENT_PARAMETERS, JOBS, resolveQueueOptions } from "./parameters.js";
import type { Peers } from "./peers.js";
import type { Job, Ticket } from "./protocol.js";
import { PREFIX, Store } from "./store.js";
import { fetchModel, packModel, storeModel } from "./stored-model.js";
import { Tickets } from "./tickets.js";
import type { AttachOptions, ConnectOptions, JobOptions, QueueClient, QueueSolveOptions } from "./types.js";

type Given = Model | JsonModel;

const LISTENERS = ["signal", "onIncumbent", "onProgress", "onWarning"] as const;

interface Draft {
  readonly job: Job;
  readonly bytes: Buffer;
  readonly prepared: Prepared;
}

function assertDataOnly(model: unknown, options: unknown): void {
  if (typeof model === "string" || model instanceof URL) {
    throw new ModelError("a job is data only, and a worker reads no file: give the model from readModel, not its path");
  }
  if (!isRecord(options)) throw new OptionError(`the solve options must be an object, not ${show(options)}`);
  const { callbacks, neighbors, warmStart } = options;
  if (callbacks !== undefined || (Array.isArray(neighbors) && neighbors.some((one) => typeof one !== "string"))) {
    throw new OptionError("a job is data only: callbacks and custom neighbors cannot run on another machine");
  }
  const path =
    typeof warmStart === "string" ? "warmStart" : Object.keys(options).find((key) => /(File|Path)$/.test(key));
  if (path)
    throw new OptionError(`a job is data only, and a worker reads and writes no file: ${path} cannot be a path`);
}

function checkId(id: unknown): string {
  if (typeof id === "string" && /^[\da-f-]{36}$/.test(id)) return id;
  throw new OptionError(`a job's id is what submit returns, not ${show(id)}`);
}

class Client implements QueueClient {
  readonly #link: Link;
  readonly #limits: { readonly expiry: number; readonly maxModelSize: number };
  readonly #followers = new Set<Follower>();

  constructor(link: Link, limits: { expiry: number; maxModelSize: number }) {
    this.#link = link;
    this.#limits = limits;
  }

  solve(model: Given, options: QueueSolveOptions = {}): Promise<Result> {
    return this.#solve(model, options, () => {});
  }

  async batch(
    models: Iterable<Given>,
    options: QueueSolveOptions | ((index: number) => QueueSolveOptions) = {},
  ): Promise<PromiseSettledResult<Result>[]> {
    if (!isIterable(models)) throw new ModelError(`a batch takes a list of models, not ${show(models)}`);
    const settled: Promise<PromiseSettledResult<Result>[]>[] = [];
    // One model is packed at a time, and the first is being solved while the next is sent.
    for (const model of models) {
      await new Promise<void>((next) => {
        const index = settled.length;
        const solving = async (): Promise<Result> =>
          this.#solve(model, typeof options === "function" ? options(index) : options, next);
        settled.push(Promise.allSettled([solving().finally(next)]));
      });
    }
    return (await Promise.all(settled)).flat();
  }

  async submit(model: Given, options: JobOptions = {}): Promise<string> {
    const listener = isRecord(options) && [...LISTENERS, "onSubmit"].find((key) => options[key as never] !== undefined);
    if (listener) throw new OptionError(`submit does not follow the job: give ${listener} to solve or attach`);
    const draft = await this.#draft(model, options);
    await this.#ask(() => this.#enqueue(draft));
    return draft.job.id;
  }

  async attach(id: string, options: AttachOptions = {}): Promise<Result> {
    checkKeys(options, ["model", ...LISTENERS], "the options of attach", OptionError);
    const { model, ...listeners } = options;
    const { store } = this.#link;
    const { maxModelSize } = this.#limits;
    const job = await this.#ask(() => store.getJob(checkId(id)));
    const own = model ?? Model.fromBuilt(await this.#ask(() => fetchModel(store, job.modelHash, maxModelSize)));
    const prepared = prepare(own, { ...job.settings, ...listeners });
    if (model && (await packModel(prepared.request.model, Infinity)).hash !== job.modelHash) {
      throw new ModelError(`job ${id} is of another model than the one given`);
    }
    const follower = await this.#follow(job, prepared, async () => {});
    void follower.inquire();
    return prepared.finish(await follower.answer);
  }

  async abort(id: string): Promise<void> {
    await this.#ask(async () => abortJob(this.#link, await this.#link.store.getJob(checkId(id))));
  }

  async close(): Promise<void> {
    this.#link.store.close();
    for (const follower of this.#followers) {
      follower.fail(new QueueError(`the client was closed; job ${follower.standings.job.id} goes on`));
    }
    await this.#link.tickets.close();
  }

  async #solve(model: Given, options: QueueSolveOptions, onQueued: () => void): Promise<Result> {
    assertDataOnly(model, options);
    const { onSubmit, ...others } = options;
    checkFunctions({ onSubmit });
    const { job, prepared, follower } = await this.#start(await this.#draft(model, others));
    follower.notify(() => onSubmit?.(job.id));
    onQueued();
    const answer = await follower.answer;
    const isUnserved = answer.stopReason === "error" && follower.standings.runs.size === 0;
    // Nobody is waiting for it any more, and a caller who tries again should not fill the queue.
    if (isUnserved && this.#link.store.isConnected) {
      await within(1, abortJob(this.#link, job), "").catch(() => {});
    }
    return prepared.finish(answer);
  }

  /** Leaves the model's bytes behind, which a long wait should not hold. */
  async #start(draft: Draft): Promise<{ job: Job; prepared: Prepared; follower: Follower }> {
    const { job, prepared } = draft;
    return { job, prepared, follower: await this.#follow(job, prepared, () => this.#enqueue(draft)) };
  }

  async #draft(model: Given, options: JobOptions): Promise<Draft> {
    assertDataOnly(model, options);
    const { jobs = JOBS.default, ...solveOptions } = options;
    const seats = checkParameter(JOBS, jobs, "jobs");
    const prepared = prepare(model, solveOptions as SolveOptions);
    const { settings, warmStart } = prepared.request;
    const { expiry, maxModelSize } = this.#limits;
    const { hash, bytes } = await packModel(prepared.request.model, maxModelSize);
    const neighbors = options.neighbors as Job["neighbors"];
    const job = { id: crypto.randomUUID(), modelHash: hash, settings, neighbors, warmStart, seats, expiry };
    return { job, bytes, prepared };
  }

  async #enqueue({ job, bytes }: Draft): Promise<void> {
    const { store, tickets } = this.#link;
    await Promise.all([storeModel(store, job.modelHash, bytes, job.expiry), store.putJob(job)]);
    await tickets.add(job);
  }

  async #follow(job: Job, { request }: Prepared, whenListening: () => Promise<void>): Promise<Follower> {
    const follower = new Follower(this.#link, job, request.model, request);
    this.#followers.add(follower);
    void follower.answer.then(() => this.#followers.delete(follower));
    try {
      await this.#ask(() => follower.listen().then(whenListening));
    } catch (error) {
      follower.fail(error);
      throw error;
    }
    follower.beginWaiting();
    return follower;
  }

  /** Sends nothing while Redis is away, since ioredis would deliver it long after the caller has been told no. */
  async #ask<Value>(request: () => Promise<Value>): Promise<Value> {
    const { store, shown, patience } = this.#link;
    const complaint = `Redis at ${shown} has not answered for ${patience} s`;
    await store.awaitConnection(patience);
    if (store.isClosed) throw new QueueError("the client is closed");
    if (!store.isConnected) throw new QueueError(complaint);
    try {
      return await within(patience, request(), complaint);
    } catch (error) {
      throw error instanceof LocalMipError ? error : new QueueError(`Redis at ${shown} refuses: ${messageOf(error)}`);
    }
  }
}

export async function connectWith(peers: Peers, url: string, options: ConnectOptions): Promise<QueueClient> {
  const { queue, patience, ...limits } = resolveQueueOptions(CLIENT_PARAMETERS, options);
  const address = parseAddress(url, options.password);
  const store = new Store(...(await openConnections(peers, address)), queue);
  const tickets = new Tickets(new peers.Queue<Ticket>(queue, { connection: store.redis, prefix: PREFIX }));
  return new Client({ store, tickets, queue, shown: address.shown, patience }, limits);
}
