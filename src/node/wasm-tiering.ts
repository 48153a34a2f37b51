// V8 recompiles each busy WebAssembly function in the background. For HiGHS that takes seconds from the search and
// wins little back, so the threshold is raised. The flag is for the whole process, so only our own programs ask for it.
import { setFlagsFromString } from "node:v8";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const OWNS_PROCESS = "local-mip owns the process";

export function claimProcess(): void {
  setEnvironmentData(OWNS_PROCESS, true);
}

/** Called as late as possible: once a flag has changed, a new worker cannot use Node's code cache. */
export function delayWasmTiering(): void {
  if (getEnvironmentData(OWNS_PROCESS)) setFlagsFromString("--wasm-tiering-budget=1000000000");
}
