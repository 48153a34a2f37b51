// Compiles the classes of src/solver/kernels.ts to WebAssembly, and gives the script that stands in for
// src/kernels/compiled.ts. docs/kernels.md explains the whole.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { Bindings } from "./bindings.mjs";
import { Sources } from "./sources.mjs";
import { translate, Words } from "./translate.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const STAND_IN = join(root, "src/kernels/compiled.ts");
const CACHE = join(root, "node_modules/.cache/local-mip");

/** Shared memory, because it can grow without detaching the arrays that JavaScript holds. At most 2 GiB of it. */
const FLAGS =
  "--runtime minimal --noAssert --enable threads,simd --sharedMemory --maximumMemory 32767 --use abort= -O3";

const CREDIT = "/*! Includes the runtime of AssemblyScript, by its authors, under the Apache License 2.0 */";

function translateAll() {
  const prelude = readFileSync(new URL("prelude.as", import.meta.url), "utf8");
  const sources = new Sources(
    new Set(["Int", "grown", "copyRange", "sortFirst", "sortedIndices", "multiplyTile", "perProblem"]),
  );
  const table = sources.read(join(root, "src/solver/kernels.ts"));
  const names = table.declarations.get("KERNELS").declarations[0].init.elements.map(({ name }) => name);
  const kernels = names.map((name) => sources.resolve(table, name));
  for (const { module, name } of kernels) sources.use(module, name);
  const bindings = new Bindings(sources, kernels);
  const words = new Words();
  const files = { "prelude.ts": prelude, "entry.ts": "" };
  for (const module of sources.modules.values()) {
    if (module.used.size === 0) continue;
    const path = relative(root, module.path).replaceAll("\\", "/");
    const exported = bindings.exports.get(module) ?? [];
    files[path] = [translate(module, sources, words), ...exported.map(({ code }) => code)].join("\n");
    files["entry.ts"] += `export { ${exported.map(({ name }) => name)} } from "./${path.slice(0, -3)}";\n`;
  }
  return { files, script: `const WORDS = ${JSON.stringify(words.list)};\n${bindings.script.join("\n")}` };
}

async function compile(files, flags) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main(["prelude.ts", "entry.ts", "--outFile", "kernels.wasm", ...flags], {
    readFile: (name) => files[name.replaceAll("\\", "/")] ?? null,
    listFiles: () => [],
    writeFile: (_, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`the kernels do not compile (${error.message}):\n${stderr}`);
  return binary;
}

/** By the value of LOCAL_MIP_KERNELS: for a profile, and to trap on an index out of range. */
const VARIANTS = { plain: "CHECKS_BOUNDS=0", named: "CHECKS_BOUNDS=0 --debug", checked: "CHECKS_BOUNDS=1 --debug" };

async function generate() {
  const { files, script } = translateAll();
  const variant = VARIANTS[process.env.LOCAL_MIP_KERNELS || "plain"];
  if (!variant) throw new Error(`LOCAL_MIP_KERNELS must be one of ${Object.keys(VARIANTS).join(", ")}`);
  const flags = `${FLAGS} --use ${variant}`.split(" ");
  const compiler = JSON.parse(readFileSync(join(root, "node_modules/assemblyscript/package.json"), "utf8")).version;
  const cached = join(
    CACHE,
    createHash("sha256")
      .update(JSON.stringify([files, flags, compiler]))
      .digest("hex"),
  );
  if (!existsSync(cached)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${cached}.${process.pid}`, await compile(files, flags));
    renameSync(`${cached}.${process.pid}`, cached);
  }
  const binary = JSON.stringify(readFileSync(cached, "latin1"));
  return `${CREDIT}\nexport default { binary: ${binary}, bind(wasm, heap, Twin) {\n${script}\n} };\n`;
}

let generated;
const standIn = () => (generated ??= generate());

/** For esbuild. */
export const compiledKernels = {
  name: "compiled-kernels",
  setup: (builder) =>
    builder.onLoad({ filter: /kernels[\\/]compiled\.ts$/ }, async () => ({ contents: await standIn(), loader: "js" })),
};

/** For Vite. */
export const compiledKernelsInTests = {
  name: "compiled-kernels",
  load: (id) => (join(id) === STAND_IN ? standIn() : undefined),
};
