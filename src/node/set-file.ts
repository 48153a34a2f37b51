import { readFileSync } from "node:fs";
import { parseSetFile } from "../formats/set-file.js";
import { ParseError } from "../model/errors.js";
import type { FileSettings, Settings } from "../solver/parameters.js";
import { describeSystemError } from "./write-file.js";

/** Reads a whole parameter or solution file; a failure is a ParseError that names it. */
export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const isFolder = (error as NodeJS.ErrnoException).code === "EISDIR";
    throw new ParseError(path, undefined, isFolder ? "is a folder, not a file" : describeSystemError(error));
  }
}

export function readSetFile(path: string): Partial<Settings & FileSettings> {
  return parseSetFile(readBytes(path), path);
}
