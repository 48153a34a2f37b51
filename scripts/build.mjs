// Bundles each entry point into one file: a worker then starts by loading one module instead of dozens.
import { execFile } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { bundle, bundleWorkers } from "./bundle.mjs";
import { packedWorkersApart, packWorkers } from "./pack-workers.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
process.chdir(root);

const common = {
  absWorkingDir: root,
  outdir: "dist",
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
  define: { PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
  plugins: [packedWorkersApart],
};

const commonJs = {
  ...common,
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  // Workers are found relative to this URL.
  define: { ...common.define, "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
};

const library = { index: "src/queue/library.ts" };

/** The command is one script, so that one code cache holds all of it. A script has no `import()`. */
const command = {
  ...commonJs,
  entryPoints: { command: "src/cli/main.ts" },
  packages: "bundle",
  external: ["bullmq", "ioredis"],
  supported: { "dynamic-import": false },
  footer: { js: ["commander/LICENSE", "fastest-levenshtein/LICENSE.md"].map(licenseComment).join("\n") },
};

function licenseComment(path) {
  return `/*! Includes ${dirname(path)}\n\n${readFileSync(join("node_modules", path), "utf8")}*/`;
}

/** The adapters import the library instead of holding a copy: one Model class, and the browser's build in a browser. */
function adapters(libraryPath) {
  const setup = (builder) =>
    builder.onResolve({ filter: /^(\.\.\/)+index\.js$/ }, () => ({ path: libraryPath, external: true }));
  return {
    entryPoints: {
      yalps: "src/compat/yalps.ts",
      "javascript-lp-solver": "src/compat/javascript-lp-solver.ts",
      queue: "src/queue/index.ts",
    },
    plugins: [{ name: "import-the-library", setup }],
  };
}

async function emitDeclarations() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");
  await promisify(execFile)(process.execPath, [tsc, "-p", "scripts/tsconfig.types.json"]);
  // TypeScript tells CommonJS declarations from the others only by the nearest package.json.
  cpSync("dist/types", "dist/types-cjs", { recursive: true });
  writeFileSync("dist/types-cjs/package.json", '{ "type": "commonjs" }\n');
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/.npmignore", ".cache\n");
await Promise.all([
  packWorkers(common),
  emitDeclarations(),
  bundleWorkers(common),
  bundle({ ...common, entryPoints: { ...library, cli: "src/cli/launch.ts" } }),
  bundle(command),
  bundle({ ...commonJs, entryPoints: ["src/node/cached-worker.ts"], banner: {} }),
  bundle({ ...common, ...adapters("local-mip") }),
  bundle({ ...commonJs, entryPoints: library }),
  bundle({ ...commonJs, ...adapters("./index.cjs") }),
]);
chmodSync("dist/cli.js", 0o755);
await import("./build-browser.mjs");
