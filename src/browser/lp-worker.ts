import type { Highs, InitOptions } from "highs";
import highs from "highs";
import { serveLp } from "../lp/highs/serve-lp.js";
import { portToPage } from "./port-to-page.js";

// The package's types describe its CommonJS build, where the loader is nested one level deeper.
const loadHighs = highs as unknown as (options: InitOptions) => Promise<Highs>;

// The loader asks for `new URL("./highs.wasm", import.meta.url)`, a form that bundlers follow.
serveLp(portToPage(), () => loadHighs({ print() {}, printErr() {} }));
