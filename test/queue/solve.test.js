import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Model, ModelError, OptionError, SolveError, solve } from "../../dist/index.js";
import { QueueError } from "../../dist/queue.js";
import { VERSION } from "../../src/queue/protocol.ts";
import { knapsack } from "../api/helpers.js";
import { cluster, ENDLESS, hardModel, underWay, until } from "./support.js";

const STEPS = { ...ENDLESS, threads: 1, stepLimit: 2000, randomSeed: 7 };

async function served(options) {
  const machines = await cluster();
  const [client, worker] = await Promise.all([machines.client(options), machines.worker()]);
  return { machines, client, worker };
}

const untimed = (result) => {
  const { trace, statistics, ...others } = result.toJSON();
  return { ...others, steps: statistics.steps, last: trace.at(-1)?.objective };
};

test("jobs carry the package's version", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync(new URL("../../package.json", import.meta.url))).version);
});

test("a job gives the result of a solve here, for the caller's own variables", async () => {
  const { client } = await served();
  const { model, take, load } = knapsack();
  const result = await client.solve(model);
  expect(result).toMatchObject({ status: "optimal", stopReason: "proved", objective: 23, bound: 23, warnings: [] });
  expect([result.value(take[1]), result.value(load)]).toEqual([1, 7]);

  const incumbents = [];
  const remote = await client.solve(hardModel(), { ...STEPS, onIncumbent: (found) => incumbents.push(found) });
  expect(untimed(remote)).toEqual(untimed(await solve(hardModel(), STEPS)));
  expect(incumbents.map(({ objective }) => objective)).toEqual(remote.trace.map(({ objective }) => objective));
  expect(incumbents.at(-1).values).toEqual(remote.values);
});

test.each([
  ["duals", "max\n 3 x + 2 y + 1\nst\n a: x + y <= 4\n b: x + 3 y <= 6\nbounds\n x <= 3\nend", "optimal"],
  ["no solution", "min\n x\nst\n a: x + y >= 4\n b: x + y <= 3\nend", "infeasible"],
  ["a ray", "max\n x + y\nst\n a: x - y <= 1\nend", "unbounded"],
  ["names beyond ASCII", "min\n größe\nst\n höhe: größe >= 2.5\ngeneral\n größe\nend", "optimal"],
])("a result with %s survives the trip", async (_, text, status) => {
  const { client } = await served();
  const model = Model.parse(text);
  const [remote, local] = [await client.solve(model), await solve(model)];
  expect(remote.status).toBe(status);
  expect(untimed(remote)).toEqual(untimed(local));
  expect(remote.ray).toEqual(local.ray);
});

test("helpers, soft rows, priorities, several solutions and an explanation survive the trip", async () => {
  const { client } = await served();
  const model = new Model();
  const x = model.integers("x", [3], { upper: 4 });
  model.allDifferent(x, "apart");
  model.constrain(model.max(x), "<=", 1, { name: "low", priority: 1 });
  model.row(model.constrain(x[0], "=", 9)).remove();
  model.maximize(model.abs(x[0].minus(x[1])).plus(x[1].times(3)).plus(x[2]));
  const several = await client.solve(model, { solutionCount: 2 });
  expect(several.solutions.map((solution) => solution.value(x))[0]).toEqual([0, 2, 1]);
  expect(untimed(several)).toEqual(untimed(await solve(model, { solutionCount: 2 })));
  for (const each of x) each.upper = 1;
  const explained = await client.attach(await client.submit(model, { explain: true }));
  expect(explained.conflict.rules).toContainEqual({ kind: "helper", name: "apart" });
});

test("a JSON model, a warm start and a list of neighbors travel", async () => {
  const { client } = await served();
  const json = { optimize: "gain", opType: "max", constraints: { wood: { max: 7 } }, ints: { chair: 1 } };
  expect((await client.solve({ ...json, variables: { chair: { gain: 3, wood: 2 } } })).objective).toBe(9);
  const options = { ...STEPS, warmStart: await solve(hardModel(), STEPS), neighbors: ["flip"], stepLimit: 50 };
  const result = await client.solve(hardModel(), options);
  expect(result.trace[0]).toMatchObject({ technique: "warm start", objective: options.warmStart.objective });
  expect(untimed(result)).toEqual(untimed(await solve(hardModel(), options)));
});

test("a job outlives its client, and is picked up by its id while it runs and after", async () => {
  const { machines, client } = await served();
  const job = await underWay(client);
  await client.close();
  const error = await job.ended;
  expect(error).toBeInstanceOf(SolveError);
  expect(error.message).toContain(`job ${job.id} goes on`);
  await expect(client.submit(job.model)).rejects.toThrow("the client is closed");

  const other = await machines.client();
  const stop = new AbortController();
  const result = await other.attach(job.id, { signal: stop.signal, onProgress: () => stop.abort() });
  expect(result).toMatchObject({ status: "feasible", stopReason: "aborted" });
  expect(result.objective).toBeGreaterThanOrEqual(error.result.objective);
  const again = await other.attach(job.id, { model: job.model });
  expect(again.value(job.model.variable(3))).toBe(result.value("take(3)"));
  expect(again.toJSON()).toEqual(result.toJSON());
  await expect(other.attach(job.id, { model: hardModel(20) })).rejects.toThrow("is of another model");
  await expect(other.attach(crypto.randomUUID())).rejects.toThrow(QueueError);
});

test("a job waits for a worker that starts later", async () => {
  const machines = await cluster();
  const client = await machines.client();
  const id = await client.submit(knapsack().model);
  await machines.worker();
  expect((await client.attach(id)).objective).toBe(23);
});

test("a batch is spread over the workers, keeps its order, and outlasts a bad model", async () => {
  const { machines, client, worker } = await served();
  const second = await machines.worker();
  const sizes = [20, 30, 40, 50, 60, 70];
  const models = [...sizes.map((size) => hardModel(size)), "model.lp"];
  const settled = await client.batch(models, (index) => ({ ...STEPS, randomSeed: index }));
  expect(settled.map(({ value }) => value?.values.length)).toEqual([...sizes, undefined]);
  expect(settled[6].reason).toBeInstanceOf(ModelError);
  expect(settled[2].value.values).toEqual((await solve(models[2], { ...STEPS, randomSeed: 2 })).values);
  for (const { log } of [worker, second]) expect(log.join()).toContain("started");
});

test("a model is stored once, compressed, and everything of a job expires", async () => {
  const { machines, client } = await served({ expiry: 500 });
  const raw = machines.raw();
  await client.batch([hardModel(), hardModel(), hardModel()], STEPS);
  const models = await raw.keys("local-mip:model:*");
  expect(models).toEqual([expect.stringMatching(/:[\da-f]{64}$/)]);
  expect(await raw.strlen(models[0])).toBeLessThan(8 * hardModel().summary().nonzeros);
  const jobs = await raw.keys("local-mip:default:job:*");
  expect(jobs).toHaveLength(3);
  for (const key of [...models, ...jobs]) expect(Math.abs((await raw.ttl(key)) - 500)).toBeLessThanOrEqual(50);
  await until(async () => (await raw.keys("local-mip:default:????????-*")).length === 0);
});

test("a listener that throws ends the job, and the best solution is kept", async () => {
  const { client, worker } = await served();
  const onIncumbent = () => {
    throw new Error("no room");
  };
  const error = await client.solve(hardModel(), { ...ENDLESS, onIncumbent }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "SolveError", cause: { message: "no room" }, result: { hasSolution: true } });
  await until(() => worker.log.join().includes("feasible"));
});

test("what is not data is refused before anything is stored", async () => {
  const machines = await cluster();
  const client = await machines.client({ maxModelSize: 0.01 });
  const { model } = knapsack();
  const refusals = [
    ["model.mps", {}, ModelError, "not its path"],
    [model, { callbacks: { start() {} } }, OptionError, "callbacks and custom neighbors cannot run"],
    [model, { neighbors: [{ name: "own", explore() {} }] }, OptionError, "callbacks and custom neighbors cannot run"],
    [model, { solPath: "out.sol" }, OptionError, "solPath cannot be a path"],
    [model, { warmStart: "start.sol" }, OptionError, "warmStart cannot be a path"],
    [model, { timeLimt: 1 }, OptionError, "did you mean timeLimit"],
    [model, { jobs: 0 }, OptionError, "jobs must be an integer"],
    [hardModel(), {}, QueueError, "past the limit of 0.01 MiB"],
  ];
  for (const [given, options, type, message] of refusals) {
    for (const call of ["solve", "submit"]) {
      const error = await client[call](given, options).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(type);
      expect(error.message).toContain(message);
    }
  }
  await expect(client.submit(model, { onProgress() {} })).rejects.toThrow("give onProgress to solve or attach");
  expect(await machines.raw().keys("local-mip:*[lb]:*")).toEqual([]);
});

test("a worker refuses a model past its own limit, a damaged one and another version", async () => {
  const machines = await cluster();
  const [client, raw] = [await machines.client(), machines.raw()];
  const damaged = await client.submit(knapsack().model);
  await raw.setrange((await raw.keys("local-mip:model:*"))[0], 20, "damage");
  const foreign = await client.submit(hardModel(5));
  await raw.hset(`local-mip:default:${foreign}-0`, "data", JSON.stringify({ version: "0.0.1", id: foreign, seat: 0 }));
  await machines.worker({ maxModelSize: 0.01 });

  await expect(client.solve(hardModel())).rejects.toThrow("a worker failed: the model is past the limit of 0.01 MiB");
  await expect(client.attach(damaged, { model: knapsack().model })).rejects.toThrow("did not match its hash");
  expect((await client.solve(knapsack().model)).objective).toBe(23);
  await expect(client.attach(foreign)).rejects.toThrow(`from local-mip 0.0.1, and cannot be used by ${VERSION}`);
  await raw.hset(`local-mip:default:job:${foreign}`, "version", "0.0.1");
  await expect(client.attach(foreign)).rejects.toThrow(QueueError);
});
