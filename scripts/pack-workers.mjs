// Builds dist/packed-workers.cjs: both workers and HiGHS as strings, which any bundler carries along unchanged.
import { readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { bundleToFiles } from "./bundle.mjs";

const require = createRequire(import.meta.url);
const wasmPath = require.resolve("highs/runtime");

/** A plugin by which the library loads the packed workers on demand, instead of holding them. */
export const packedWorkersApart = {
  name: "packed-workers-apart",
  setup: (builder) =>
    builder.onResolve({ filter: /^\.\/packed-workers\.js$/ }, () => ({ path: "./packed-workers.cjs", external: true })),
};

export async function packWorkers({ absWorkingDir, target }) {
  const [search, lp] = await bundleToFiles({
    absWorkingDir,
    target,
    entryPoints: ["src/node/search-worker.ts", "src/node/lp-worker.ts"],
    outdir: "dist",
    platform: "node",
    format: "cjs",
    minify: true,
    banner: { js: '"use strict";' },
    // Its ES module would look for itself by import.meta.url.
    alias: { highs: require.resolve("highs") },
  });
  const packed = {
    scripts: { search: search.text, lp: lp.text },
    wasm: gzipSync(await readFile(wasmPath)).toString("base64"),
  };
  const license = await readFile(join(dirname(wasmPath), "../LICENSE"), "utf8");
  const text = `/*! Includes highs-js and HiGHS\n\n${license}*/\nmodule.exports = ${JSON.stringify(packed)};\n`;
  await writeFile(join(absWorkingDir, "dist/packed-workers.cjs"), text);
}
