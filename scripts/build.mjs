// Bundles each entry point into one file: a worker then starts by loading one module instead of dozens.
import { existsSync } from "node:fs";
import { build } from "esbuild";

const entryPoints = Object.fromEntries(
  Object.entries({
    index: "src/index.ts",
    cli: "src/cli/main.ts",
    "search-worker": "src/node/search-worker.ts",
    "lp-worker": "src/node/lp-worker.ts",
  }).filter(([, path]) => existsSync(path)),
);

await build({
  entryPoints,
  outdir: "dist",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});
