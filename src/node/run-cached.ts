import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";

/** Slow to load, and most runs call nothing of them. */
const DEFERRED = ["node:child_process", "node:crypto"];

/** A CommonJS bundle of ours as a script. V8 ignores `cachedData` that was made by another version or under other flags. */
export function compile(path: string, cachedData?: Buffer): Script {
  return new Script(`(function (require, __filename) {${readFileSync(path, "utf8")}\n})`, {
    filename: path,
    cachedData,
  });
}

export function runCached(path: string, cachePath: string | undefined): void {
  let cachedData: Buffer | undefined;
  try {
    if (cachePath !== undefined) cachedData = readFileSync(cachePath);
  } catch {
    // The cache only saves time.
  }
  const load = createRequire(path);
  const loadWhenUsed = (name: string): unknown =>
    DEFERRED.includes(name) ? new Proxy({}, { get: (_, key) => load(name)[key] }) : load(name);
  compile(path, cachedData).runInThisContext()(loadWhenUsed, path);
}
