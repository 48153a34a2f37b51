// Model files on Node: a path, standard input, bytes or a Blob, gzipped or not, read a chunk at a time.
import { type FileHandle, open } from "node:fs/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { MAX_TEXT_BYTES, sizeInWords } from "../formats/limits.js";
import { fileNameOf } from "../formats/model-reader.js";
import { isGzip, type ReadOptions, readModelStream } from "../formats/read-model.js";
import { OptionError, ParseError } from "../model/errors.js";
import type { FrozenModel } from "../model/frozen-model.js";

const CHUNK_BYTES = 1 << 18;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a model file",
  EACCES: "permission denied",
  Z_BUF_ERROR: "the gzip data ends too early: the file is truncated",
  Z_DATA_ERROR: "the gzip data is damaged",
};

type Source = string | URL | Uint8Array | Blob;
type Chunks = AsyncIterable<Uint8Array>;

/** A string is a path, and "-" is standard input. Progress counts the bytes as stored, before unzipping. */
export async function readModelFile(source: Source, options: ReadOptions = {}): Promise<FrozenModel> {
  const place = source instanceof URL ? pathOf(source) : source;
  const fileName = fileNameOf(options, defaultName(place));
  let file: FileHandle | undefined;
  try {
    let input: { chunks: Chunks; size: number | undefined };
    if (place === "-") input = { chunks: process.stdin, size: undefined };
    else if (typeof place === "string") {
      file = await open(place);
      const status = await file.stat();
      input = { chunks: fileChunks(file), size: status.isFile() ? status.size : undefined };
    } else input = { chunks: memoryChunks(place), size: place instanceof Uint8Array ? place.length : place.size };
    if ((input.size ?? 0) > MAX_TEXT_BYTES) {
      throw new ParseError(fileName, undefined, `the file is over the limit of ${sizeInWords(MAX_TEXT_BYTES)}`);
    }
    const stored = counted(input.chunks, (bytesRead) => options.onProgress?.(bytesRead, input.size));
    return await readModelStream(unzipped(stored), { ...options, fileName, onProgress: undefined });
  } catch (error) {
    const { code = "", errno, message } = (error ?? {}) as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    throw new ParseError(fileName, undefined, REASONS[code] ?? `cannot be read (${message.split(",")[0]})`);
  } finally {
    await file?.close();
  }
}

function pathOf(url: URL): string {
  if (url.protocol !== "file:") throw new OptionError(`only file: URLs are read on Node; download ${url.href} first`);
  return fileURLToPath(url);
}

function defaultName(source: Exclude<Source, URL>): string {
  if (typeof source === "string") return source === "-" ? "stdin" : source;
  if (source instanceof Uint8Array) return "model";
  if (source instanceof Blob) return (source as Partial<File>).name ?? "model";
  throw new OptionError("a model is read from a path, a file: URL, a Uint8Array or a Blob");
}

async function* fileChunks(file: FileHandle): Chunks {
  for (;;) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, null);
    if (bytesRead === 0) return;
    yield buffer.subarray(0, bytesRead);
  }
}

/** Lets the event loop run between chunks, as reading a file does. */
async function* memoryChunks(source: Uint8Array | Blob): Chunks {
  const size = source instanceof Uint8Array ? source.length : source.size;
  for (let at = 0; at < size; at += CHUNK_BYTES) {
    if (at > 0) await nextTurn();
    if (source instanceof Uint8Array) yield source.subarray(at, at + CHUNK_BYTES);
    else yield new Uint8Array(await source.slice(at, at + CHUNK_BYTES).arrayBuffer());
  }
}

async function* counted(chunks: Chunks, report: (bytesRead: number) => void): Chunks {
  let bytesRead = 0;
  for await (const chunk of chunks) {
    yield chunk;
    bytesRead += chunk.length;
    report(bytesRead);
  }
}

/** Gzip is told by its first two bytes, which a pipe may deliver one at a time. */
async function* unzipped(chunks: Chunks): Chunks {
  const iterator = chunks[Symbol.asyncIterator]();
  try {
    let head: Uint8Array = new Uint8Array(0);
    while (head.length < 2) {
      const next = await iterator.next();
      if (next.done) break;
      head = Buffer.concat([head, next.value]);
    }
    const all = (async function* (): Chunks {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    })();
    if (!isGzip(head)) return yield* all;
    // Loaded on demand: plain files need neither module.
    const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
    // A fault of the source reaches us through the unzipped stream, so the callback has nothing to do.
    yield* pipeline(all, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } finally {
    // Not awaited: a pipe that stays open and silent would hold back the error that stopped the reading.
    iterator.return?.().catch(() => {});
  }
}
