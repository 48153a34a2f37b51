import { workerData } from "node:worker_threads";
import type { Highs, InitOptions } from "highs";
import { serveLp } from "../lp/highs/serve-lp.js";
import { portToParent } from "./port-to-parent.js";
import { delayWasmTiering } from "./v8-flags.js";

/** The package's types describe its CommonJS build, whose default export is nested one level deeper. */
type HighsModule = { default: (options: InitOptions) => Promise<Highs> };

const silence = (): void => {};

/** A packed worker is handed the WebAssembly. Otherwise HiGHS finds it beside its own module. */
async function packedWasm(): Promise<Uint8Array | undefined> {
  if (typeof workerData !== "string") return undefined;
  return (await import("node:zlib")).gunzipSync(Buffer.from(workerData, "base64"));
}

serveLp(portToParent(), async () => {
  const highs = (await import("highs")) as unknown as HighsModule;
  delayWasmTiering();
  return highs.default({ print: silence, printErr: silence, wasmBinary: await packedWasm() });
});
