// Installs the package as users do, from a tarball and from git, and uses it in every way that it promises.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { checkEsbuild, checkNext } from "./bundled-servers.mjs";
import { install, run } from "./commands.mjs";
import { linksIn } from "./links.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "local-mip-package-"));

function pack() {
  run(root, "npm", "pack", "--pack-destination", scratch);
  return join(scratch, `${manifest.name}-${manifest.version}.tgz`);
}

async function lint(tarball) {
  const { messages, pkg } = await publint({
    pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
    level: "warning",
  });
  assert.deepEqual(
    messages.map((message) => formatMessage(message, pkg)),
    [],
  );
}

/** A repository of the files as they are now, so that what is tested need not be committed yet. */
function snapshot() {
  const repository = join(scratch, "repository");
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  run(repository, "git", "init");
  run(repository, "git", "add", "--all");
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  run(repository, "git", ...identity, "commit", "--message", "Snapshot");
  return `git+${pathToFileURL(repository)}`;
}

function installAndUse(label, source) {
  const app = join(scratch, label);
  install(app, source);
  cpSync(join(root, "test/package/consumer"), app, { recursive: true });

  const command = join(app, "node_modules/.bin/local-mip");
  assert.match(run(app, command, "--version"), new RegExp(manifest.version));
  assert.match(run(app, command, "model.lp", "--target", "7"), /^o best objective: 7$/m);

  const expected = { solved: 7, sync: 7, yalps: 6, lpSolver: 6, warnings: [], sameErrors: true };
  assert.deepEqual(JSON.parse(run(app, process.execPath, "import.mjs")), expected);
  // Before 20.19, Node cannot require an ES module; this flag makes later versions behave the same.
  const asEarlyNode = process.features.require_module ? ["--no-experimental-require-module"] : [];
  assert.deepEqual(JSON.parse(run(app, process.execPath, ...asEarlyNode, "require.cjs")), expected);

  // Bundling for a browser fails if any entry point reaches a Node built-in.
  const contents = ["", "/yalps", "/javascript-lp-solver"].map((path) => `require("local-mip${path}");`).join("");
  buildSync({ stdin: { contents, resolveDir: app }, bundle: true, platform: "browser", format: "esm", write: false });

  for (const extension of ["mts", "cts"]) cpSync(join(app, "typed.ts"), join(app, `typed.${extension}`));
  const tsc = [
    join(root, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--skipDefaultLibCheck",
    "--strict",
    "--target",
    "es2022",
  ];
  run(app, process.execPath, ...tsc, "--module", "nodenext", "typed.mts", "typed.cts");
  run(app, process.execPath, ...tsc, "--module", "node16", "typed.cts");
  run(app, process.execPath, ...tsc, "--module", "esnext", "--moduleResolution", "bundler", "typed.ts");
  console.log(`ok: the command, import, require, a browser bundle and types, from ${label}`);
}

function checkLinks(app) {
  const { alive, dead } = linksIn(join(app, "node_modules/local-mip"));
  assert.deepEqual(dead, []);
  assert.ok(alive.some((link) => link.startsWith("README.md: docs/")));
  console.log(`ok: the ${alive.length} links of the installed README and docs`);
}

async function checkServers(tarball) {
  const app = join(scratch, "server");
  install(app, tarball, "next@16", "react@19", "react-dom@19");
  checkEsbuild(app, join(scratch, "deployed"));
  console.log("ok: a function bundled by esbuild, with workers and without");
  await checkNext(app);
  console.log("ok: a Next.js route handler, bundled by Turbopack");
  await checkNext(app, "--webpack");
  console.log("ok: a Next.js route handler, bundled by webpack");
}

try {
  const tarball = pack();
  await lint(tarball);
  console.log("ok: publint");
  installAndUse("tarball", tarball);
  checkLinks(join(scratch, "tarball"));
  installAndUse("git", snapshot());
  await checkServers(tarball);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
