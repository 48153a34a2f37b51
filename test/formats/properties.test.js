import fc from "fast-check";
import { expect, test } from "vitest";
import { NumberScanner } from "../../src/formats/numbers.ts";
import { parseModel } from "../../src/formats/read-model.ts";
import { writeLp } from "../../src/formats/write-lp.ts";
import { writeMps } from "../../src/formats/write-mps.ts";
import { ParseError } from "../../src/model/errors.ts";
import { NameTable } from "../../src/model/name-table.ts";
import { ProblemBuilder } from "../../src/model/problem-builder.ts";
import {
  anyLogicModel,
  anyMagnitude,
  anyModel,
  FORMS,
  formBytes,
  frozen,
  LOGIC_FORMS,
  plain,
  read,
} from "./support.js";

const holds = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns });

test.each([
  ["MPS", writeMps, anyModel({ number: anyMagnitude })],
  ["LP", writeLp, anyModel({ number: anyMagnitude, side: anyMagnitude })],
  ["MPS with logic", writeMps, anyLogicModel()],
  ["LP with logic", writeLp, anyLogicModel()],
])("writing %s and reading it is the identity", (_, write, models) => {
  holds(400, models, (model) => {
    const { warnings, ...readBack } = read(write(model));
    expect(readBack).toEqual(plain(model));
    // Solvers disagree on the sign of a constant and on `SC 0` in MPS, and on nothing else that we write.
    const { constant, semis = [], variables } = readBack;
    const disputed = [constant !== 0, semis.some((j) => variables[j][2] === 0)].filter(Boolean);
    expect(warnings).toHaveLength(write === writeMps ? disputed.length : 0);
  });
});

test("MPS keeps one side of a range exactly, and the other within rounding", () => {
  holds(300, anyMagnitude, anyMagnitude, (a, b) => {
    const [lower, upper] = [Math.min(a, b), Math.max(a, b)];
    const [row] = read(writeMps(frozen({ variables: [], rows: [["r", lower, upper, []]] }))).rows;
    const errors = [Math.abs(row[1] - lower), Math.abs(row[2] - upper)];
    expect(Math.min(...errors)).toBe(0);
    expect(Math.max(...errors)).toBeLessThanOrEqual(2 * Number.EPSILON * Math.max(-lower, upper));
  });
});

test("a note that an edit has made untrue is ignored", () => {
  const text = writeLp(frozen({ constant: 3, variables: [["x", 0, 9, 1, false]], rows: [["r", 1, 2, [[0, 1]]]] }));
  const edited = read(text.replace("r_upper: + 1 x", "r_upper: + 5 x").replace("constant = 1", "constant = 2"));
  expect(edited.rows.map(([name]) => name)).toEqual(["r", "r_upper"]);
  expect(edited.variables[1]).toEqual(["constant", 2, 2, 3, false]);
});

test("a damaged file gives a model with no NaN, or an error with a line", () => {
  const words = [
    ..." \n\r\t\0:+-*<=>[($\\.e9",
    "inf",
    "-inf",
    "1e999",
    "nan",
    "->",
    "S1::",
    "\nEnd\n",
    "\nRHS\n",
    "\nBounds\n",
    "\xff",
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom("", ...words));
  holds(
    6000,
    fc.constantFrom(...FORMS, ...LOGIC_FORMS),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    ({ file }, edits) => {
      let text = formBytes(file).toString("latin1");
      for (const [place, length, word] of edits) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + word + text.slice(at + length);
      }
      let problem;
      try {
        problem = parseModel(Buffer.from(text, "latin1")).problem;
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
        return /^model:[1-9]\d*: \P{Cc}+$/u.test(error.message);
      }
      const { cost, offset, rows, lower, upper, rowLower, rowUpper } = problem;
      const limitsAreSound =
        [...lower, ...rowLower].every((x) => x < Infinity) && [...upper, ...rowUpper].every((x) => x > -Infinity);
      return limitsAreSound && [...cost, offset, ...rows.value].every(Number.isFinite);
    },
  );
});

test("numbers are rounded exactly as Number rounds them", () => {
  const scanner = new NumberScanner(true);
  const decimal = fc.stringMatching(/^[+-]?(\d{1,20}|\d{0,12}\.0{0,9}\d{1,12}0{0,9})([eE][+-]?[0-3]?\d)?$/);
  const shortest = fc.double({ noNaN: true }).map(String);
  const edges = fc.constantFrom("9007199254740993", "9007199254740991e22", "1e23", "0e999", "4.9e-324", "8.5e-23");
  holds(10_000, fc.oneof(decimal, shortest, edges), (text) => {
    return scanner.readField(Buffer.from(`${text} `), 0, text.length) && scanner.value === Number(text);
  });
});

test("a name table agrees with a list", () => {
  holds(50, fc.array(fc.string({ unit: "grapheme", maxLength: 3 }), { size: "large" }), (names) => {
    const table = new NameTable();
    const distinct = [...new Set(names)];
    expect(names.map((name) => table.intern(name))).toEqual(names.map((name) => distinct.indexOf(name)));
    expect(distinct.map((_, index) => table.nameAt(index))).toEqual(distinct);
    expect(table.indexOf("not among them")).toBe(-1);
  });
});

test("the builder sums repeats and drops zeros, in whatever order the entries come", () => {
  const entries = fc.array(fc.tuple(fc.nat(4), fc.nat(4), fc.integer({ min: -2, max: 2 })), {
    maxLength: 600,
    size: "max",
  });
  holds(100, entries, fc.constantFrom(0, 1, 2), (list, sortKey) => {
    const builder = new ProblemBuilder();
    const dense = new Array(25).fill(0);
    for (let k = 0; k < 5; k++) builder.addRow(0, builder.addVariable(0, 1, 0, false));
    for (const [i, j, value] of list.toSorted((a, b) => a[sortKey] - b[sortKey])) {
      builder.addEntry(i, j, value);
      dense[5 * i + j] += value;
    }
    const { rows, columns } = builder.build();
    expect([...rows.value]).toEqual(dense.filter(Boolean));
    expect([...rows.index]).toEqual(dense.flatMap((value, k) => (value ? [k % 5] : [])));
    expect([...columns.value]).toEqual(dense.map((_, k) => dense[5 * (k % 5) + Math.floor(k / 5)]).filter(Boolean));
  });
});
