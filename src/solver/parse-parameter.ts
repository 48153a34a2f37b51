// Checks a parameter's value, whether it comes from code or from text.
import { distance } from "fastest-levenshtein";
import { OptionError } from "../model/errors.js";
import type { Parameter } from "./parameters.js";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEANS = new Map([
  ["0", false],
  ["1", true],
  ["false", false],
  ["true", true],
]);

/** What a parameter accepts, worded to follow "must be". */
export function describeRange(parameter: Parameter): string {
  switch (parameter.type) {
    case "boolean":
      return "true or false";
    case "choice":
      return `one of ${parameter.choices.join(", ")}`;
    case "path":
      return "a path";
    default:
      if (parameter.min === -Infinity && parameter.max === Infinity) return "a finite number";
      return `${parameter.type === "integer" ? "an integer" : "a number"} in [${parameter.min}, ${parameter.max}]`;
  }
}

function accepts(parameter: Parameter, value: unknown): boolean {
  switch (parameter.type) {
    case "boolean":
      return typeof value === "boolean";
    case "choice":
      return typeof value === "string" && parameter.choices.includes(value);
    case "path":
      return typeof value === "string";
    default:
      if (value === undefined) return parameter.default === undefined;
      if (typeof value !== "number" || !Number.isFinite(value)) return false;
      if (parameter.type === "integer" && !Number.isInteger(value)) return false;
      return value >= parameter.min && value <= parameter.max;
  }
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

/** Returns `value` if the parameter accepts it. `label` is the parameter as the user spelled it. */
export function checkParameter<P extends Parameter>(parameter: P, value: unknown, label: string): P["default"] {
  if (accepts(parameter, value)) return value as P["default"];
  throw new OptionError(`${label} must be ${describeRange(parameter)}, not ${show(value)}`);
}

function convert(parameter: Parameter, text: string): unknown {
  const word = text.trim().toLowerCase();
  switch (parameter.type) {
    case "boolean":
      return BOOLEANS.get(word) ?? text;
    case "choice":
      return word.replaceAll("-", "_");
    case "path":
      return text;
    default:
      return DECIMAL.test(word) ? Number(word) : text;
  }
}

/** Reads a value as typed in a flag or a .set file: any letter case, booleans as 0, 1, true or false. */
export function parseParameter<P extends Parameter>(parameter: P, text: string, label: string): P["default"] {
  const value = convert(parameter, text);
  if (accepts(parameter, value)) return value as P["default"];
  const range = parameter.type === "boolean" ? "0, 1, true or false" : describeRange(parameter);
  throw new OptionError(`${label} must be ${range}, not ${show(text)}`);
}

/** Makes `time_limit`, `time-limit` and `timeLimit` equal. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, "");
}

/** The known name that `name` most likely misspells or abbreviates, if any is close. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const typed = foldName(name);
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 2)) + 1;
  for (const candidate of known) {
    const folded = foldName(candidate);
    const edits = distance(typed, folded);
    // A part of a name, such as "seed", ranks behind a slip of one letter and ahead of a slip of two.
    const cost = typed.length >= 3 && folded.includes(typed) ? Math.min(edits, 1.5) : edits;
    if (cost < least) [nearest, least] = [candidate, cost];
  }
  return nearest;
}
