// Writes files so that a reader, a crash or a full disk never sees half of one.
import {
  accessSync,
  chmodSync,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { LocalMipError, messageOf } from "../model/errors.js";

let temporaryCount = 0;

/** The system's own words for a failed call, without the call's name and arguments. */
export function describeSystemError(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? messageOf(error);
}

function explainingFailure<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw new LocalMipError(`cannot write ${path}: ${describeSystemError(error)}`, { cause: error });
  }
}

const statIfPresent = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });

/** Our own stdout or stderr, when that is the file: `/dev/stdout` may lead to a log that must not be replaced. */
function ownStream(stats: Stats): NodeJS.WriteStream | undefined {
  const isOpenAs = (descriptor: number): boolean => {
    const open = fstatSync(descriptor);
    return open.ino !== 0 && open.ino === stats.ino && open.dev === stats.dev;
  };
  if (isOpenAs(1)) return process.stdout;
  return isOpenAs(2) ? process.stderr : undefined;
}

const isStream = (stats: Stats): boolean => !stats.isFile() || ownStream(stats) !== undefined;

/** False for a pipe or a device, where a second write would follow the first instead of replacing it. */
export function isReplaceable(path: string): boolean {
  const stats = explainingFailure(path, () => statIfPresent(path));
  return stats === undefined || !isStream(stats);
}

/** Renaming onto a symbolic link would replace the link, so find the file it leads to, which may not exist yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function withTemporaryBeside(target: string, text: string, use: (temporary: string) => void): void {
  const unique = `${process.pid}-${temporaryCount++}-${Math.random().toString(36).slice(2, 8)}`;
  const temporary = join(dirname(target), `.local-mip-${unique}.tmp`);
  try {
    writeFileSync(temporary, text, { flag: "wx" });
    use(temporary);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Throws unless `writeAtomically` can be expected to succeed. An existing file is left as it is. */
export function assertWritable(path: string): void {
  explainingFailure(path, () => {
    const stats = statIfPresent(path);
    if (stats?.isDirectory() || /[\\/]$/.test(path)) throw new Error("it is a folder");
    if (stats && ownStream(stats)) return;
    if (stats) accessSync(path, constants.W_OK);
    if (!stats || stats.isFile()) withTemporaryBeside(followLinks(path), "", () => {});
  });
}

/** Replaces the file in one step, keeping its permissions. On failure the old file is intact. */
export function writeAtomically(path: string, text: string): void {
  explainingFailure(path, () => {
    const stats = statIfPresent(path);
    if (stats && isStream(stats)) {
      const stream = ownStream(stats);
      if (stream) stream.write(text);
      else writeFileSync(path, text);
      return;
    }
    const target = followLinks(path);
    withTemporaryBeside(target, text, (temporary) => {
      if (stats) chmodSync(temporary, stats.mode);
      renameSync(temporary, target);
    });
  });
}
