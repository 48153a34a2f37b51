import type { Model } from "../api/model.js";
import { parseSolution, withSilentZeros } from "../formats/solution.js";
import { nameOfInput, readBytes } from "./set-file.js";

/** Reads a solution file now, so that a wrong path fails before a long model is read, and parses it for a model. */
export function openSolution(path: string, onWarning?: (message: string) => void): (model: Model) => Float64Array {
  const bytes = readBytes(path);
  return (model) => {
    const frozen = model.frozen();
    return withSilentZeros(parseSolution(bytes, frozen, { fileName: nameOfInput(path), onWarning }), frozen);
  };
}
