import { configureWorkersOn, type WorkerOptions } from "../api/workers.js";
import { browserPlatform } from "./platform.js";

/** Sets the budget of workers that all solves on this page share, and returns it. Without options it only returns it. */
export function configureWorkers(options?: WorkerOptions): { budget: number } {
  return configureWorkersOn(browserPlatform, options);
}
