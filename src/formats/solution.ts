// Solution files: ours, and those of Gurobi, SCIP, CBC, HiGHS, CPLEX and MIPLIB.
import { ParseError } from "../model/errors.js";
import type { FrozenModel, Names } from "../model/frozen-model.js";
import { MAX_SOLUTION_BYTES, sizeInWords } from "./limits.js";
import { isGzip, unreadableReason } from "./signatures.js";
import { dialectOf, type Entry } from "./solution-dialects.js";
import { decodeText, joinLines, parseQuoted, printable, quoted, quoteExactly } from "./text.js";

export interface SolutionOptions {
  fileName?: string;
  onWarning?(message: string): void;
}

/** Lists the nonzeros. A name that would not read back as it stands is written as a JSON string. */
export function writeSolution(model: FrozenModel, values: Float64Array): string {
  const lines = ["Variable name  Variable value"];
  for (let j = 0; j < model.problem.variableCount; j++) {
    if (values[j] === 0) continue;
    const name = model.variableNames.nameAt(j);
    const isPlain = /^[^\s"]/.test(name) && !/\s$|\p{Cs}/u.test(name) && printable(name) === name;
    lines.push(`${isPlain ? name : quoteExactly(name)} ${values[j]}`);
  }
  return joinLines(lines);
}

/** The value of each variable, NaN where the file is silent. */
export function parseSolution(
  source: string | Uint8Array,
  model: FrozenModel,
  options: SolutionOptions = {},
): Float64Array {
  const fileName = printable(options.fileName ?? "solution");
  const lines = textOf(source, fileName).split(/\r\n?|\n/);
  const dialect = dialectOf(lines);
  const values = new Float64Array(model.problem.variableCount).fill(Number.NaN);
  const unknown = { count: 0, name: "", line: 0 };
  let known = 0;
  let sawHeader = false;
  for (let line = 1; line <= lines.length; line++) {
    const text = lines[line - 1].trim();
    const entry = text === "" ? "skip" : dialect.read(text, (name) => model.variableNames.indexOf(name) >= 0);
    if (entry === "end") break;
    if (entry === "no solution") throw new ParseError(fileName, line, "the file says that there is no solution");
    if (entry === "header") sawHeader = true;
    if (typeof entry === "string") continue;
    const j = indexOf(entry.name, model.variableNames);
    const value = numberIn(entry.value);
    if (!Number.isFinite(value)) {
      const isTitle = j < 0 && known + unknown.count === 0 && indexOf(text, model.variableNames) < 0;
      if (isTitle) continue;
      throw new ParseError(fileName, line, faultOf(entry, text, j));
    }
    if (j < 0) {
      if (unknown.count++ === 0) Object.assign(unknown, { name: entry.name, line });
      continue;
    }
    if (!Number.isNaN(values[j]) && values[j] !== value && !dialect.repeatsNames) {
      throw new ParseError(fileName, line, `${quoted(entry.name)} is given two values, ${values[j]} and ${value}`);
    }
    values[j] = value;
    known++;
  }
  if (unknown.count > 0) {
    const first = quoted(unknown.name);
    if (known === 0)
      throw new ParseError(fileName, unknown.line, `no name in the file, such as ${first}, is in the model`);
    const names = unknown.count === 1 ? `1 name, ${first}, is` : `${unknown.count} names, such as ${first}, are`;
    options.onWarning?.(`${fileName}:${unknown.line}: ${names} not in the model and ignored`);
  } else if (known === 0 && !sawHeader) {
    throw new ParseError(fileName, 1, 'this is not a solution file: it has no "name value" line');
  }
  return values;
}

function textOf(source: string | Uint8Array, fileName: string): string {
  if (typeof source === "string") return source;
  const reason = isGzip(source) ? "this is a gzip (.gz) file; unpack it first with gunzip" : unreadableReason(source);
  if (reason) throw new ParseError(fileName, undefined, reason);
  if (source.length <= MAX_SOLUTION_BYTES) return decodeText(source);
  throw new ParseError(fileName, undefined, `the file is over the limit of ${sizeInWords(MAX_SOLUTION_BYTES)}`);
}

function indexOf(name: string, names: Names): number {
  const unquoted = parseQuoted(name);
  const index = unquoted === undefined ? -1 : names.indexOf(unquoted);
  return index >= 0 ? index : names.indexOf(name);
}

function numberIn(text: string): number {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i.test(text) ? Number(text.replace(/d/i, "e")) + 0 : Number.NaN;
}

function faultOf(entry: Entry, text: string, variable: number): string {
  if (variable < 0 || entry.value === "") return `expected a name and a number, not ${quoted(text)}`;
  const hint = /\d,\d/.test(entry.value) ? "; use a decimal point and no thousands separator" : "";
  return `the value of ${quoted(entry.name)}, ${quoted(entry.value)}, is not a finite number${hint}`;
}

/** Solution files list only nonzeros: a variable left out is 0, or stays NaN where its bounds forbid 0. */
export function withSilentZeros(values: Float64Array, { problem }: FrozenModel): Float64Array {
  return values.map((value, j) => (Number.isNaN(value) && problem.lower[j] <= 0 && problem.upper[j] >= 0 ? 0 : value));
}
