import { connect } from "../../dist/queue.js";
import { spawnWorker, startRedis } from "../../test/queue/servers.js";

/** Runs `action` with a server of its own, a client, and this many one-thread workers, each in its own process. */
export async function withCluster(workerCount, action) {
  const redis = await startRedis();
  const workers = Array.from({ length: workerCount }, () => spawnWorker(redis.url));
  const removeAll = () => Promise.all([redis.remove(), ...workers.map((worker) => worker.end("SIGKILL"))]);
  process.on("exit", removeAll);
  let client;
  try {
    await Promise.all(workers.map((worker) => worker.ready));
    client = await connect(redis.url);
    return await action({ redis, workers, client });
  } finally {
    await client?.close();
    await removeAll();
    process.off("exit", removeAll);
  }
}
