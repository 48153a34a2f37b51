// CPLEX LP in the part of the format that HiGHS, CBC and GLPK all read. That part has no two-sided row and no
// constant in the objective, so these become two rows and a fixed variable, with notes that restore them.
// Logic has no such common part, and is written as CPLEX and Gurobi spell it.
import { type FrozenModel, inUserSense } from "../model/frozen-model.js";
import type { Logic } from "../model/logic.js";
import { orderedSetAt } from "../model/logic-builder.js";
import { isReserved } from "./lp/keywords.js";
import { constantNote, fillerNote, rangeNote } from "./notes.js";
import { formatNumber } from "./numbers.js";
import { joinLines } from "./text.js";
import { WrittenNames, writtenSetNames, writtenTitle } from "./written-names.js";

const LINE_WIDTH = 100;

/** HiGHS reads any name that starts with "inf" or "nan" as a number. */
const isSafe = (name: string): boolean =>
  /^[a-z_][\w!#$%&(),.?@{}~']*$/i.test(name) &&
  !/^(inf|nan|free$|s[12]$)/i.test(name) &&
  !isReserved(name) &&
  isBalanced(name);

function isBalanced(name: string): boolean {
  return name.split("(").length === name.split(")").length;
}

function term(value: number, name: string): string {
  return `${value < 0 ? "-" : "+"} ${formatNumber(Math.abs(value))} ${name}`;
}

/** Appends `words` after `opening`, in as many lines as they need. */
function wrap(lines: string[], opening: string, words: readonly string[]): void {
  let line = opening;
  for (const word of words) {
    if (line !== opening && line.length + word.length >= LINE_WIDTH) {
      lines.push(line);
      line = " ";
    }
    line += ` ${word}`;
  }
  lines.push(line);
}

export function writeLp(model: FrozenModel): string {
  const { problem } = model;
  const variables = new WrittenNames("variable", model.variableNames, problem.variableCount, isSafe);
  const rows = new WrittenNames("row", model.rowNames, problem.rowCount, isSafe);
  const { names } = variables;
  const { logic } = problem;
  const sets = writtenSetNames(problem, isSafe);
  const notes = variables.notes.concat(rows.notes, sets.notes);
  // Every variable is in the objective, zeros too, because a reader numbers them as they first appear.
  const costs = names.map((name, j) => term(inUserSense(model, problem.cost[j]), name));
  const bounds = names.flatMap((name, j) => boundLine(name, problem.lower[j], problem.upper[j]));
  const constant = problem.offset !== 0 || names.length === 0 ? variables.invent("constant") : undefined;
  if (constant !== undefined) {
    notes.push(constantNote(constant));
    costs.push(term(inUserSense(model, problem.offset), constant));
    bounds.push(` ${constant} = 1`);
  }
  const lines = [model.maximize ? "Maximize" : "Minimize"];
  wrap(lines, ` ${rows.invent("obj")}:`, costs);
  lines.push("Subject To");
  const { start, index, value } = problem.rows;
  rows.names.forEach((name, i) => {
    const terms: string[] = [];
    for (let k = start[i]; k < start[i + 1]; k++) terms.push(term(value[k], names[index[k]]));
    if (terms.length === 0) terms.push(term(0, names[0] ?? constant));
    const [side, upperSide] = sidesOf(problem.rowLower[i], problem.rowUpper[i]);
    const condition =
      logic && logic.indicator[i] >= 0 ? ` ${names[logic.indicator[i]]} = ${logic.activeValue[i]} ->` : "";
    wrap(lines, ` ${name}:${condition}`, terms.concat(side));
    if (upperSide === undefined) return;
    const upperName = rows.invent(`${name.slice(0, 80)}_upper`);
    notes.push(rangeNote(name, upperName));
    wrap(lines, ` ${upperName}:${condition}`, terms.concat(upperSide));
  });
  // GLPK needs a row, so a model with none gets one that always holds.
  if (problem.rowCount === 0) {
    const filler = rows.invent("none");
    notes.push(fillerNote(filler));
    lines.push(` ${filler}: ${term(0, names[0] ?? constant)} >= 0`);
  }
  const integers = names.filter((_, j) => problem.isInteger[j]);
  const ending = bounds.length > 0 ? ["Bounds"].concat(bounds) : [];
  if (integers.length > 0) {
    ending.push("Generals");
    wrap(ending, "", integers);
  }
  if (logic) appendSemisAndSets(ending, logic, names, sets.names);
  const title = writtenTitle(model.name);
  const comments = (title ? [` Problem name: ${title}`] : []).concat(notes).map((note) => `\\${note}`);
  return joinLines(comments.concat(lines, ending, "End"));
}

function appendSemisAndSets(lines: string[], { isSemi, sets }: Logic, names: string[], setNames: string[]): void {
  const semis = names.filter((_, j) => isSemi[j]);
  if (semis.length > 0) {
    lines.push("Semi-Continuous");
    wrap(lines, "", semis);
  }
  if (setNames.length > 0) lines.push("SOS");
  setNames.forEach((name, set) => {
    const { type, variables, weights } = orderedSetAt(sets, set);
    const members = variables.map((j, k) => `${names[j]}:${formatNumber(weights[k])}`);
    wrap(lines, ` ${name}: S${type}::`, members);
  });
}

function sidesOf(lower: number, upper: number): [string, string?] {
  const atLeast = `>= ${formatNumber(lower)}`;
  const atMost = `<= ${formatNumber(upper)}`;
  if (lower === upper) return [`= ${formatNumber(lower)}`];
  if (upper === Infinity) return [atLeast];
  return lower === -Infinity ? [atMost] : [atLeast, atMost];
}

function boundLine(name: string, lower: number, upper: number): string[] {
  if (lower === upper) return [` ${name} = ${formatNumber(lower)}`];
  if (upper !== Infinity)
    return [` ${lower === -Infinity ? "-inf" : formatNumber(lower)} <= ${name} <= ${formatNumber(upper)}`];
  if (lower === -Infinity) return [` ${name} free`];
  return lower === 0 ? [] : [` ${name} >= ${formatNumber(lower)}`];
}
