// Refuses an import from a folder that comes later in the order of docs/architecture.md. Imports of types count too.
// Biome refuses circles, so folders that share a layer may import from each other.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";

const LAYERS = [
  ["model", "kernels"],
  ["proof"],
  ["formats"],
  ["presolve"],
  ["structure"],
  ["lp"],
  ["search"],
  ["techniques"],
  ["solver"],
  ["api", "compat"],
  ["node", "browser", "queue", "index"],
  ["report", "cli", "bridge"],
];

/** The drop-ins import the package itself, which the build turns into its entry point for each platform. */
const isAllowed = (from, to) => from === "compat" && to === "index";

const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.{1,2}\/[^"']*)["']/g;

const folderOf = (path) => path.split("/")[0].replace(/\.[jt]s$/, "");
const layerOf = (folder) => LAYERS.findIndex((folders) => folders.includes(folder));

function* faultsIn(path, text) {
  const from = folderOf(path);
  if (layerOf(from) < 0) {
    yield `${path}: give "${from}" a layer in scripts/check-layers.mjs`;
    return;
  }
  for (const { 1: specifier, index } of text.matchAll(RELATIVE_IMPORT)) {
    const to = folderOf(posix.join(posix.dirname(path), specifier));
    if (layerOf(to) <= layerOf(from) || isAllowed(from, to)) continue;
    const line = text.slice(0, index).split("\n").length;
    yield `${path}:${line}: ${from} may not import from ${to} (${specifier})`;
  }
}

const source = process.argv[2] ?? fileURLToPath(new URL("../src", import.meta.url));
const paths = readdirSync(source, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
const faults = paths
  .filter((path) => path.endsWith(".ts"))
  .sort()
  .flatMap((path) => [...faultsIn(path, readFileSync(`${source}/${path}`, "utf8"))]);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
