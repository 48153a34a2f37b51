import { workerData } from "node:worker_threads";
import type { Highs, InitOptions } from "highs";
import { serveLp } from "../lp/highs/serve-lp.js";
import { portToParent } from "./port-to-parent.js";
import { delayWasmTiering } from "./v8-flags.js";

/** The package's types describe its CommonJS build, whose default export is nested one level deeper. */
type HighsModule = { default: (options: InitOptions) => Promise<Highs> };

const silence = (): void => {};

/**
 * A packed worker is handed the WebAssembly. Otherwise HiGHS finds it beside its own module. Its loader ignores the
 * `wasmBinary` that its types offer, so this is Emscripten's own hook.
 */
async function packedWasm(): Promise<object> {
  if (typeof workerData !== "string") return {};
  const { gunzipSync } = await import("node:zlib");
  const compiled = await WebAssembly.compile(gunzipSync(Buffer.from(workerData, "base64")));
  return {
    instantiateWasm: (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      receive(new WebAssembly.Instance(compiled, imports)),
  };
}

serveLp(portToParent(), async () => {
  const highs = (await import("highs")) as unknown as HighsModule;
  delayWasmTiering();
  return highs.default({ print: silence, printErr: silence, ...(await packedWasm()) });
});
