// A stand-in for a search worker that runs on the calling thread, for where no real one can start.
import { messageOf } from "../../model/errors.js";
import type { FromSearchWorker, ToSearchWorker } from "../messages.js";
import type { Platform, SearchProgram } from "../platform.js";
import type { SearchHandle } from "./search-worker.js";

export function workerHere(platform: Platform, load: () => Promise<SearchProgram>): SearchHandle {
  let inside = (_message: ToSearchWorker): void => {};
  let outside = (_message: FromSearchWorker): void => {};
  let onDeath = (_reason: string): void => {};
  const port = {
    post: (message: FromSearchWorker) => queueMicrotask(() => outside(message)),
    onMessage(listener: typeof inside) {
      inside = listener;
    },
  };
  const loading = load().then(
    (serve) => serve(port, platform.nextTurn),
    (error) => onDeath(messageOf(error)),
  );
  const post = (message: ToSearchWorker): void => void loading.then(() => inside(message));
  return {
    post,
    onMessage(listener) {
      outside = listener;
    },
    onDeath(listener) {
      onDeath = listener;
    },
    terminate: () => post({ kind: "stop" }),
  };
}
