// What the page and the read worker say to each other.
import type { ReadOptions } from "../formats/read-model.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { NameTable } from "../model/name-table.js";

export interface ReadRequest {
  /** A string is an absolute URL. */
  readonly source: Blob | Uint8Array | string;
  readonly fileName: string;
  readonly format: ReadOptions["format"];
}

/** A model whose name tables are reduced to their fields, since classes do not cross threads. */
type PlainModel = Omit<FrozenModel, "variableNames" | "rowNames"> & { variableNames: object; rowNames: object };

export type ReadReply =
  | { readonly kind: "warning"; readonly message: string }
  | { readonly kind: "progress"; readonly bytesRead: number; readonly totalBytes: number | undefined }
  | { readonly kind: "model"; readonly model: PlainModel }
  | { readonly kind: "refused"; readonly line: number | undefined; readonly reason: string };

export function toPlain(model: FrozenModel): PlainModel {
  if (!(model.variableNames instanceof NameTable && model.rowNames instanceof NameTable)) {
    throw new TypeError("only names held in a NameTable can be sent to the page");
  }
  return { ...model, variableNames: { ...model.variableNames }, rowNames: { ...model.rowNames } };
}

export function fromPlain(model: PlainModel): FrozenModel {
  const revive = (fields: object): NameTable => Object.assign(new NameTable(), fields);
  return { ...model, variableNames: revive(model.variableNames), rowNames: revive(model.rowNames) };
}
