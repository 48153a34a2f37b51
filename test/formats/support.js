import { readFileSync } from "node:fs";
import fc from "fast-check";
import { parseModel } from "../../src/formats/read-model.ts";
import { orderedSetAt } from "../../src/model/logic-builder.ts";
import { NameTable } from "../../src/model/name-table.ts";
import { ProblemBuilder } from "../../src/model/problem-builder.ts";

export const formUrl = (file) => new URL(`../forms/${file}`, import.meta.url);
export const formBytes = (file) => readFileSync(formUrl(file));

function listed(folder) {
  const lines = formBytes(`${folder}expected.tsv`).toString().trim().split("\n").slice(1);
  return lines
    .map((line) => line.split("\t"))
    .map(([file, outcome, value]) => ({ file: folder + file, outcome, value: Number(value) }));
}

export const FORMS = listed("");
export const LOGIC_FORMS = listed("../logic/cases/");

export const VALID_FORMS = FORMS.filter(({ outcome }) => outcome !== "refuse");

/** Indicators are [row, variable, value], semis are variables, and sets are { name, type, variables, weights }. */
function plainLogic({ indicator, activeValue, isSemi, sets }) {
  return {
    indicators: [...indicator.entries()].flatMap(([row, j]) => (j < 0 ? [] : [[row, j, activeValue[row]]])),
    semis: [...isSemi.keys()].filter((j) => isSemi[j]),
    sets: sets.name.map((_, set) => orderedSetAt(sets, set)),
  };
}

/** A model as plain data in the user's sense: variables are [name, lower, upper, cost, integer], rows [name, lower, upper, terms]. */
export function plain({ problem, maximize, variableNames, rowNames }) {
  const signed = (value) => (maximize ? 0 - value : value);
  const { start, index, value } = problem.rows;
  const termsOf = (i) => Array.from(index.subarray(start[i], start[i + 1]), (j, k) => [j, value[start[i] + k]]);
  return {
    maximize,
    constant: signed(problem.offset),
    variables: Array.from(problem.cost, (cost, j) => [
      variableNames.nameAt(j),
      problem.lower[j],
      problem.upper[j],
      signed(cost),
      problem.isInteger[j] === 1,
    ]),
    rows: Array.from(problem.rowLower, (lower, i) => [rowNames.nameAt(i), lower, problem.rowUpper[i], termsOf(i)]),
    ...(problem.logic && plainLogic(problem.logic)),
  };
}

export function frozen({
  maximize = false,
  constant = 0,
  variables,
  rows = [],
  indicators = [],
  semis = [],
  sets = [],
}) {
  const builder = new ProblemBuilder();
  const model = { name: "sample", maximize, variableNames: new NameTable(), rowNames: new NameTable() };
  builder.offset = constant;
  for (const [name, ...rest] of variables) {
    model.variableNames.intern(name);
    builder.addVariable(...rest);
  }
  for (const [name, lower, upper, terms] of rows) {
    const row = model.rowNames.intern(name);
    builder.addRow(lower, upper);
    for (const [j, value] of terms) builder.addEntry(row, j, value);
  }
  for (const [row, variable, value] of indicators) builder.logic.indicators.set(row, { variable, value });
  for (const j of semis) builder.logic.semis.add(j);
  builder.logic.sets.push(...sets);
  return { ...model, problem: builder.build(maximize) };
}

export function read(source, options) {
  const warnings = [];
  return { ...plain(parseModel(source, { ...options, onWarning: (warning) => warnings.push(warning) })), warnings };
}

/** Solves from the arrays, so that no writer of ours stands between the reader and the answer. */
export function optimum(highs, { problem, maximize }) {
  const [numCols, numRows] = [problem.variableCount, problem.rowCount];
  const { start, index, value } = problem.columns;
  const model = highs.createModel({
    numCols,
    numRows,
    offset: problem.offset,
    colCost: [...problem.cost],
    colLower: [...problem.lower],
    colUpper: [...problem.upper],
    rowLower: [...problem.rowLower],
    rowUpper: [...problem.rowUpper],
    integrality: [...problem.isInteger],
    matrix: { format: "csc", numRows, numCols, starts: [...start], indices: [...index], values: [...value] },
  });
  const { outcome, objective } = solved(highs, model);
  return { outcome, objective: maximize ? -objective : objective };
}

/** Runs and disposes of a HiGHS model. */
export function solved(highs, model) {
  const { optimal, infeasible, unbounded } = highs.constants.modelStatus;
  model.options.set("output_flag", false);
  model.run();
  const outcome = { [optimal]: "objective", [infeasible]: "infeasible", [unbounded]: "unbounded" }[
    model.getModelStatus()
  ];
  const objective = outcome === "objective" ? model.getObjectiveValue() : Number.NaN;
  model.dispose();
  return { outcome, objective };
}

export const AWKWARD_NAMES = [
  ...[
    "x y",
    " lead",
    "trail ",
    "two\nlines",
    "tab\t",
    "\x1b[31m",
    "é",
    "日本",
    "😀",
    "a".repeat(300),
    "x_y",
    "1",
    "2x",
    "e1",
  ],
  ...[
    "End",
    "bin",
    "st",
    "free",
    "inf",
    "nan",
    "Infinity",
    "obj",
    "constant",
    "RHS",
    "BND",
    "MARKER",
    "'MARKER'",
    "NAME",
  ],
  ...[
    "*x",
    "$x",
    "#x",
    "a\\b",
    "a:b",
    "a+b",
    "a<=b",
    "x[1,2]",
    "x(1",
    "x,",
    '"q"',
    "-",
    ".5",
    "=obj=",
    "Variable name",
  ],
];

export const anyName = fc.oneof(fc.constantFrom(...AWKWARD_NAMES), fc.string({ minLength: 1, maxLength: 6 }));

const quarters = fc.integer({ min: -40, max: 40 }).map((count) => count / 4);
export const anyMagnitude = fc.oneof(quarters, fc.double({ min: -1e19, max: 1e19, noNaN: true }));

/** Models with every kind of bound and row, empty rows and columns among them. */
export function anyModel({ name = anyName, number = quarters, side = quarters, minSize = 0 } = {}) {
  const interval = (end) =>
    fc
      .tuple(end, end)
      .map((ends) => ends.sort((a, b) => a - b))
      .chain(([low, high]) =>
        fc.constantFrom(
          [low, high],
          [low, low],
          [low, Infinity],
          [-Infinity, high],
          [-Infinity, Infinity],
          [0, Infinity],
          [0, 1],
        ),
      );
  const named = (item) => fc.uniqueArray(item, { minLength: minSize, maxLength: 6, selector: ([key]) => key });
  const variable = fc.tuple(name, interval(number), number, fc.boolean()).map((parts) => parts.flat());
  return named(variable).chain((variables) => {
    const term = fc.tuple(fc.nat(Math.max(variables.length - 1, 0)), number);
    const terms = fc.uniqueArray(term, { maxLength: variables.length, selector: ([j]) => j });
    const rows = named(fc.tuple(name, interval(side), terms).map(([key, sides, list]) => [key, ...sides, list]));
    const constant = fc.oneof(fc.constant(0), number);
    return fc.record({ maximize: fc.boolean(), constant, variables: fc.constant(variables), rows }).map(frozen);
  });
}

/** The same with a binary more, and with indicators, semi-continuous variables and ordered sets anywhere. */
export function anyLogicModel(choices) {
  return anyModel({ ...choices, minSize: 1 }).chain((model) => {
    const data = plain(model);
    const count = data.variables.length;
    const indicator = fc.tuple(fc.nat(data.rows.length - 1), fc.constant(count), fc.nat(1));
    const set = fc
      .tuple(anyName, fc.constantFrom(1, 2), fc.uniqueArray(fc.nat(count)), quarters)
      .map(([name, type, variables, first]) => ({
        name,
        type,
        variables,
        weights: variables.map((_, k) => first - k),
      }));
    const logic = fc.record({
      indicators: fc.array(indicator, { maxLength: 3 }),
      semis: fc.array(fc.nat(count - 1), { maxLength: 3 }),
      sets: fc.uniqueArray(set, { maxLength: 3, selector: ({ name }) => name }),
    });
    return logic.map((parts) =>
      frozen({ ...data, variables: [...data.variables, ["the switch", 0, 1, 0, true]], ...parts }),
    );
  });
}
