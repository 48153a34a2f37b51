// Each fault ends in a result or a clear error, with the best solution kept. Every search here would run for 50 s.
import { expect, test } from "vitest";
import { SolveError, solveSync } from "../../dist/index.js";
import { connect, QueueError, serve } from "../../dist/queue.js";
import { knapsack } from "../api/helpers.js";
import { cluster, ENDLESS, hardModel, underWay, until } from "./support.js";

const SHORT_LOCK = ["--lock", "0.6"];

function expectBestKept(result, job) {
  expect(result.objective).toBe(Math.max(...job.objectives));
  const checked = solveSync(job.model, { warmStart: result.values, timeLimit: 0 });
  expect(checked.objective).toBe(result.objective);
}

async function expectGivenUp(job, reason) {
  const error = await job.ended;
  expect(error).toBeInstanceOf(SolveError);
  expect(error.cause).toBeInstanceOf(QueueError);
  expect(error.message).toMatch(reason);
  expect(error.message).toContain(job.id);
  expectBestKept(error.result, job);
}

/** Lets the job report once more, and then ends it. */
async function expectToGoOn(client, job) {
  const reports = job.progress.length;
  await until(() => job.progress.length > reports + 1);
  await client.abort(job.id);
  const result = await job.ended;
  expect(result).toMatchObject({ status: "feasible", stopReason: "aborted" });
  expectBestKept(result, job);
  return result;
}

test.each(["SIGKILL", "SIGTERM"])("after a worker's %s another resumes from the incumbent", async (signal) => {
  const machines = await cluster();
  // Only a job that is handed back can move before a long lock runs out.
  const first = await machines.workerProcess(...(signal === "SIGKILL" ? SHORT_LOCK : ["--lock", "600"]));
  const client = await machines.client();
  const job = await underWay(client);
  const before = job.progress.at(-1);
  await first.end(signal);
  if (signal === "SIGTERM")
    expect([first.child.exitCode, first.log]).toEqual([0, expect.stringContaining("handed back")]);

  const second = await machines.worker({ lock: 0.6 });
  const [, objective] = await until(() => /started from objective (\d+)/.exec(second.log.join()));
  expect(Number(objective)).toBeGreaterThanOrEqual(before.objective);
  const result = await expectToGoOn(client, job);
  expect(result.statistics.seconds).toBeGreaterThan(before.seconds);
  expect(result.trace.at(-1).objective).toBe(result.objective);
  const seconds = job.progress.map((progress) => progress.seconds);
  expect(seconds).toEqual(seconds.toSorted((a, b) => a - b));
});

test.each([
  ["SIGKILL", /no worker serves queue "default"/],
  ["SIGSTOP", /its worker has gone silent/],
])("after the only worker's %s the client gives up, and the job can be picked up later", async (signal, reason) => {
  const machines = await cluster();
  const worker = await machines.workerProcess(...SHORT_LOCK);
  const job = await underWay(await machines.client({ patience: 2 }));
  worker.child.kill(signal);
  await expectGivenUp(job, reason);

  const [client] = await Promise.all([machines.client(), machines.worker({ lock: 0.6 })]);
  const result = await client.attach(job.id, {
    onProgress: ({ seconds }) => seconds > job.progress.at(-1).seconds + 0.2 && client.abort(job.id),
  });
  expect(result.objective).toBeGreaterThanOrEqual(Math.max(...job.objectives));
});

test.each([
  ["keeps its data", ["--appendonly", "yes", "--appendfsync", "always"]],
  ["loses its data", []],
])("a running job outlasts a restart of a Redis that %s", async (_, flags) => {
  const machines = await cluster(...flags);
  const [client, worker] = await Promise.all([machines.client(), machines.worker({ lock: 0.6 })]);
  const stop = new AbortController();
  const job = await underWay(client, { signal: stop.signal });
  await machines.redis.kill();
  await until(() => worker.log.join().includes("lost Redis"));
  await machines.redis.start();
  const reports = job.progress.length;
  await until(() => job.progress.length > reports + 2);
  stop.abort();
  const result = await job.ended;
  expect(result).toMatchObject({ status: "feasible", stopReason: "aborted" });
  expectBestKept(result, job);
  expect((await client.solve(knapsack().model)).objective).toBe(23);
});

test("a job whose worker dies while Redis loses its data ends in an error", async () => {
  const machines = await cluster();
  const worker = await machines.workerProcess();
  const job = await underWay(await machines.client({ patience: 3 }));
  await Promise.all([worker.end("SIGKILL"), machines.redis.kill()]);
  await machines.redis.start();
  await expectGivenUp(job, /Redis has lost it/);
});

test.each(["SIGKILL", "SIGSTOP"])("after Redis's %s a job ends in an error, and a worker can close", async (signal) => {
  const machines = await cluster();
  const worker = await machines.workerProcess();
  const client = await machines.client({ patience: 2 });
  const job = await underWay(client);
  machines.redis.signal(signal);
  await Promise.all([
    expectGivenUp(job, /Redis at redis:\/\/127.0.0.1:\d+ does not answer/),
    expect(client.solve(job.model)).rejects.toThrow(/Redis at .* has not answered for 2 s/),
    worker.end("SIGTERM"),
  ]);
  expect(worker.child.exitCode).toBe(0);
});

test("an abort keeps the best solution and frees the worker, and takes a waiting job out of the queue", async () => {
  const machines = await cluster();
  const [client, worker] = await Promise.all([machines.client(), machines.worker()]);
  const [running, waiting] = [new AbortController(), new AbortController()];
  const job = await underWay(client, { signal: running.signal });
  const unstarted = await client.solve(hardModel(), {
    ...ENDLESS,
    signal: waiting.signal,
    onSubmit: () => waiting.abort(),
  });
  expect(unstarted).toMatchObject({ status: "unknown", stopReason: "aborted", hasSolution: false });

  running.abort();
  const result = await job.ended;
  expect(result).toMatchObject({ status: "feasible", stopReason: "aborted", warnings: [] });
  expectBestKept(result, job);
  expect((await client.solve(knapsack().model)).objective).toBe(23);
  expect(worker.log.filter((line) => line.includes("started"))).toHaveLength(2);
});

test("an abort needs no Redis to end the wait", async () => {
  const machines = await cluster();
  await machines.workerProcess();
  const stop = new AbortController();
  const job = await underWay(await machines.client({ patience: 600 }), { signal: stop.signal });
  await machines.redis.kill();
  stop.abort();
  const result = await job.ended;
  expect(result).toMatchObject({
    stopReason: "aborted",
    warnings: [expect.stringContaining("not confirmed the abort")],
  });
  expectBestKept(result, job);
});

test("with no worker a solve ends in an error that keeps the warm start, and leaves nothing queued", async () => {
  const machines = await cluster();
  const client = await machines.client({ patience: 1 });
  const error = await client.solve(knapsack().model, { warmStart: [1, 0, 0, 1] }).catch((thrown) => thrown);
  expect(error.message).toMatch(/after 1 s: no worker serves queue "default"/);
  expect(error.result.objective).toBe(21);
  expect(await machines.raw().llen("local-mip:default:wait")).toBe(0);
});

test("waiting behind another job costs no patience", async () => {
  const machines = await cluster();
  const [client] = await Promise.all([machines.client({ patience: 1.5 }), machines.worker()]);
  await client.submit(hardModel(), { ...ENDLESS, timeLimit: 2.5 });
  expect((await client.solve(knapsack().model)).objective).toBe(23);
});

test("with no Redis, neither a client nor a worker starts", async () => {
  const { redis } = await cluster();
  await redis.kill();
  for (const start of [connect, serve]) {
    const error = await start(redis.url).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(QueueError);
    expect(error.message).toBe(`cannot connect to Redis at ${redis.url}: connect ECONNREFUSED 127.0.0.1:${redis.port}`);
  }
});
