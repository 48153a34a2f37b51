// Parameter files: one `name = value` a line. The `=` may be left out, as in the original's files.

import { decodeText, printable } from "../formats/text.js";
import { OptionError, ParseError } from "../model/errors.js";
import { FILE_PARAMETERS, type FileSettings, type Parameter, type Settings, SOLVER_PARAMETERS } from "./parameters.js";
import { foldName, nearestName, parseParameter } from "./parse-parameter.js";

const PARAMETERS: [string, Parameter][] = Object.entries({ ...SOLVER_PARAMETERS, ...FILE_PARAMETERS });
const COMMENT_OR_BLANK = /^([#;]|c(\s|$)|$)/i;
const ASSIGNMENT = /^([^\s=#;]*)\s*=?\s*(.*)$/s;
const QUOTED = /^(["'])(.*?)\1\s*([#;].*)?$/s;
const LONGEST_NAME_SHOWN = 60;

function findParameter(name: string): [string, Parameter] {
  const found = PARAMETERS.find(([, parameter]) => foldName(parameter.name) === foldName(name));
  if (found) return found;
  if (name === "") throw new OptionError("expected name = value");
  const shown = name.slice(0, LONGEST_NAME_SHOWN);
  const names = PARAMETERS.map(([, parameter]) => parameter.name);
  const nearest = nearestName(shown, names);
  throw new OptionError(`unknown parameter "${shown}"${nearest ? `; did you mean ${nearest}?` : ""}`);
}

function parseLine(line: string): [key: string, value: unknown] {
  const [, name, rest] = ASSIGNMENT.exec(line) ?? ["", "", ""];
  const [key, parameter] = findParameter(name);
  const text = QUOTED.exec(rest)?.[2] ?? rest.split(/[#;]/, 1)[0].trim();
  if (text === "" && parameter.type !== "path") throw new OptionError(`${parameter.name} has no value`);
  if (text !== "" && key === "paramSetFile") throw new OptionError("a .set file cannot load another .set file");
  return [key, parseParameter(parameter, text, parameter.name)];
}

/** The parameters that the file sets, by their option names. Of two lines for one parameter, the later wins. */
export function parseSetFile(source: string | Uint8Array, fileName: string): Partial<Settings & FileSettings> {
  const text = typeof source === "string" ? source : decodeText(source);
  const entries: [string, unknown][] = [];
  for (const [index, rawLine] of text.split(/\r\n|\r|\n/).entries()) {
    const line = rawLine.trim();
    if (COMMENT_OR_BLANK.test(line)) continue;
    try {
      entries.push(parseLine(line));
    } catch (error) {
      throw error instanceof OptionError ? new ParseError(fileName, index + 1, printable(error.message)) : error;
    }
  }
  return Object.fromEntries(entries);
}
