// The two functions of the API that depend on the platform.
import type { JsonModel } from "../api/json-types.js";
import { Model } from "../api/model.js";
import type { SolveOptions } from "../api/options.js";
import { checkReadOptions, type ReadOptions } from "../api/read-options.js";
import type { Result } from "../api/result.js";
import { solveOn } from "../api/solve.js";
import { nodePlatform } from "./platform.js";
import { readModelFile } from "./read-model.js";

/** Searches in worker threads, leaving the event loop free. With callbacks it runs here, in slices. */
export function solve<UserData = unknown>(model: Model | JsonModel, options?: SolveOptions<UserData>): Promise<Result> {
  return solveOn(nodePlatform, model, options);
}

/** Reads MPS or LP, plain or gzipped. A string is a path, and `-` is standard input. */
export async function readModel(source: string | URL | Uint8Array | Blob, options: ReadOptions = {}): Promise<Model> {
  return Model.fromFrozen(await readModelFile(source, checkReadOptions(options)));
}
