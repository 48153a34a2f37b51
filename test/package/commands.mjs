import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", timeout: 300_000 });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Makes a new project that depends on `packages`. */
export function install(app, ...packages) {
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), '{ "private": true }');
  run(app, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
}
