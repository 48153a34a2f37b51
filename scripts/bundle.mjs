// Bundling turns each top-level const into a var, which V8 must load, and for a fraction unbox, at every use.
// esbuild itself inlines only short integers from files with no imports, so a second pass inlines the rest.

import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { runInNewContext } from "node:vm";
import { build, transform } from "esbuild";
import { compiledKernels } from "./kernels/compile.mjs";

const NUMERIC_CONSTANT = /^var ([A-Z][A-Z\d_]+) = ((?:[-+*/<() .\de]|Number\.EPSILON)+);\n/gm;

async function inlineConstants(code, { target, minify }) {
  const define = {};
  const rest = code.replace(NUMERIC_CONSTANT, (_, name, arithmetic) => {
    define[name] = String(runInNewContext(`(${arithmetic})`));
    return "";
  });
  return (await transform(rest, { define, target, minify, minifySyntax: true })).code;
}

/** Like esbuild's `build`, for JavaScript output, which it returns. */
export async function bundleToFiles(options) {
  const plugins = [...(options.plugins ?? []), compiledKernels];
  const { outputFiles } = await build({ ...options, plugins, bundle: true, minify: false, write: false });
  return Promise.all(outputFiles.map(async ({ path, text }) => ({ path, text: await inlineConstants(text, options) })));
}

export async function bundle(options) {
  for (const { path, text } of await bundleToFiles(options)) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  }
}

/** Under the names that src/node/spawn.ts looks for. A thread starts sooner from CommonJS than from an ES module. */
export function bundleWorkers(options) {
  const commonJs = { format: "cjs", outExtension: { ".js": ".cjs" }, banner: { js: '"use strict";' } };
  return Promise.all([
    bundle({ ...options, ...commonJs, entryPoints: { "local-mip-search-worker": "src/node/search-worker.ts" } }),
    // HiGHS finds its wasm beside its own module, so it stays a package.
    bundle({ ...options, external: ["highs"], entryPoints: { "local-mip-lp-worker": "src/node/lp-worker.ts" } }),
  ]);
}
