// Compiling the bundles is most of the command's start, so it keeps V8's bytecode for them. The cache lies beside the
// bundles: it is then as trusted as they are, and goes when they go. Where that folder is read-only there is none.
import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { compile } from "./run-cached.js";

/** Otherwise each function would be compiled when it is first called, in every thread of every run. */
function bytecodeOfEveryFunction(path: string): Buffer {
  setFlagsFromString("--no-lazy");
  let script: ReturnType<typeof compile>;
  try {
    script = compile(path);
  } finally {
    setFlagsFromString("--lazy");
  }
  return script.createCachedData();
}

/** The cache file of a bundle under V8's present flags, made if need be. Call it before any worker starts. */
export function cacheFor(path: string): string | undefined {
  const { size, mtimeMs } = statSync(path);
  const name = [basename(path), size, Math.floor(mtimeMs), process.version, cachedDataVersionTag()].join("-");
  const cachePath = join(dirname(path), ".cache", name);
  if (existsSync(cachePath)) return cachePath;
  const draft = `${cachePath}.${process.pid}-${Math.random()}`;
  try {
    mkdirSync(dirname(cachePath), { recursive: true });
    // Fails before the work of compiling, where it cannot be kept.
    writeFileSync(draft, "");
  } catch {
    return undefined;
  }
  try {
    writeFileSync(draft, bytecodeOfEveryFunction(path), { flush: true });
    renameSync(draft, cachePath);
    return cachePath;
  } catch {
    rmSync(draft, { force: true });
    return undefined;
  }
}
