import type { ReadOptions } from "../formats/read-model.js";
import { OptionError } from "../model/errors.js";
import { checkFunctions, checkKeys, show } from "./arguments.js";

export type { ReadOptions };

export function checkReadOptions(options: ReadOptions): ReadOptions {
  checkKeys(options, ["fileName", "format", "onWarning", "onProgress"], "the read options", OptionError);
  const { fileName, format, onWarning, onProgress } = options;
  if (fileName !== undefined && typeof fileName !== "string") {
    throw new OptionError(`fileName must be a string, not ${show(fileName)}`);
  }
  if (format !== undefined && format !== "mps" && format !== "lp") {
    throw new OptionError(`format must be "mps" or "lp", not ${show(format)}`);
  }
  checkFunctions({ onWarning, onProgress });
  return options;
}
