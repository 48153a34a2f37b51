import { setImmediate as nextTurn } from "node:timers/promises";
import { scopeFor } from "../solver/kernels.js";
import type { Platform } from "../solver/platform.js";
import { serveSearch } from "../solver/serve-search.js";
import { checkBudget } from "../solver/workers/budget.js";
import { spawn } from "./spawn.js";
import { usableCores } from "./usable-cores.js";

/** Set by the package's build. Only copies of one version can serve each other's solves. */
declare const PACKAGE_VERSION: string | undefined;

let coreCount: number | undefined;

function givenBudget(): number | undefined {
  const text = process.env.LOCAL_MIP_WORKERS;
  return text ? checkBudget(/^\d+$/.test(text) ? Number(text) : text, "LOCAL_MIP_WORKERS") : undefined;
}

function advice(): string {
  const { permission } = process as { permission?: { has(scope: string): boolean } };
  if (permission && !permission.has("worker")) return "start Node with --allow-worker";
  return "allow worker threads here, or keep local-mip out of the bundle (serverExternalPackages in Next.js, --external:local-mip in esbuild)";
}

export const nodePlatform: Platform = {
  get coreCount() {
    coreCount ??= usableCores();
    return coreCount;
  },
  name: typeof PACKAGE_VERSION === "string" ? `Node, ${PACKAGE_VERSION}` : undefined,
  without: process.env.LOCAL_MIP_WITHOUT?.split(","),
  givenBudget,
  scopeFor,
  fallback: { load: async () => serveSearch, advice },
  spawn,
  nextTurn: () => nextTurn(),
  whenIdle(milliseconds, action) {
    const timer = setTimeout(action, milliseconds).unref();
    return () => clearTimeout(timer);
  },
};
