// Checks of what plain JavaScript may pass where the types ask for something else.
import { quoted } from "../formats/text.js";
import { type LocalMipError, ModelError, OptionError } from "../model/errors.js";
import { nearestName } from "../solver/parse-parameter.js";

type ErrorClass = new (message: string) => LocalMipError;

export function show(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return "a promise (is an await missing?)";
  return Array.isArray(value) ? "an array" : "an object";
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** An object that is a bag of keys. The tag, unlike the prototype, is the same for one made in another realm. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === "[object Object]" && !isIterable(value);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

const textOf = (what: string | (() => string)): string => (typeof what === "string" ? what : what());

/** Throws unless `given` is an object with only known keys. `what` is a plural, such as "the solve options". */
export function checkKeys(
  given: unknown,
  known: readonly string[],
  what: string | (() => string),
  Fault: ErrorClass = ModelError,
): void {
  const key = unknownKey(given, known, what, Fault);
  if (key !== undefined) throw new Fault(`unknown key ${quoted(key)} in ${textOf(what)}${adviceOn(key, known)}`);
}

/** The first key of `given` that is not known. Throws unless `given` is an object. */
function unknownKey(
  given: unknown,
  known: readonly string[],
  what: string | (() => string),
  Fault: ErrorClass = ModelError,
): string | undefined {
  if (!isRecord(given)) throw new Fault(`${textOf(what)} must be an object, not ${show(given)}`);
  for (const key of Object.keys(given)) if (!known.includes(key)) return key;
  return undefined;
}

function adviceOn(key: string, known: readonly string[]): string {
  const nearest = nearestName(key, known);
  return nearest ? `; did you mean ${nearest}?` : known.length <= 12 ? `; use ${known.join(", ")}` : "";
}

/** Warns once of each unknown key, however many objects carry it. */
export class IgnoredKeys {
  private readonly seen = new Set<string>();

  constructor(
    private readonly known: readonly string[],
    private readonly warn: (message: string) => void,
    private readonly Fault: ErrorClass = ModelError,
  ) {}

  /** Throws unless `given` is an object. */
  check(given: unknown, what: string | (() => string)): void {
    const { known, seen } = this;
    if (unknownKey(given, known, what, this.Fault) === undefined) return;
    for (const key of Object.keys(given as object)) {
      if (known.includes(key) || seen.has(key)) continue;
      seen.add(key);
      this.warn(`unknown key ${quoted(key)} in ${textOf(what)} is ignored${adviceOn(key, known)}`);
    }
  }
}

export function notFinite(what: string, value: unknown): ModelError {
  return new ModelError(`${what} must be a finite number, not ${show(value)}`);
}

/** Puts the place before the message of a ModelError that `action` throws. */
export function within<Result>(place: string | (() => string), action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof ModelError ? new ModelError(`${textOf(place)}: ${error.message}`) : error;
  }
}

export function finite(what: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw notFinite(what, value);
}

export function positive(what: string, value: unknown): number {
  if (finite(what, value) > 0) return value as number;
  throw new ModelError(`${what} must be above 0, not ${value}`);
}

export function checkFunctions(options: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && typeof value !== "function") {
      throw new OptionError(`${name} must be a function, not ${show(value)}`);
    }
  }
}
