// What the page and the read worker say to each other.
import type { ReadOptions } from "../formats/read-model.js";
import type { FrozenModel, Names } from "../model/frozen-model.js";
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

function tableFields(names: Names, count: number): object {
  if (names instanceof NameTable) return { ...names };
  const table = new NameTable();
  for (let index = 0; index < count; index++) table.intern(names.nameAt(index));
  return { ...table };
}

export function toPlain(model: FrozenModel): PlainModel {
  const variableNames = tableFields(model.variableNames, model.problem.variableCount);
  return { ...model, variableNames, rowNames: tableFields(model.rowNames, model.problem.rowCount) };
}

export function fromPlain(model: PlainModel): FrozenModel {
  const revive = (fields: object): NameTable => Object.assign(new NameTable(), fields);
  return { ...model, variableNames: revive(model.variableNames), rowNames: revive(model.rowNames) };
}
