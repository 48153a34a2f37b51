// The setting that holds for all solves of a process or page.
import { OptionError } from "../model/errors.js";
import type { Platform } from "../solver/platform.js";
import { budgetOf, checkBudget } from "../solver/workers/budget.js";
import { checkKeys } from "./arguments.js";

export interface WorkerOptions {
  /** The most search workers that all solves have between them. Undefined is the default: the cores that may be used. */
  readonly budget?: number;
}

export function configureWorkersOn(platform: Platform, options: WorkerOptions | undefined): { budget: number } {
  const budget = budgetOf(platform);
  if (options !== undefined) {
    checkKeys(options, ["budget"], "the worker options", OptionError);
    budget.configure(options.budget === undefined ? undefined : checkBudget(options.budget, "budget"));
  }
  return { budget: budget.size };
}
