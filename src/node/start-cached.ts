import { dirname, join } from "node:path";
import { cacheFor } from "./code-cache.js";
import { startSearchWorkersBy } from "./spawn.js";

/** Only for the command: a library should not write files that nobody asked for. */
export function startWorkersFromCache(): void {
  let workerData: { path: string; cachePath: string | undefined } | undefined;
  startSearchWorkersBy((path) => {
    workerData ??= { path, cachePath: cacheFor(path) };
    return { program: join(dirname(path), "cached-worker.cjs"), workerData };
  });
}
