import { expect, test } from "vitest";
import { solve } from "../../dist/index.js";
import { knapsack } from "../api/helpers.js";
import { cluster, ENDLESS, hardModel, until } from "./support.js";

const KNAPSACK_OPTIMUM = [0, 1, 0, 1];

/** A job that no worker has taken yet, and a stand-in that reports on it as the racer in seat 1 would. */
async function withStandIn(model, options) {
  const machines = await cluster();
  const client = await machines.client();
  const id = await client.submit(model, { jobs: 2, ...options });
  return { machines, client, id, report: await machines.standIn(id, 1) };
}

const incumbent = (objective, values) => ({
  kind: "incumbent",
  improvement: { seconds: 0, objective, technique: "afar" },
  values: Float64Array.from(values),
});

const answer = (status, objective, values) => ({
  kind: "answer",
  answer: {
    ...{ status, stopReason: "proved", objective, bound: objective, values: Float64Array.from(values) },
    ...{ trace: [], warnings: [], statistics: { engine: "auto", threads: 1, seconds: 0, steps: 0 } },
  },
});

test("racers search differently, and the result is the best of them", async () => {
  const machines = await cluster();
  // One worker takes the seats in turn, so the second racer starts from what the first has found.
  const [client, worker] = await Promise.all([machines.client(), machines.worker()]);
  const options = { ...ENDLESS, threads: 1, stepLimit: 300 };
  const alone = await solve(hardModel(1000), options);
  const result = await client.solve(hardModel(1000), { ...options, jobs: 3 });
  expect(result).toMatchObject({
    status: "feasible",
    stopReason: "stepLimit",
    statistics: { threads: 3, steps: 900 },
  });
  expect(result.objective).toBeGreaterThan(alone.objective);
  expect(result.trace.at(-1).objective).toBe(result.objective);
  expect(worker.log.join("\n")).toContain(`started from objective ${alone.objective}`);
});

test("a running racer takes another's solution", async () => {
  const model = hardModel();
  const good = await solve(model, { engine: "local", threads: 1, stepLimit: 3000 });
  // Flips alone never come near it.
  const slow = { ...ENDLESS, neighbors: ["flip"], target: good.objective };
  const { machines, client, id, report } = await withStandIn(model, slow);
  const worker = await machines.worker();
  const reported = [];
  const ended = client.attach(id, { onProgress: ({ objective }) => reported.push(objective) });
  await until(() => reported.length > 1);
  await report(incumbent(good.objective, good.values));
  const result = await ended;
  expect(result).toMatchObject({ stopReason: "target", objective: good.objective, values: good.values });
  expect(result.trace.at(-1).technique).toBe("afar");
  await until(() => worker.log.includes(`job ${id}: feasible, objective ${good.objective}`));
});

test("the first proof ends every racer, and seats that nobody has taken leave the queue", async () => {
  // The classic engine finds this optimum, but cannot prove it.
  const { machines, client, id, report } = await withStandIn(knapsack().model, { ...ENDLESS, jobs: 4 });
  const workers = await Promise.all([machines.worker(), machines.worker()]);
  await until(() => workers.every(({ log }) => log.join().includes("started")));
  const ended = client.attach(id);
  await report(answer("optimal", 23, KNAPSACK_OPTIMUM));
  expect(await ended).toMatchObject({ status: "optimal", stopReason: "proved", objective: 23, bound: 23 });
  const raw = machines.raw();
  await until(async () => (await raw.keys(`local-mip:default:${id}-*`)).length === 0);
  expect(workers.flatMap(({ log }) => log).filter((line) => line.includes("started"))).toHaveLength(2);
});

test.each([
  ["a point that breaks a row", incumbent(31, [1, 1, 1, 1]), "fails the check against the model"],
  ["a solution with a wrong objective", incumbent(99, [1, 0, 0, 0]), "fails the check against the model"],
  ["a point of another size", incumbent(10, [1]), "fails the check against the model"],
  ["an optimum that breaks a row", answer("optimal", 31, [1, 1, 1, 1]), "is not believed"],
  ["an optimum that a solution refutes", answer("optimal", 2, [0, 0, 0, 0]), "refutes its bound of 2"],
  ["a verdict of infeasible", answer("infeasible", undefined, [0, 0, 0, 0]), "which has a solution"],
])("%s from another machine is not believed", async (_, news, warning) => {
  const { machines, client, id, report } = await withStandIn(knapsack().model, { warmStart: [1, 0, 0, 1] });
  await report(news);
  const objectives = [];
  const ended = client.attach(id, { onIncumbent: ({ objective }) => objectives.push(objective) });
  await machines.worker();
  const result = await ended;
  expect(result).toMatchObject({ status: "optimal", objective: 23, bound: 23 });
  expect(result.warnings.join()).toContain(warning);
  expect(Math.max(...objectives)).toBe(23);
});
