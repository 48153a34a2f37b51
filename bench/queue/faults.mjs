// The time from each fault to its end, with the default lock and patience. Each has a cluster of its own, and since
// all are spent waiting, they run at once.
import { setTimeout as sleep } from "node:timers/promises";
import { Model } from "../../dist/index.js";
import { connect } from "../../dist/queue.js";
import { table } from "../compare/tables.mjs";
import { jobShop } from "../families/shop.mjs";
import { Random } from "../internals.mjs";
import { withCluster } from "./cluster.mjs";

const POLL_MILLISECONDS = 20;

async function until(condition) {
  while (!condition()) await sleep(POLL_MILLISECONDS);
}

/** Starts a search that would go on for ten minutes. `ended` says how it ends. */
function startJob(client) {
  const model = new Model();
  jobShop(model, new Random(1), { jobs: 6, machines: 6 });
  const job = { stop: new AbortController(), reports: 0, hasSolution: false };
  const onProgress = ({ objective }) => {
    job.reports++;
    job.hasSolution = objective !== undefined;
  };
  const describe = (how, { objective }) => `${how}, ${objective === undefined ? "no" : "with a"} solution`;
  job.ended = client.solve(model, { engine: "classic", timeLimit: 600, signal: job.stop.signal, onProgress }).then(
    (result) => describe("result", result),
    (error) => describe("error", error.result),
  );
  return job;
}

async function goesOn(job) {
  await sleep(200);
  const { reports } = job;
  return Promise.race([job.ended, until(() => job.reports > reports || job.stop.signal.aborted).then(() => "goes on")]);
}

const busyOf = (workers) => workers.find(({ log }) => log.includes("started"));

/** The workers to start with, and the fault, which resolves with its outcome. */
const FAULTS = {
  "a worker is killed, another is there": [
    2,
    (job, { workers }) =>
      busyOf(workers)
        .end("SIGKILL")
        .then(() => goesOn(job)),
  ],
  "a worker is stopped, another is there": [
    2,
    (job, { workers }) =>
      busyOf(workers)
        .end("SIGTERM")
        .then(() => goesOn(job)),
  ],
  "the only worker is killed": [1, (job, { workers }) => workers[0].end("SIGKILL").then(() => job.ended)],
  "Redis restarts": [
    1,
    (job, { redis }) =>
      redis
        .kill()
        .then(redis.start)
        .then(() => goesOn(job)),
  ],
  "Redis is killed": [1, (job, { redis }) => redis.kill().then(() => job.ended)],
  abort: [1, (job) => job.stop.abort() ?? job.ended],
  "no worker": [0, (job) => job.ended],
  "no Redis": [
    0,
    (_, { redis }) =>
      redis
        .kill()
        .then(() => connect(redis.url))
        .catch(() => "error"),
  ],
};

export async function measureFaults() {
  const rows = Object.entries(FAULTS).map(([name, [workerCount, fault]]) =>
    withCluster(workerCount, async (cluster) => {
      const job = name === "no Redis" ? undefined : startJob(cluster.client);
      if (workerCount > 0) await until(() => job.hasSolution);
      const began = performance.now();
      const outcome = await fault(job, cluster);
      job?.stop.abort();
      return [name, outcome, ((performance.now() - began) / 1000).toFixed(1)];
    }),
  );
  console.log(table([["fault", "outcome", "seconds"], ...(await Promise.all(rows))]));
}
