import type { Platform, WorkerKind } from "../solver/platform.js";
import { nextTurn } from "./next-turn.js";
import { WorkerLink } from "./worker-link.js";

// Bundlers find a worker only by this exact form, with the path as a literal.
const START_WORKER: Record<WorkerKind, () => Worker> = {
  search: () => new Worker(new URL("./search-worker.js", import.meta.url), { type: "module" }),
  lp: () => new Worker(new URL("./lp-worker.js", import.meta.url), { type: "module" }),
};

export const browserPlatform: Platform = {
  get coreCount() {
    return globalThis.navigator?.hardwareConcurrency || 1;
  },
  spawn: (kind) => new WorkerLink(START_WORKER[kind]()),
  fallback: {
    load: async () => (await import("../solver/serve-search.js")).serveSearch,
    advice: () =>
      typeof Worker === "undefined"
        ? 'use a runtime that has workers, such as `export const runtime = "nodejs"` in Next.js'
        : "serve the workers' scripts from the page's own origin, as docs/browser.md says for each bundler",
  },
  nextTurn,
  whenIdle(milliseconds, action) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
};
