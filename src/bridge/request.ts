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
import { nearestInDomain } from "../model/problem.js";
import { readSetFile } from "../node/set-file.js";
import { assertWritable } from "../node/write-file.js";
import { defaultNeighbors } from "../search/classic/hooks.js";
import { defaultsOf, FILE_PARAMETERS, type FileSettings, SOLVER_PARAMETERS } from "../solver/parameters.js";
import { checkParameter } from "../solver/parse-parameter.js";
import type { PythonCallbacks } from "./callbacks.js";
import type { Message } from "./channel.js";
import { buildModel, type ModelHeader } from "./model.js";
import { buildStatedModel, type LoadedModel, type StatedHeader } from "./stated-model.js";

/** Its arrays are the warm start's values, then the model's arrays. */
export interface Request {
  /** In the order of the setters' calls: the later of two wins. */
  readonly settings: readonly (readonly [key: keyof (Settings & FileSettings), value: unknown])[];
  readonly model?: ModelHeader | StatedHeader;
  /** `isEarlier`: the values of a result, perhaps of this model before it was edited. */
  readonly warmStart?: { readonly names: readonly string[] | null; readonly isEarlier?: boolean };
  readonly callbacks: Partial<Record<keyof Callbacks, number>>;
  readonly neighbors: readonly ("defaults" | BuiltInNeighbor | { readonly name: string; readonly id: number })[];
  readonly everyIncumbent: boolean;
}

type Warn = (message: string) => void;

/** Here these are the pipes to Python. */
const STANDARD_STREAM = /^(-|\/dev\/std(in|out)|\/dev\/fd\/[01])$/;

export function checkFileSetting(key: keyof FileSettings, given: unknown): string | boolean {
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

export async function loadModel(
  { header, arrays }: Message<Request>,
  path: string,
  onWarning: Warn,
): Promise<LoadedModel> {
  if (header.model && path) throw new OptionError("there is both a built model and a model file: give only one");
  if (header.model && "statements" in header.model) return buildStatedModel(header.model, arrays.slice(1));
  if (header.model) return { model: buildModel(header.model, arrays.slice(1)), answers: [] };
  if (path) return { model: await readModel(path, { onWarning }), answers: [] };
  throw new OptionError("there is no model: call set_model_file, or give LocalMIP a ModelBuilder or a Model");
}

export function warmStartOf({ header, arrays: [values] }: Message<Request>, model: Model): WarmStart | undefined {
  if (!header.warmStart) return undefined;
  const { names, isEarlier } = header.warmStart;
  if (!names) return values;
  const byName = new Map(names.map((name, k) => [name, values[k]]));
  return isEarlier ? fitted(byName, model) : byName;
}

function fitted(earlier: ReadonlyMap<string, number>, model: Model): WarmStart {
  const { problem } = model.frozen();
  const start = Array.from({ length: model.source.variableCount }, (_, j) => {
    const value = earlier.get(model.variableName(j));
    return value === undefined ? undefined : nearestInDomain(problem, j, value);
  });
  if (earlier.size === 0 || start.some((value) => value !== undefined)) return start;
  throw new OptionError("the warm start comes from a model that shares no variable name with this one");
}

export function neighborsOf({ neighbors }: Request, python: PythonCallbacks): Neighbor[] | undefined {
  if (neighbors.length === 0) return undefined;
  return neighbors.flatMap((neighbor): Neighbor[] => {
    // Names alone, so that the sizes come from this solve's settings.
    if (neighbor === "defaults") return defaultNeighbors(defaultsOf(SOLVER_PARAMETERS)).map(({ name }) => name);
    return ["id" in neighbor ? python.neighbor(neighbor.name, neighbor.id) : neighbor];
  });
}
