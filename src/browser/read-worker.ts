// Fetches, unzips and parses one model. Sorting a large matrix is one long step, so it cannot be done on the page.
import { isGzip, readModelStream } from "../formats/read-model.js";
import { messageOf, ParseError } from "../model/errors.js";
import { portToPage } from "./port-to-page.js";
import { type ReadReply, type ReadRequest, toPlain } from "./read-messages.js";

type Chunk = Uint8Array<ArrayBuffer>;

const MILLISECONDS_BETWEEN_REPORTS = 50;
const GZIP_MAGIC_BYTES = 2;

const port = portToPage<ReadRequest, ReadReply>();

async function open(source: ReadRequest["source"]): Promise<{ stream: ReadableStream<Chunk>; size?: number }> {
  if (typeof source !== "string") {
    const blob = source instanceof Blob ? source : new Blob([source.slice()]);
    return { stream: blob.stream(), size: blob.size };
  }
  const response = await fetch(source);
  if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
  // With a content encoding, the length counts other bytes than those that arrive here.
  const length = response.headers.has("content-encoding") ? null : response.headers.get("content-length");
  return { stream: response.body ?? new Blob().stream(), size: length === null ? undefined : Number(length) };
}

/** Safari cannot iterate over a stream by itself. */
async function* chunksOf(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

async function* sourceChunks({ source, fileName }: ReadRequest): AsyncGenerator<Chunk> {
  try {
    const { stream, size } = await open(source);
    let bytesRead = 0;
    let lastReport = -Infinity;
    const report = (): void => {
      lastReport = performance.now();
      port.post({ kind: "progress", bytesRead, totalBytes: bytesRead <= (size ?? 0) ? size : undefined });
    };
    for await (const chunk of chunksOf(stream)) {
      bytesRead += chunk.length;
      if (bytesRead === size || performance.now() - lastReport >= MILLISECONDS_BETWEEN_REPORTS) report();
      yield chunk;
    }
  } catch (error) {
    throw new ParseError(fileName, undefined, `cannot be read (${messageOf(error)})`);
  }
}

async function* unzipped(chunks: AsyncGenerator<Chunk>, fileName: string): AsyncGenerator<Chunk> {
  let head = new Uint8Array(0);
  while (head.length < GZIP_MAGIC_BYTES) {
    const next = await chunks.next();
    if (next.done) break;
    const joined = new Uint8Array(head.length + next.value.length);
    joined.set(head);
    joined.set(next.value, head.length);
    head = joined;
  }
  if (!isGzip(head)) {
    yield head;
    return yield* chunks;
  }
  const zipped = new ReadableStream<BufferSource>({
    start: (controller) => controller.enqueue(head),
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  try {
    yield* chunksOf(zipped.pipeThrough(new DecompressionStream("gzip")));
  } catch (error) {
    if (error instanceof ParseError) throw error;
    throw new ParseError(fileName, undefined, `the gzip data is damaged or cut short (${messageOf(error)})`);
  }
}

port.onMessage(async (request) => {
  const { fileName, format } = request;
  const onWarning = (message: string): void => port.post({ kind: "warning", message });
  try {
    const model = await readModelStream(unzipped(sourceChunks(request), fileName), { fileName, format, onWarning });
    port.post({ kind: "model", model: toPlain(model) });
  } catch (error) {
    const { line, reason } = error instanceof ParseError ? error : { line: undefined, reason: messageOf(error) };
    port.post({ kind: "refused", line, reason });
  }
});
