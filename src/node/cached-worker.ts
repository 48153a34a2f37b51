// How the command starts a search worker.
import { workerData } from "node:worker_threads";
import { runCached } from "./run-cached.js";

runCached(workerData.path, workerData.cachePath);
