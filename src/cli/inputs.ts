import { type Model, readModel } from "../index.js";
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
