import { readFileSync } from "node:fs";
import { ParseError } from "../model/errors.js";
import type { FileSettings, Settings } from "../solver/parameters.js";
import { parseSetFile } from "../solver/set-file.js";
import { describeSystemError } from "./write-file.js";

export const nameOfInput = (path: string): string => (path === "-" ? "<stdin>" : path);

/** Reads a whole parameter or solution file, or standard input for "-". A failure is a ParseError that names it. */
export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path === "-" ? 0 : path);
  } catch (error) {
    const isFolder = (error as NodeJS.ErrnoException).code === "EISDIR";
    throw new ParseError(
      nameOfInput(path),
      undefined,
      isFolder ? "is a folder, not a file" : describeSystemError(error),
    );
  }
}

export function readSetFile(path: string): Partial<Settings & FileSettings> {
  return parseSetFile(readBytes(path), nameOfInput(path));
}
