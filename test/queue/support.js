// Clients and workers that last for one test, and models to give them.
import { Redis } from "ioredis";
import { onTestFinished, vi } from "vitest";
import { Model, sum } from "../../dist/index.js";
import { connect, serve } from "../../dist/queue.js";
import { Store } from "../../src/queue/store.ts";
import { HOST, spawnWorker, startRedis } from "./servers.js";

/** A search that only a limit or an abort ends. */
export const ENDLESS = { engine: "classic", timeLimit: 50 };

export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

/** A server of its own, and ways to put clients and workers on it. */
export async function cluster(...flags) {
  const redis = await startRedis(...flags);
  const cleanups = [() => redis.remove()];
  onTestFinished(async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
  });
  const closedLater = (opened) => {
    cleanups.push(() => opened.close());
    return opened;
  };
  const raw = () => {
    const connection = new Redis({ host: HOST, port: redis.port }).on("error", () => {});
    cleanups.push(() => connection.disconnect());
    return connection;
  };
  return {
    redis,
    client: async (options) => closedLater(await connect(redis.url, options)),
    async worker(options) {
      const log = [];
      const worker = await serve(redis.url, { threads: 1, onLog: (line) => log.push(line), ...options });
      return closedLater({ ...worker, log });
    },
    async workerProcess(...workerFlags) {
      const worker = spawnWorker(redis.url, ...workerFlags);
      cleanups.push(() => worker.end("SIGKILL"));
      await worker.ready;
      return worker;
    },
    raw,
    /** Returns a function that reports on a job as the worker in that seat would. */
    async standIn(id, seat) {
      const store = new Store(raw(), raw(), "default");
      const job = await store.getJob(id);
      return (news) => store.report(job, [{ ...news, run: { id: "stand-in", seat, worker: "stand-in" } }]);
    },
  };
}

/** A knapsack in ten dimensions: solutions come at once, and a proof never. */
export function hardModel(items = 150) {
  let state = 12345;
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return 1 + (state % 1000);
  };
  const model = new Model("hard");
  const take = model.binaries("take", [items]);
  const weighed = () => sum(take, (item) => item.times(draw()));
  for (let row = 0; row < 10; row++) model.constrain(weighed(), "<=", 125 * items);
  model.maximize(weighed());
  return model;
}

/** Starts a job, and returns once it has a solution. `ended` gives its result, or else its error. */
export async function underWay(client, options) {
  const job = { model: hardModel(), objectives: [], progress: [] };
  const solving = client.solve(job.model, {
    ...ENDLESS,
    onSubmit: (id) => Object.assign(job, { id }),
    onIncumbent: ({ objective }) => job.objectives.push(objective),
    onProgress: (progress) => job.progress.push(progress),
    ...options,
  });
  job.ended = solving.catch((error) => error);
  await until(() => job.progress.at(-1)?.objective > 0);
  return job;
}
