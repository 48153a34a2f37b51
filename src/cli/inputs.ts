// Reading the model and solution files, for both commands.
import { freeze } from "../api/model.js";
import { parseSolution } from "../formats/solution.js";
import { type Model, readModel } from "../index.js";
import { nameOfInput, readBytes } from "../node/set-file.js";
import type { Terminal } from "./terminal.js";
import { counted } from "./wording.js";

const PROGRESS_PAUSE_MILLISECONDS = 100;

function describeProgress(bytesRead: number, totalBytes: number | undefined): string {
  const megabytes = `${(bytesRead / 1e6).toFixed(1)} MB`;
  return totalBytes ? `${megabytes}, ${Math.floor((100 * bytesRead) / totalBytes)}%` : megabytes;
}

/** Shows progress on a terminal, then logs the time taken and the model's size. */
export async function readAndLogModel(path: string, terminal: Terminal): Promise<Model> {
  const began = performance.now();
  let shown = began;
  const model = await readModel(path, {
    onWarning: terminal.warn,
    onProgress(bytesRead, totalBytes) {
      if (performance.now() - shown < PROGRESS_PAUSE_MILLISECONDS) return;
      shown = performance.now();
      terminal.showLive(`c reading: ${describeProgress(bytesRead, totalBytes)}`);
    },
  });
  const seconds = ((performance.now() - began) / 1000).toFixed(3);
  const { sense, variables, binary, integer, continuous, rows, nonzeros } = model.summary();
  const kinds = `${binary} binary, ${integer} integer, ${continuous} continuous`;
  const size = `${counted(variables, "variable")} (${kinds}), ${counted(rows, "row")}, ${counted(nonzeros, "nonzero")}`;
  terminal.log(`read in ${seconds} s: ${size}, ${sense}`);
  return model;
}

/**
 * Reads the file now, so that a wrong path fails before a long model is read, and parses it once there is a model.
 * Solution files list only nonzeros: a variable left out is 0, or NaN where its bounds forbid 0.
 */
export function openSolution(path: string, terminal: Terminal): (model: Model) => Float64Array {
  const bytes = readBytes(path);
  return (model) => {
    const frozen = freeze(model);
    const { lower, upper } = frozen.problem;
    const values = parseSolution(bytes, frozen, { fileName: nameOfInput(path), onWarning: terminal.warn });
    return values.map((value, j) => (Number.isNaN(value) && lower[j] <= 0 && upper[j] >= 0 ? 0 : value));
  };
}
