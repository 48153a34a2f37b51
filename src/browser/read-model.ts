import { show } from "../api/arguments.js";
import type { ReadOptions } from "../formats/read-model.js";
import { LocalMipError, OptionError, ParseError } from "../model/errors.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { fromPlain, type ReadReply, type ReadRequest } from "./read-messages.js";
import { WorkerLink } from "./worker-link.js";

export type ModelSource = string | URL | Uint8Array | Blob;

const UNNAMED = "model";

function locate(source: ModelSource): Pick<ReadRequest, "source" | "fileName"> {
  if (source instanceof Uint8Array) return { source, fileName: UNNAMED };
  if (source instanceof Blob) return { source, fileName: source instanceof File ? source.name : UNNAMED };
  if (typeof source !== "string" && !(source instanceof URL)) {
    throw new OptionError(`readModel takes a Blob, bytes or a URL, not ${show(source)}`);
  }
  if (String(source).includes("\n")) throw new OptionError("readModel takes a URL: use Model.parse for a model's text");
  try {
    // Resolved here, or it would be taken as relative to the worker's script.
    const url = new URL(source, globalThis.document?.baseURI ?? location.href);
    return { source: url.href, fileName: (url.pathname.startsWith("/") && url.pathname.split("/").at(-1)) || UNNAMED };
  } catch {
    throw new OptionError(`${show(source)} is not a URL`);
  }
}

export async function readInWorker(given: ModelSource, options: ReadOptions): Promise<FrozenModel> {
  const located = locate(given);
  const fileName = options.fileName ?? located.fileName;
  const worker = new WorkerLink<ReadReply, ReadRequest>(
    new Worker(new URL("./read-worker.js", import.meta.url), { type: "module" }),
  );
  return new Promise<FrozenModel>((resolve, reject) => {
    worker.onDeath((reason) => reject(new LocalMipError(`${fileName} could not be read: ${reason}`)));
    worker.onMessage((reply) => {
      try {
        if (reply.kind === "model") resolve(fromPlain(reply.model));
        else if (reply.kind === "refused") reject(new ParseError(fileName, reply.line, reply.reason));
        else if (reply.kind === "warning") options.onWarning?.(reply.message);
        else options.onProgress?.(reply.bytesRead, reply.totalBytes);
      } catch (error) {
        reject(error);
      }
    });
    worker.post({ source: located.source, fileName, format: options.format });
  }).finally(() => worker.terminate());
}
