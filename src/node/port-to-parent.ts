import { parentPort } from "node:worker_threads";
import type { Port } from "../model/port.js";

/** Inside a worker, its end of the channel to the coordinator. */
export function portToParent<Incoming, Outgoing>(): Port<Incoming, Outgoing> {
  return {
    post: (message) => parentPort?.postMessage(message),
    onMessage: (listener) => void parentPort?.removeAllListeners("message").on("message", listener),
  };
}
