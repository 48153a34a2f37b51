import { configureWorkersOn, type WorkerOptions } from "../api/workers.js";
import { nodePlatform } from "./platform.js";

/** Sets the budget of workers that all solves in this process share, and returns it. Without options it only returns it. */
export function configureWorkers(options?: WorkerOptions): { budget: number } {
  return configureWorkersOn(nodePlatform, options);
}
