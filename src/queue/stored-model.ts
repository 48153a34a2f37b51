// A model's way into Redis and out again: stored once, compressed, under the hash of its bytes.
import type { FrozenModel, Names } from "../model/frozen-model.js";
import { NameTable } from "../model/name-table.js";
import { transpose } from "../model/problem.js";
import { decode, encode } from "./codec.js";
import { compress, expand, hashOf } from "./compression.js";
import { QueueError } from "./errors.js";
import type { Store } from "./store.js";

const MIB = 2 ** 20;

type Plain = Omit<FrozenModel, "variableNames" | "rowNames"> & { variableNames: string[]; rowNames: string[] };

const listOf = (names: Names, count: number): string[] => Array.from({ length: count }, (_, k) => names.nameAt(k));

function tableOf(names: readonly string[]): Names {
  const table = new NameTable();
  for (const name of names) table.intern(name);
  return table;
}

/** Every field travels, whatever it is, but for the matrix by row, which is made again from the columns. */
export async function packModel(model: FrozenModel, maxModelSize: number): Promise<{ hash: string; bytes: Buffer }> {
  const { problem } = model;
  const bytes = encode({
    ...model,
    problem: { ...problem, rows: undefined },
    variableNames: listOf(model.variableNames, problem.variableCount),
    rowNames: listOf(model.rowNames, problem.rowCount),
  });
  if (bytes.length <= maxModelSize * MIB) return { hash: await hashOf(bytes), bytes };
  const size = Number((bytes.length / MIB).toPrecision(3));
  throw new QueueError(`the model takes ${size} MiB, past the limit of ${maxModelSize} MiB (maxModelSize)`);
}

export async function storeModel(store: Store, hash: string, bytes: Buffer, seconds: number): Promise<void> {
  if (!(await store.keepModel(hash, seconds))) await store.putModel(hash, await compress(bytes), seconds);
}

export async function fetchModel(store: Store, hash: string, maxModelSize: number): Promise<FrozenModel> {
  const bytes = await expand(await store.getModel(hash), maxModelSize * MIB).catch((error) => {
    if (error.code !== "ERR_BUFFER_TOO_LARGE") return undefined;
    throw new QueueError(`the model is past the limit of ${maxModelSize} MiB (maxModelSize)`);
  });
  if (!bytes || (await hashOf(bytes)) !== hash) {
    await store.dropModel(hash);
    throw new QueueError("the model in Redis did not match its hash, and is dropped: submit the job again");
  }
  const plain = decode(bytes, SharedArrayBuffer) as Plain;
  const { problem } = plain;
  return {
    ...plain,
    problem: { ...problem, rows: transpose(problem.columns, problem.rowCount) },
    variableNames: tableOf(plain.variableNames),
    rowNames: tableOf(plain.rowNames),
  };
}
