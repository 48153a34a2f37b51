// A model's way into Redis and out again: stored once, compressed, under the hash of its bytes.
import { type BuiltData, type BuiltModel, withMethods } from "../api/built-model.js";
import type { Names } from "../model/frozen-model.js";
import { sharedTranspose } from "../model/problem.js";
import { decode, encode } from "./codec.js";
import { compress, expand, hashOf } from "./compression.js";
import { QueueError } from "./errors.js";
import type { Store } from "./store.js";

const MIB = 2 ** 20;

interface Plain extends Omit<BuiltData, "variableNames" | "rowNames" | "removedRows" | "rowOrigins"> {
  readonly variableNames: string[];
  readonly rowNames: string[];
  readonly removedRows: number[];
  /** The names of the helpers. Many rows share each, and a call's inputs would be repeated for every one. */
  readonly rules: string[];
}

const listOf = (names: Names, count: number): string[] => Array.from({ length: count }, (_, k) => names.nameAt(k));

/** Only the user's own names can be looked up: those that helpers make need not be unique. */
function namesOf(list: readonly string[], ownCount: number): Names {
  let indices: Map<string, number> | undefined;
  return {
    nameAt: (index) => list[index],
    indexOf(name) {
      indices ??= new Map(list.slice(0, ownCount).map((own, index) => [own, index]));
      return indices.get(name) ?? -1;
    },
  };
}

/** The matrix by row stays behind, and is made again from the columns. */
export async function packModel(model: BuiltModel, maxModelSize: number): Promise<{ hash: string; bytes: Buffer }> {
  const { complete: _, ruleOfRow, rowOrigins, ...data } = model;
  const { problem, ownRowCount } = data;
  const bytes = encode({
    ...data,
    removedRows: [...data.removedRows],
    rules: rowOrigins.map((_, k) => ruleOfRow(ownRowCount + k)),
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

export async function fetchModel(store: Store, hash: string, maxModelSize: number): Promise<BuiltModel> {
  const bytes = await expand(await store.getModel(hash), maxModelSize * MIB).catch((error) => {
    if (error.code !== "ERR_BUFFER_TOO_LARGE") return undefined;
    throw new QueueError(`the model is past the limit of ${maxModelSize} MiB (maxModelSize)`);
  });
  if (!bytes || (await hashOf(bytes)) !== hash) {
    await store.dropModel(hash);
    throw new QueueError("the model in Redis did not match its hash, and is dropped: submit the job again");
  }
  const { rules, ...plain } = decode(bytes, SharedArrayBuffer) as Plain;
  const { problem } = plain;
  return withMethods({
    ...plain,
    removedRows: new Set(plain.removedRows),
    rowOrigins: rules.map((name) => ({ name })),
    problem: { ...problem, rows: sharedTranspose(problem.columns, problem.rowCount) },
    variableNames: namesOf(plain.variableNames, plain.ownVariableCount),
    rowNames: namesOf(plain.rowNames, plain.ownRowCount),
  });
}
