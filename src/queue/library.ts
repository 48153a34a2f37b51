// The package's main entry as it is built for Node. The queue makes models, results and errors, which must be of this
// copy's classes, so its code is bundled here and `local-mip/queue` finds it under a symbol that is no export.
import { Model } from "../index.js";
import { connectWith } from "./client.js";
import { QueueError } from "./errors.js";
import { serveWith } from "./worker.js";

export * from "../index.js";

const queue = { connectWith, serveWith, QueueError };
export type QueueCode = typeof queue;

Object.defineProperty(Model, Symbol.for("local-mip/queue"), { value: queue });
