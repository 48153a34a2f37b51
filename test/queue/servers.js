// A real redis-server on a free loopback port, and workers in processes of their own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
export const HOST = "127.0.0.1";

/** Resolves with all that the child has printed once that matches, and rejects if it exits first. */
function printing(child, pattern) {
  let text = "";
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", () => reject(new Error(`never printed ${pattern}:\n${text}`)));
    child.stdout.on("data", (more) => {
      text += more;
      if (pattern.test(text)) resolve(text);
    });
  });
}

async function end(child, signal) {
  if (child.exitCode !== null || child.signalCode !== null || child.pid === undefined) return;
  child.kill(signal);
  await once(child, "exit");
}

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** `kill` and `start` restart it on the same port. It remembers its data only with `--appendonly yes`. */
export async function startRedis(...flags) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "local-mip-redis-"));
  let child;
  const server = {
    port,
    url: `redis://${HOST}:${port}`,
    async start() {
      child = spawn("redis-server", ["--bind", HOST, "--port", `${port}`, "--dir", folder, "--save", "", ...flags]);
      await printing(child, /Ready to accept connections/);
    },
    signal: (signal) => child.kill(signal),
    kill: () => end(child, "SIGKILL"),
    async remove() {
      await server.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await server.start();
  return server;
}

/** `local-mip worker` with one thread. `ready` resolves once it serves. */
export function spawnWorker(url, ...flags) {
  const child = spawn(process.execPath, [CLI, "worker", "--redis", url, "--threads", "1", ...flags]);
  const worker = { child, log: "", ready: printing(child, /serving queue/), end: (signal) => end(child, signal) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      worker.log += text;
    });
  }
  return worker;
}
