// Some things have no spelling that every solver reads: odd names, and in LP a two-sided row or a constant.
// The writers use a plain equivalent and describe it in a comment, from which our reader restores the model:
//   local-mip: variable NAME "real name"     a long name goes on over several notes
//   local-mip: row NAME "real name"
//   local-mip: set NAME "real name"
//   local-mip: range NAME UPPER              row UPPER is the upper side of row NAME
//   local-mip: constant NAME                 variable NAME, fixed at 1, carries the objective's constant
//   local-mip: filler NAME                   row NAME is empty and stands in for no rows at all
// A note that no longer fits the file, as after an edit, is ignored. No note changes what the model means.
import type { FrozenModel, Names } from "../model/frozen-model.js";
import { NameTable } from "../model/name-table.js";
import type { Problem } from "../model/problem.js";
import { ProblemBuilder } from "../model/problem-builder.js";
import { parseQuoted, quoteExactly } from "./text.js";

const NOTE = /^ local-mip: (variable|row|set|range|constant|filler) (\S+)(?: (.*\S))?\s*$/;
/** Escaped, this many characters still fit the line buffer of CBC. */
const NAME_PIECE = 60;

export type NameKind = "variable" | "row" | "set";

export function nameNotes(kind: NameKind, written: string, real: string): string[] {
  const notes: string[] = [];
  for (let at = 0; at === 0 || at < real.length; at += NAME_PIECE) {
    notes.push(` local-mip: ${kind} ${written} ${quoteExactly(real.slice(at, at + NAME_PIECE))}`);
  }
  return notes;
}

export const rangeNote = (row: string, upperSide: string): string => ` local-mip: range ${row} ${upperSide}`;
export const constantNote = (variable: string): string => ` local-mip: constant ${variable}`;
export const fillerNote = (row: string): string => ` local-mip: filler ${row}`;

export class Notes {
  private readonly realNames: Record<NameKind, Map<string, string>> = {
    variable: new Map(),
    row: new Map(),
    set: new Map(),
  };
  private readonly ranges = new Map<string, string>();
  private constant: string | undefined;
  private filler: string | undefined;

  /** Takes a comment without its opening character. */
  read(comment: string): void {
    const [, kind, name, rest = ""] = NOTE.exec(comment) ?? [];
    if (kind === "constant") this.constant = name;
    else if (kind === "filler") this.filler = name;
    else if (kind === "range") this.ranges.set(name, rest);
    else if (kind === "variable" || kind === "row" || kind === "set") {
      const piece = parseQuoted(rest);
      if (piece !== undefined) this.realNames[kind].set(name, (this.realNames[kind].get(name) ?? "") + piece);
    }
  }

  restore(written: FrozenModel): FrozenModel {
    const model = fold(written, this.extraRows(written), this.constantVariable(written));
    return {
      ...model,
      problem: withSetsRenamed(model.problem, this.realNames.set),
      variableNames: renamed(model.variableNames, this.realNames.variable),
      rowNames: renamed(model.rowNames, this.realNames.row),
    };
  }

  /** The filler, or the rows that only add an upper side to the row before them. */
  private extraRows({ problem, rowNames }: FrozenModel): Set<number> {
    const sides = new Set<number>();
    const isFiller = this.filler !== undefined && rowNames.indexOf(this.filler) === 0 && problem.rows.start[1] === 0;
    if (isFiller && problem.rowLower[0] <= 0 && problem.rowUpper[0] >= 0) return sides.add(0);
    for (const [name, upperName] of this.ranges) {
      const row = rowNames.indexOf(name);
      if (row < 0 || rowNames.indexOf(upperName) !== row + 1) continue;
      const oneSided = problem.rowUpper[row] === Infinity && problem.rowLower[row + 1] === -Infinity;
      if (oneSided && sameTermsAsNext(problem, row) && sameIndicatorAsNext(problem, row)) sides.add(row + 1);
    }
    return sides;
  }

  private constantVariable({ problem, variableNames }: FrozenModel): number {
    const j = this.constant === undefined ? -1 : variableNames.indexOf(this.constant);
    const { lower, upper, columns, logic } = problem;
    if (logic && (logic.isSemi[j] || logic.indicator.includes(j) || logic.sets.variable.includes(j))) return -1;
    return j >= 0 && lower[j] === 1 && upper[j] === 1 && columns.start[j] === columns.start[j + 1] ? j : -1;
  }
}

function sameTermsAsNext({ rows: { start, index, value } }: Problem, row: number): boolean {
  const length = start[row + 1] - start[row];
  if (start[row + 2] - start[row + 1] !== length) return false;
  for (let k = start[row]; k < start[row + 1]; k++) {
    if (index[k] !== index[k + length] || value[k] !== value[k + length]) return false;
  }
  return true;
}

function sameIndicatorAsNext({ logic }: Problem, row: number): boolean {
  return !logic || [logic.indicator, logic.activeValue].every((byRow) => byRow[row] === byRow[row + 1]);
}

function withSetsRenamed(problem: Problem, realNames: Map<string, string>): Problem {
  const { logic } = problem;
  if (!logic || realNames.size === 0) return problem;
  const name = logic.sets.name.map((written) => realNames.get(written) ?? written);
  return { ...problem, logic: { ...logic, sets: { ...logic.sets, name } } };
}

/** The model without the given rows and variable (-1 for none), whose meaning moves to where it came from. */
function fold(model: FrozenModel, extraRows: Set<number>, constant: number): FrozenModel {
  if (extraRows.size === 0 && constant < 0) return model;
  const { problem } = model;
  const builder = new ProblemBuilder();
  const variableNames = new NameTable();
  const rowNames = new NameTable();
  builder.offset = problem.offset + (constant < 0 ? 0 : problem.cost[constant]);
  for (let j = 0; j < problem.variableCount; j++) {
    if (j === constant) continue;
    builder.addVariable(problem.lower[j], problem.upper[j], problem.cost[j], problem.isInteger[j] === 1);
    variableNames.intern(model.variableNames.nameAt(j));
  }
  const { start, index, value } = problem.rows;
  const variableFor = (j: number): number => (constant >= 0 && j > constant ? j - 1 : j);
  const rowFor = new Int32Array(problem.rowCount).fill(-1);
  for (let i = 0; i < problem.rowCount; i++) {
    if (extraRows.has(i)) continue;
    const row = builder.addRow(problem.rowLower[i], problem.rowUpper[extraRows.has(i + 1) ? i + 1 : i]);
    rowNames.intern(model.rowNames.nameAt(i));
    rowFor[i] = row;
    for (let k = start[i]; k < start[i + 1]; k++) builder.addEntry(row, variableFor(index[k]), value[k]);
  }
  builder.logic.copyFrom(problem.logic, (row) => rowFor[row], variableFor);
  return { ...model, problem: builder.build(), variableNames, rowNames };
}

/** The written names still find their variables, as other solvers' solution files use them. */
function renamed(written: Names, realNames: Map<string, string>): Names {
  const nameOf = new Map<number, string>();
  const indexOf = new Map<string, number>();
  for (const [name, real] of realNames) {
    const index = written.indexOf(name);
    if (index < 0 || written.indexOf(real) >= 0 || indexOf.has(real)) continue;
    nameOf.set(index, real);
    indexOf.set(real, index);
  }
  if (nameOf.size === 0) return written;
  return {
    nameAt: (index) => nameOf.get(index) ?? written.nameAt(index),
    indexOf: (name) => indexOf.get(name) ?? written.indexOf(name),
  };
}
