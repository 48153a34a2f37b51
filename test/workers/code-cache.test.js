import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test } from "vitest";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const FILES = ["cli.js", "command.cjs", "cached-worker.cjs", "local-mip-search-worker.cjs"];

/** Prints whether V8 refused each cache that it was given, in the command's own thread. */
const SPY = `
  const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      if (options.cachedData) console.log("rejected", this.cachedDataRejected);
    }
  };
  require("node:module").syncBuiltinESMExports();`;

let folder;
let cache;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "local-mip-cache-"));
  cache = join(folder, "dist/.cache");
  mkdirSync(join(folder, "dist"));
  for (const file of ["package.json", ...FILES.map((name) => `dist/${name}`)]) {
    cpSync(inProject(file), join(folder, file));
  }
  writeFileSync(join(folder, "spy.cjs"), SPY);
});
afterEach(() => rmSync(folder, { recursive: true }));

function solve() {
  const model = inProject("test/package/consumer/model.lp");
  const args = ["--require", "./spy.cjs", "dist/cli.js", model, "--engine", "classic", "--target", "7"];
  const output = execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  expect(output).toMatch(/^o best objective: 7$/m);
  expect(output).not.toMatch(/workers cannot start/);
  return output;
}

const cacheFiles = () => readdirSync(cache).map((name) => [name, statSync(join(cache, name)).mtimeMs]);

test("the first run caches the command and its search worker, and V8 accepts that in the next", () => {
  solve();
  const made = cacheFiles();
  expect(made.map(([name]) => name.split(".")[0])).toEqual(["command", "local-mip-search-worker"]);
  expect(solve()).toMatch(/^rejected false$/m);
  expect(cacheFiles()).toEqual(made);
});

test("a cache that was cut short is not used", () => {
  solve();
  for (const [name] of cacheFiles()) truncateSync(join(cache, name), 100_000);
  expect(solve()).toMatch(/^rejected true$/m);
});

test("where no cache can be written, the command runs without one", () => {
  writeFileSync(cache, "");
  expect(solve()).not.toMatch(/^rejected/m);
});
