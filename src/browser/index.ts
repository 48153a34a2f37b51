import type { JsonModel, Result, SolveOptions } from "../api/common.js";
import { Model } from "../api/model.js";
import { checkReadOptions, type ReadOptions } from "../api/read-options.js";
import { solveOn } from "../api/solve.js";
import { browserPlatform } from "./platform.js";
import { type ModelSource, readInWorker } from "./read-model.js";

export * from "../api/common.js";
export type { WorkerOptions } from "../api/workers.js";
export { configureWorkers } from "./configure-workers.js";

/** Searches in Web Workers; with callbacks, on the calling thread in short slices. */
export function solve<UserData = unknown>(model: Model | JsonModel, options?: SolveOptions<UserData>): Promise<Result> {
  return solveOn(browserPlatform, model, options);
}

/** Reads MPS or LP, plain or gzipped, in a Web Worker. A string is a URL, relative to the page. */
export async function readModel(source: ModelSource, options: ReadOptions = {}): Promise<Model> {
  return Model.fromFrozen(await readInWorker(source, checkReadOptions(options)));
}
