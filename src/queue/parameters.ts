// The numbers that steer a client, a worker and a race, declared once for options and flags alike.
import { checkKeys, show } from "../api/arguments.js";
import { OptionError } from "../model/errors.js";
import type { NumberParameter } from "../solver/parameters.js";
import { checkParameter } from "../solver/parse-parameter.js";

type Declared = NumberParameter<number>;

function declare(type: Declared["type"], name: string, min: number, max: number, initial: number, help: string) {
  return { type, name, flag: undefined, min, max, default: initial, help } satisfies Declared;
}

/** Redis takes no value above 512 MiB. */
const maxModelSize = declare("number", "max_model_size", 0, 500, 256, "The largest model, in MiB before compression");

export const JOBS = declare("integer", "jobs", 1, 1024, 1, "Workers that race on the model");

export const CLIENT_PARAMETERS = {
  patience: declare("number", "patience", 0.1, 1e6, 30, "Seconds to wait without Redis or a worker"),
  expiry: declare("integer", "expiry", 1, 1e8, 86_400, "Seconds for which Redis keeps a job and its model"),
  maxModelSize,
};

export const WORKER_PARAMETERS = {
  concurrency: declare("integer", "concurrency", 1, 1024, 1, "Jobs solved at once"),
  threads: declare("integer", "threads", 0, 64, 0, "The most threads that a job gets; 0 is one per core, at most 8"),
  lock: declare("number", "lock", 0.1, 3600, 10, "Seconds that a job stays locked to a worker which has died"),
  maxModelSize,
};

export const DEFAULT_QUEUE = "default";

/** Checks the options of a client or a worker, and fills in the defaults. */
export function resolveQueueOptions<Key extends string>(
  table: Record<Key, Declared>,
  options: Partial<Record<NoInfer<Key>, number>> & { readonly queue?: string },
  otherKeys: readonly string[] = [],
): Record<Key, number> & { queue: string } {
  checkKeys(options, [...Object.keys(table), "queue", "password", ...otherKeys], "the queue's options", OptionError);
  const { queue = DEFAULT_QUEUE } = options;
  if (typeof queue !== "string" || !/^[\w.-]{1,100}$/.test(queue)) {
    throw new OptionError(`the queue's name must be letters, digits, "_", "." and "-", not ${show(queue)}`);
  }
  const numbers = {} as Record<Key, number>;
  for (const key in table) numbers[key] = checkParameter(table[key], options[key] ?? table[key].default, key);
  return { ...numbers, queue };
}
