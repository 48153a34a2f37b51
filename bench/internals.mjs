// The benchmarks need a model's arrays and the seeded generator, which the package does not export.
// The first process bundles them, and its children find the bundle through the environment.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inProject, temporaryFolder } from "./command-line.mjs";

const MODULES = [
  "node/read-model",
  "formats/solution",
  "model/check",
  "model/problem",
  "model/frozen-model",
  "search/random",
];

async function bundle() {
  const { build, stop } = await import("esbuild");
  const contents = MODULES.map((name) => `export * from "./${name}.ts";`).join("");
  const outfile = join(temporaryFolder(), "internals.mjs");
  await build({
    stdin: { contents, resolveDir: inProject("src") },
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
  });
  await stop();
  return pathToFileURL(outfile).href;
}

process.env.LOCAL_MIP_BENCH_INTERNALS ??= await bundle();

export const { readModelFile, parseSolution, writeSolution, findViolations, objectiveOf, inUserSense, Random } =
  await import(process.env.LOCAL_MIP_BENCH_INTERNALS);
