import { OptionError } from "../model/errors.js";
import { type ClassicHooks, checkHooks, hasCallbacks } from "../search/classic/hooks.js";
import { defaultsOf, type Parameter, type Settings, SOLVER_PARAMETERS } from "../solver/parameters.js";
import { checkParameter } from "../solver/parse-parameter.js";
import type { Progress } from "../solver/run.js";
import { checkFunctions, checkKeys, show } from "./arguments.js";
import type { Incumbent } from "./solution.js";
import type { WarmStart } from "./warm-start.js";

/** The parameters in camelCase, and what only code can give. An option that is undefined has its default. */
export interface SolveOptions<UserData = unknown> extends Partial<Settings>, ClassicHooks<UserData> {
  /** Aborting ends the solve with the best found so far; it does not reject. */
  readonly signal?: AbortSignal;
  readonly warmStart?: WarmStart;
  /** Called with each new best solution. */
  readonly onIncumbent?: (incumbent: Incumbent) => void;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called with each of the result's `warnings` as it arises. */
  readonly onWarning?: (message: string) => void;
}

const DEFAULTS = /* @__PURE__ */ defaultsOf(SOLVER_PARAMETERS);
const SETTING_NAMES = Object.keys(SOLVER_PARAMETERS) as (keyof Settings)[];

const OPTION_NAMES: readonly (keyof SolveOptions)[] = [
  ...SETTING_NAMES,
  "signal",
  "warmStart",
  "onIncumbent",
  "onProgress",
  "onWarning",
  "callbacks",
  "neighbors",
  "userData",
];

/** Checks all options but the warm start, and fills in what is missing from `fallback`, then from the defaults. */
export function resolveOptions(
  options: SolveOptions,
  fallback: Partial<Settings> = {},
): { settings: Settings; hooks: ClassicHooks | undefined } {
  checkKeys(options, OPTION_NAMES, "the solve options", OptionError);
  const { signal, onIncumbent, onProgress, onWarning, callbacks, neighbors, userData, engine, threads } = options;
  checkFunctions({ onIncumbent, onProgress, onWarning });
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw new OptionError(`signal must be an AbortSignal, not ${show(signal)}`);
  }
  const settings: Record<string, unknown> = { ...DEFAULTS };
  for (const key of SETTING_NAMES) {
    const value = options[key] === undefined ? fallback[key] : options[key];
    if (value !== undefined) settings[key] = checkParameter<Parameter>(SOLVER_PARAMETERS[key], value, key);
  }
  const hooks = { callbacks, neighbors, userData };
  checkHooks(hooks);
  if (hasCallbacks(hooks)) {
    if (engine !== undefined && engine !== "classic") {
      throw new OptionError(`callbacks and custom neighbors need the classic engine, not engine "${engine}"`);
    }
    if (threads !== undefined && threads > 1) {
      throw new OptionError(
        `callbacks and custom neighbors run on the calling thread, so threads cannot be ${threads}`,
      );
    }
    settings.engine = "classic";
  }
  return { settings: settings as Settings, hooks: hasCallbacks(hooks) || neighbors ? hooks : undefined };
}

function frozenCopy<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return Object.freeze([...value]) as Value;
  return Object.freeze(
    Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, frozenCopy(inner)])),
  ) as Value;
}

/** Each parameter's name, flag, type, range, default and help, by option name: for forms and tools. */
export const parameters: Readonly<typeof SOLVER_PARAMETERS> = /* @__PURE__ */ frozenCopy(SOLVER_PARAMETERS);
