// Bundles a server with no configuration, and runs it where the package's own files are out of reach.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { run } from "./commands.mjs";

const IN_WORKERS = { hasSolution: true, hasHighsAnswered: true, warnings: [], engine: "auto", threads: 2 };
const NEXT = "node_modules/next/dist/bin/next";
const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1", NEXT_IGNORE_INCORRECT_LOCKFILE: "1" };

const addServer = (app) => cpSync(new URL("server", import.meta.url), app, { recursive: true });

/** `elsewhere` has no node_modules above it. */
export function checkEsbuild(app, elsewhere) {
  addServer(app);
  for (const [format, name] of [
    ["cjs", "function.cjs"],
    ["esm", "function.mjs"],
  ]) {
    const options = { bundle: true, minify: format === "esm", platform: "node", format };
    const { warnings } = buildSync({
      ...options,
      entryPoints: [join(app, "function.mjs")],
      outfile: join(elsewhere, name),
    });
    assert.deepEqual(warnings, []);
    writeFileSync(join(elsewhere, "search-worker.js"), 'throw new Error("a file of the user");');
    assert.deepEqual(JSON.parse(run(elsewhere, process.execPath, name)), IN_WORKERS);
  }

  const permission = process.allowedNodeEnvironmentFlags.has("--permission") ? "permission" : "experimental-permission";
  const output = run(elsewhere, process.execPath, `--${permission}`, "--allow-fs-read=*", "function.cjs");
  const { warnings, ...rest } = JSON.parse(output);
  assert.deepEqual(rest, { hasSolution: true, hasHighsAnswered: false, engine: "local", threads: 1 });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^workers cannot start .* --allow-worker$/);
}

async function askNext(app) {
  const args = [NEXT, "start", "--hostname", "127.0.0.1", "--port", "0"];
  const server = spawn(process.execPath, args, { cwd: app, env, stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(server, "exit");
  try {
    const address = await new Promise((resolve, reject) => {
      let output = "";
      server.stdout.on("data", (chunk) => {
        output += chunk;
        if (output.includes("Ready")) resolve(output.match(/http:\/\/127\.0\.0\.1:\d+/)?.[0]);
      });
      exit.then(() => reject(new Error(`next start ended early:\n${output}`)));
    });
    const response = await fetch(`${address}/solve`, { method: "POST" });
    assert.equal(response.status, 200);
    return await response.json();
  } finally {
    server.kill("SIGKILL");
    await exit;
  }
}

/** `flags` choose the bundler. */
export async function checkNext(app, ...flags) {
  addServer(app);
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [NEXT, "build", ...flags], { cwd: app, env });
  assert.doesNotMatch(stdout + stderr, /node_modules\/local-mip/, "the build complains of the package");
  const [installed, hidden] = ["local-mip", "hidden"].map((name) => join(app, "node_modules", name));
  renameSync(installed, hidden);
  try {
    assert.deepEqual(await askNext(app), IN_WORKERS);
  } finally {
    renameSync(hidden, installed);
  }
}
