// Builds dist/browser (the package in a page) and the script and style that --report inlines.
// The folder imports nothing from outside, so a bundler that cannot follow a worker's URL only has to copy it.

import { copyFile, readFile, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build, transform } from "esbuild";
import { compiledKernels } from "./kernels/compile.mjs";

const wasmPath = createRequire(import.meta.url).resolve("highs/runtime");
const asComment = async (title, path) => `/*! ${title}\n\n${await readFile(path, "utf8")}*/`;

function replaceOrFail(text, pattern, replacement) {
  const replaced = text.replace(pattern, replacement);
  if (replaced === text) throw new Error(`highs' loader no longer holds ${pattern}: update scripts/build-browser.mjs`);
  return replaced;
}

/** Cuts the Node branches out of highs' loader, since even unreachable imports make bundlers warn or fail. */
const highsWithoutNode = {
  name: "highs-without-node",
  setup(bundler) {
    bundler.onLoad({ filter: /highs\.mjs$/ }, async ({ path }) => {
      let source = await readFile(path, "utf8");
      source = replaceOrFail(source, /var ENVIRONMENT_IS_NODE=[^;]+;/, "");
      source = replaceOrFail(source, 'new URL("highs.wasm"', 'new URL("./highs.wasm"');
      const { code } = await transform(source, { define: { ENVIRONMENT_IS_NODE: "false" }, minifySyntax: true });
      return { contents: code };
    });
  },
};

const common = { bundle: true, platform: "browser", target: "es2022", minify: true };
const inPackage = { ...common, format: "esm", outdir: "dist/browser" };

/**
 * What `solve` runs on the page itself. As an entry point of its own it is split from the portfolio, whose chunk a
 * bundler can then leave out of a page that does not call `solveSync`. The entry's own file is of no use.
 */
const ON_THE_PAGE = ["solver/run-in-workers", "solver/classic-lane", "solver/exact-finish", "browser/next-turn"];

await Promise.all([
  build({
    ...inPackage,
    entryPoints: ["src/browser/index.ts", "src/browser/search-worker.ts", "src/browser/read-worker.ts"],
    stdin: { contents: ON_THE_PAGE.map((name) => `export * from "./${name}.ts";`).join(""), resolveDir: "src" },
    entryNames: "[name]",
    plugins: [compiledKernels],
    // The page and the workers have the readers and the searches in common.
    splitting: true,
    chunkNames: "shared-[hash]",
  }),
  build({
    ...inPackage,
    entryPoints: ["src/browser/lp-worker.ts"],
    plugins: [highsWithoutNode],
    banner: { js: await asComment("Includes highs-js and loads HiGHS", join(dirname(wasmPath), "../LICENSE")) },
  }),
  build({
    ...common,
    entryPoints: { "report-page": "src/report/page.ts", "report-style": "src/report/page.css" },
    outdir: "dist",
    banner: { js: await asComment("Includes uPlot", "node_modules/uplot/LICENSE") },
  }),
]);
await rm("dist/browser/stdin.js");
// The loader and the wasm only work as a pair, so both are shipped rather than one taken from the installed highs.
await copyFile(wasmPath, "dist/browser/highs.wasm");
