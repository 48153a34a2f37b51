// Python's opening message, and how it becomes the arguments of `solve`.
import { resolve } from "node:path";
import {
  type BuiltInNeighbor,
  type Callbacks,
  type Model,
  type Neighbor,
  OptionError,
  readModel,
  type Settings,
  type WarmStart,
} from "../index.js";
import { readSetFile } from "../node/set-file.js";
import { assertWritable } from "../node/write-file.js";
import { defaultNeighbors } from "../search/classic/hooks.js";
import { defaultsOf, FILE_PARAMETERS, type FileSettings, SOLVER_PARAMETERS } from "../solver/parameters.js";
import { checkParameter } from "../solver/parse-parameter.js";
import type { PythonCallbacks } from "./callbacks.js";
import type { Message } from "./channel.js";
import { buildModel, type ModelHeader } from "./model.js";

/** Its arrays are the warm start's values, then the model's arrays. */
export interface Request {
  /** In the order of the setters' calls: the later of two wins. */
  readonly settings: readonly (readonly [key: keyof (Settings & FileSettings), value: unknown])[];
  readonly model?: ModelHeader;
  readonly warmStart?: { readonly names: readonly string[] | null };
  readonly callbacks: Partial<Record<keyof Callbacks, number>>;
  readonly neighbors: readonly ("defaults" | BuiltInNeighbor | { readonly name: string; readonly id: number })[];
  readonly everyIncumbent: boolean;
}

type Warn = (message: string) => void;

/** Here these are the pipes to Python. */
const STANDARD_STREAM = /^(-|\/dev\/std(in|out)|\/dev\/fd\/[01])$/;

function checkFileSetting(key: keyof FileSettings, given: unknown): string | boolean {
  const value = checkParameter(FILE_PARAMETERS[key], given, key);
  if (!STANDARD_STREAM.test(String(value))) return value;
  throw new OptionError(`${key} must be a file: standard input and output cannot be used from Python`);
}

/** Checks the file settings, and leaves the others to `solve`. */
export function resolveSettings(request: Request): { files: FileSettings; settings: Partial<Settings> } {
  const given: Record<string, unknown> = defaultsOf(FILE_PARAMETERS);
  for (const [key, value] of request.settings) {
    given[key] = key === "target" ? (value ?? undefined) : value;
    if (key === "paramSetFile" && value !== "") Object.assign(given, readSetFile(`${checkFileSetting(key, value)}`));
  }
  const fileKeys = Object.keys(FILE_PARAMETERS) as (keyof FileSettings)[];
  const files = Object.fromEntries(fileKeys.map((key) => [key, checkFileSetting(key, given[key])])) as FileSettings;
  for (const key of fileKeys) delete given[key];
  if (files.solPath) {
    if (resolve(files.solPath) === resolve(files.modelFile)) throw new OptionError("solPath would overwrite the model");
    assertWritable(files.solPath);
  }
  return { files, settings: given };
}

export async function loadModel({ header, arrays }: Message<Request>, path: string, onWarning: Warn): Promise<Model> {
  if (header.model && path) throw new OptionError("there is both a built model and a model file: give only one");
  if (header.model) return buildModel(header.model, arrays.slice(1));
  if (path) return readModel(path, { onWarning });
  throw new OptionError("there is no model: call set_model_file, or give LocalMIP a ModelBuilder");
}

export function warmStartOf({ header, arrays: [values] }: Message<Request>): WarmStart | undefined {
  if (!header.warmStart) return undefined;
  const { names } = header.warmStart;
  return names ? new Map(names.map((name, k) => [name, values[k]])) : values;
}

export function neighborsOf({ neighbors }: Request, python: PythonCallbacks): Neighbor[] | undefined {
  if (neighbors.length === 0) return undefined;
  return neighbors.flatMap((neighbor): Neighbor[] => {
    // Names alone, so that the sizes come from this solve's settings.
    if (neighbor === "defaults") return defaultNeighbors(defaultsOf(SOLVER_PARAMETERS)).map(({ name }) => name);
    return ["id" in neighbor ? python.neighbor(neighbor.name, neighbor.id) : neighbor];
  });
}
