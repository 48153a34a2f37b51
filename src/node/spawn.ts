// Starts a worker thread: from the package's own file or, where a bundler has left that behind, from the packed copy.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { messageOf } from "../model/errors.js";
import type { WorkerHandle, WorkerKind } from "../solver/platform.js";

/** Long names, so that in a bundle's folder no file of the user's is taken for one of these. */
const FILES: Record<WorkerKind, string> = { search: "local-mip-search-worker.cjs", lp: "local-mip-lp-worker.js" };

type Launch = (path: string) => { program: string; workerData?: object };

let launchSearch: Launch = (program) => ({ program });

export function startSearchWorkersBy(launch: Launch): void {
  launchSearch = launch;
}

/** Bundlers rewrite `new Worker(...)` and `new URL(..., import.meta.url)`, each in its own way, so neither appears here. */
function startThread(program: string, options: WorkerOptions = {}): Worker {
  // The parent's flags (--input-type, loaders, a debugger) are not meant for these workers.
  return Reflect.construct(Worker, [program, { ...options, execArgv: [] }]);
}

function fileOf(kind: WorkerKind): string | undefined {
  try {
    const path = join(/* turbopackIgnore: true */ dirname(fileURLToPath(import.meta.url)), FILES[kind]);
    return existsSync(path) ? path : undefined;
  } catch {
    // A CommonJS bundle has no import.meta.url, and Node's permission model may forbid the look.
    return undefined;
  }
}

function startFile(kind: WorkerKind, path: string): Worker {
  if (kind === "lp") return startThread(path);
  const { program, workerData } = launchSearch(path);
  return startThread(program, { workerData });
}

async function startPacked(kind: WorkerKind): Promise<Worker> {
  const { default: packed } = await import("./packed-workers.js");
  if (!packed) throw new Error(`${FILES[kind]} is missing`);
  return startThread(packed.scripts[kind], { eval: true, workerData: kind === "lp" ? packed.wasm : undefined });
}

export function spawn<Incoming, Outgoing>(kind: WorkerKind): WorkerHandle<Incoming, Outgoing> {
  let onMessage = (_message: Incoming): void => {};
  let onDeath = (_reason: string): void => {};
  let worker: Worker | undefined;
  const early: ((worker: Worker) => void)[] = [];
  const use = (action: (worker: Worker) => void): void => void (worker ? action(worker) : early.push(action));
  const attach = (started: Worker): void => {
    worker = started;
    started.on("message", (message: Incoming) => onMessage(message));
    started.on("error", (error) => onDeath(messageOf(error)));
    started.on("exit", (code) => onDeath(`exit code ${code}`));
    started.unref();
    for (const action of early.splice(0)) action(started);
  };
  const file = fileOf(kind);
  if (file) attach(startFile(kind, file));
  else {
    startPacked(kind)
      .then(attach)
      .catch((error) => onDeath(messageOf(error)));
  }
  return {
    post: (message) => use((started) => started.postMessage(message)),
    onMessage(listener) {
      onMessage = listener;
    },
    onDeath(listener) {
      onDeath = listener;
    },
    terminate: () => use((started) => void started.terminate()),
  };
}
