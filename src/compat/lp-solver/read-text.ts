// The text that javascript-lp-solver's ReformatLP reads: a cousin of lp_solve's format, in which a line ends a
// statement and terms need no sign between them.
import { show } from "../../api/arguments.js";
import type { LpSolverModel } from "../../api/json-types.js";
import { ParseError } from "../../index.js";

type Sides = Partial<Record<"min" | "max" | "equal", number>>;
type Fault = (cause: string) => Error;

interface Sum {
  readonly terms: Map<string, number>;
  constant: number;
}

const OBJECTIVE = "_obj";
const LABEL = /^([^:<>=]*):(.*)$/s;
const SENSE = /^(max|min)(imi[sz]e)?$/i;
const RELATION = /([<>]=?|=[<>]?)/;
const TERM = /\s*((?:[+-]\s*)*)((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)?\s*(\*\s*)?([\p{L}_][^\s+*,:-]*)?/iuy;
const LISTS = [
  ["ints", /^int(?:egers?)?\s+([^<>=]*)$/i],
  ["binaries", /^bin(?:ary|aries)?\s+([^<>=]*)$/i],
  ["unrestricted", /^(?:unrestricted|free)\s+([^<>=]*)$/i],
] as const;

function readSum(text: string, fault: Fault): Sum {
  const sum: Sum = { terms: new Map(), constant: 0 };
  const end = text.trimEnd().length;
  for (let at = 0; at < end; at = TERM.lastIndex) {
    TERM.lastIndex = at;
    const [, signs, number, times, name] = TERM.exec(text) as (string | undefined)[];
    const value = Number(number ?? 1) * (-1) ** ((signs ?? "").split("-").length - 1);
    const isTerm = times ? number && name : number || name;
    if (!isTerm || !Number.isFinite(value)) throw fault(`expected a term, not ${show(text.slice(at).trim())}`);
    if (name) sum.terms.set(name, (sum.terms.get(name) ?? 0) + value);
    else sum.constant += value;
  }
  return sum;
}

function sideFor(relation: string, isMirrored = false): keyof Sides {
  if (relation === "=") return "equal";
  return relation.includes("<") !== isMirrored ? "max" : "min";
}

/** `left relation right`, or a range with a number at each end. */
function readConstraint(text: string, fault: Fault): { terms: Sum["terms"]; sides: Sides } {
  const pieces = text.split(RELATION);
  if (pieces.length === 1) throw fault(`expected an objective, a constraint or a list of variables, not ${show(text)}`);
  if (pieces[pieces.length - 1].trim() === "") throw fault(`nothing follows ${show(pieces[pieces.length - 2])}`);
  const [left, right, last] = pieces.filter((_, k) => k % 2 === 0).map((piece) => readSum(piece, fault));
  if (pieces.length > 3) {
    const [first, second] = [sideFor(pieces[1], true), sideFor(pieces[3])];
    const isRange = pieces.length === 5 && left.terms.size + last.terms.size === 0;
    if (!isRange || [first, second].sort().join() !== "max,min") throw fault("a range must read like 1 <= x + y <= 5");
    const sides = { [first]: left.constant - right.constant, [second]: last.constant - right.constant };
    return { terms: right.terms, sides };
  }
  for (const [name, value] of right.terms) left.terms.set(name, (left.terms.get(name) ?? 0) - value);
  return { terms: left.terms, sides: { [sideFor(pieces[1])]: right.constant - left.constant } };
}

function withoutComments(lines: readonly string[]): string[] {
  const blanked = (comment: string): string => comment.replace(/[^\n]/g, " ");
  return lines
    .join("\n")
    .replace(/\/\*[\s\S]*?\*\/|(?:^|\s)\/\/.*/g, blanked)
    .split("\n");
}

/** A constraint is named after its line, counted from 0, as in the original. */
export function readText(lines: readonly string[]): LpSolverModel {
  let opType: "max" | "min" | undefined;
  const constraints = new Map<string, Sides>();
  const variables = new Map<string, Record<string, number>>();
  const lists = new Map<string, Map<string, number>>();
  const addTerms = (attribute: string, terms: Sum["terms"]): void => {
    for (const [name, value] of terms) {
      const attributes = variables.get(name) ?? {};
      attributes[attribute] = value;
      variables.set(name, attributes);
    }
  };

  const read = (statement: string, name: string, fault: Fault): void => {
    for (const [key, pattern] of LISTS) {
      const listed = pattern.exec(statement)?.[1].match(/[^\s,]+/g);
      if (!listed) continue;
      const list = lists.get(key) ?? new Map<string, number>();
      for (const variable of listed) list.set(variable, 1);
      lists.set(key, list);
      return;
    }
    const [, label, body] = LABEL.exec(statement) ?? [statement, "", statement];
    const sense = SENSE.exec(label.trim())?.[1].toLowerCase();
    if (!sense) {
      const { terms, sides } = readConstraint(body, fault);
      constraints.set(name, sides);
      addTerms(name, terms);
      return;
    }
    if (opType) throw fault("this is a second objective");
    const { terms, constant } = readSum(body, fault);
    if (constant !== 0) throw fault(`a JSON model has no place for the objective's constant ${constant}`);
    opType = sense as "max" | "min";
    addTerms(OBJECTIVE, terms);
  };

  withoutComments(lines).forEach((line, k) => {
    const statements = line.split(";").filter((statement) => /[\p{L}\p{N}]/u.test(statement));
    const fault: Fault = (cause) => new ParseError("ReformatLP", k + 1, cause);
    for (const [n, statement] of statements.entries()) read(statement.trim(), n ? `__${k}_${n}` : `__${k}`, fault);
  });
  return {
    opType: opType ?? "min",
    optimize: OBJECTIVE,
    constraints: Object.fromEntries(constraints),
    variables: Object.fromEntries(variables),
    ...Object.fromEntries([...lists].map(([key, list]) => [key, Object.fromEntries(list)])),
  };
}
