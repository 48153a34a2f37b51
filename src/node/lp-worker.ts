import type { Highs, InitOptions } from "highs";
import { serveLp } from "../lp/highs/serve-lp.js";
import { portToParent } from "./platform.js";
import { delayWasmTiering } from "./v8-flags.js";

/** The package's types describe its CommonJS build, whose default export is nested one level deeper. */
type HighsModule = { default: (options: InitOptions) => Promise<Highs> };

const silence = (): void => {};

serveLp(portToParent(), async () => {
  const highs = (await import("highs")) as unknown as HighsModule;
  delayWasmTiering();
  return highs.default({ print: silence, printErr: silence });
});
