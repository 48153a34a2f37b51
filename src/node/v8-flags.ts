// A search keeps every core busy, so V8's background compilers take their time from it. These flags cut that down.
// They hold for the whole process, so only our own programs set them, and never the library. Each is set as late as
// possible, because once a flag has changed, a new worker cannot use Node's code cache.
import { setFlagsFromString } from "node:v8";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const OWNS_PROCESS = "local-mip owns the process";

/** Together these halve the time spent compiling: optimise later and inline less, and keep the shapes of dead objects. */
const LESS_COMPILING = [
  "--always-sparkplug",
  "--interrupt-budget=200000",
  "--max-inlined-bytecode-size=160",
  "--max-inlined-bytecode-size-cumulative=350",
  "--no-turbo-loop-peeling",
  "--retain-maps-for-n-gc=10000",
];

export function claimProcess(): void {
  setEnvironmentData(OWNS_PROCESS, true);
}

/** For workers started from now on: waiting for optimised code beats running slow code beside the compiler. */
export function compileInForeground(): void {
  if (!getEnvironmentData(OWNS_PROCESS)) return;
  setFlagsFromString("--no-concurrent-recompilation");
  // Other versions of V8 have other flags, and complain of one that they do not know.
  if (process.versions.v8.startsWith("11.")) for (const flag of LESS_COMPILING) setFlagsFromString(flag);
}

/** Recompiling HiGHS's busy functions takes seconds and wins little back, so only the very busiest get it. */
export function delayWasmTiering(): void {
  if (getEnvironmentData(OWNS_PROCESS)) setFlagsFromString("--wasm-tiering-budget=1000000000");
}
