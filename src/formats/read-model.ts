import { encodeUtf8 } from "../model/encoding.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { ModelReader, type ReadOptions } from "./model-reader.js";

export type { ReadOptions } from "./model-reader.js";
export { isGzip } from "./signatures.js";

/** Reads MPS or LP that is already in memory. */
export function parseModel(source: string | Uint8Array, options: ReadOptions = {}): FrozenModel {
  const bytes = typeof source === "string" ? encodeUtf8(source) : source;
  const reader = new ModelReader(options);
  reader.push(bytes);
  options.onProgress?.(bytes.length, bytes.length);
  return reader.finish();
}

/** Reads MPS or LP as it arrives. No chunk is kept, so the source may reuse its buffer. */
export async function readModelStream(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions = {},
): Promise<FrozenModel> {
  const reader = new ModelReader(options);
  let bytesRead = 0;
  for await (const chunk of chunks) {
    reader.push(chunk);
    bytesRead += chunk.length;
    options.onProgress?.(bytesRead, undefined);
  }
  return reader.finish();
}
