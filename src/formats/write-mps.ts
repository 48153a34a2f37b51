// Free MPS, with its fields in the fixed columns where they fit. It leaves no default on which solvers disagree.
import { ModelError } from "../model/errors.js";
import { type FrozenModel, inUserSense } from "../model/frozen-model.js";
import type { Logic } from "../model/logic.js";
import type { Problem } from "../model/problem.js";
import { formatNumber } from "./numbers.js";
import { joinLines, quoted } from "./text.js";
import { WrittenNames, writtenSetNames, writtenTitle } from "./written-names.js";

/** Readers take these for a section or a set, wherever they stand. */
const RESERVED =
  /^(name|objsense?|objname|rows|columns|rhs|ranges|rng|bounds|bnd|endata|marker|sos|sets|refrow|indicators|quadobj|q(c?matrix|section)|csection|delayedrows|modelcuts|usercuts|lazycons|gencons|pwl(obj|nam|con))$/i;

const isSafe = (name: string): boolean =>
  /^[^\s\p{C}$*'"][^\s\p{C}]*$/u.test(name) && !/^[+-]$/.test(name) && !RESERVED.test(name);

function record(type: string, first: string, second: string, value?: number): string {
  const start = ` ${type.padEnd(2)} ${first.padEnd(8)}  `;
  return value === undefined ? start + second : `${start}${second.padEnd(8)}  ${formatNumber(value)}`;
}

interface RowForm {
  readonly type: "E" | "L" | "G";
  readonly rhs: number;
  readonly range?: number;
}

/** A free row is written as `<= infinity`, since readers drop N rows. */
function rowForm(lower: number, upper: number): RowForm {
  if (lower === upper) return { type: "E", rhs: lower };
  if (lower === -Infinity) return { type: "L", rhs: upper };
  if (upper === Infinity) return { type: "G", rhs: lower };
  // The far side is the near side plus the range, so rounding harms least when the near side is the smaller one.
  const fromLower = Math.abs(lower) <= Math.abs(upper);
  const width = upper - lower;
  const isExact = (range: number): boolean => (fromLower ? lower + range === upper : upper - range === lower);
  const range = [width, width * (1 + Number.EPSILON), width * (1 - Number.EPSILON / 2)].find(isExact) ?? width;
  return fromLower ? { type: "G", rhs: lower, range } : { type: "L", rhs: upper, range };
}

export function writeMps(model: FrozenModel): string {
  const { problem } = model;
  const columns = new WrittenNames("variable", model.variableNames, problem.variableCount, isSafe);
  const rows = new WrittenNames("row", model.rowNames, problem.rowCount, isSafe);
  const objective = rows.invent("obj");
  const sets = writtenSetNames(problem, (name) => isSafe(name) && !/^s[12]$/i.test(name));
  const lines = [...columns.notes, ...rows.notes, ...sets.notes].map((note) => `*${note}`);
  // Without FREE, CBC reads short names by their columns.
  lines.push(`NAME          ${writtenTitle(model.name) || "model"} FREE`);
  if (model.maximize) lines.push("OBJSENSE", "    MAX");
  lines.push("ROWS", ` N  ${objective}`);
  const rhs = problem.offset === 0 ? [] : [record("", "RHS", objective, -inUserSense(model, problem.offset))];
  const ranges: string[] = [];
  rows.names.forEach((name, i) => {
    if (problem.rowLower[i] > problem.rowUpper[i]) {
      throw new ModelError(`MPS cannot hold row ${quoted(model.rowNames.nameAt(i))}, whose sides cross; write LP`);
    }
    const form = rowForm(problem.rowLower[i], problem.rowUpper[i]);
    lines.push(` ${form.type}  ${name}`);
    if (form.rhs !== 0) rhs.push(record("", "RHS", name, form.rhs));
    if (form.range !== undefined) ranges.push(record("", "RNG", name, form.range));
  });
  const bounds = columns.names.flatMap((name, j) => boundRecords(name, problem, j));
  return joinLines(
    lines.concat(
      "COLUMNS",
      columnRecords(model, columns.names, rows.names, objective),
      "RHS",
      rhs,
      ranges.length > 0 ? "RANGES" : [],
      ranges,
      bounds.length > 0 ? "BOUNDS" : [],
      bounds,
      problem.logic ? logicRecords(problem.logic, columns.names, rows.names, sets.names) : [],
      "ENDATA",
    ),
  );
}

function columnRecords(model: FrozenModel, names: string[], rowNames: string[], objective: string): string[] {
  const { cost, isInteger, columns } = model.problem;
  const marker = (kind: string): string => `    MARKER    'MARKER'                 '${kind}'`;
  const lines: string[] = [];
  names.forEach((name, j) => {
    const [start, end] = [columns.start[j], columns.start[j + 1]];
    if (isInteger[j] && !isInteger[j - 1]) lines.push(marker("INTORG"));
    if (cost[j] !== 0 || start === end) lines.push(record("", name, objective, inUserSense(model, cost[j])));
    for (let k = start; k < end; k++) lines.push(record("", name, rowNames[columns.index[k]], columns.value[k]));
    if (isInteger[j] && !isInteger[j + 1]) lines.push(marker("INTEND"));
  });
  return lines;
}

function logicRecords(logic: Logic, names: string[], rowNames: string[], setNames: string[]): string[] {
  const { type, start, variable, weight } = logic.sets;
  const lines = setNames.length > 0 ? ["SOS"] : [];
  setNames.forEach((name, set) => {
    lines.push(` S${type[set]} ${name}`);
    for (let k = start[set]; k < start[set + 1]; k++)
      lines.push(record("", names[variable[k]], formatNumber(weight[k])));
  });
  if (logic.indicator.some((j) => j >= 0)) lines.push("INDICATORS");
  logic.indicator.forEach((j, row) => {
    if (j >= 0) lines.push(record("IF", rowNames[row], names[j], logic.activeValue[row]));
  });
  return lines;
}

function boundRecords(name: string, problem: Problem, j: number): string[] {
  const [lower, upper] = [problem.lower[j], problem.upper[j]];
  const bound = (type: string, value?: number): string => record(type, "BND", name, value);
  if (problem.logic?.isSemi[j]) return [lower === -Infinity ? bound("MI") : bound("LO", lower), bound("SC", upper)];
  if (lower === upper) return [bound("FX", lower)];
  if (lower === -Infinity && upper === Infinity) return [bound("FR")];
  const records: string[] = [];
  if (lower === -Infinity) records.push(bound("MI"));
  else if (lower !== 0 || upper < 0) records.push(bound("LO", lower));
  if (upper !== Infinity) records.push(bound("UP", upper));
  else if (problem.isInteger[j]) records.push(bound("PL"));
  return records;
}
