import { expect, test } from "vitest";
import { formBytes, read } from "./support.js";

const HEAD = "NAME m\nROWS\n N obj\n L r\nCOLUMNS\n x obj 1 r 2\n";
const mps = (body) => `${HEAD}${body}\nENDATA\n`;

test("keywords may be in any case, and records need no indent", () => {
  const text = formBytes("mps-objsense-next-line.mps").toString();
  expect(read(text.toLowerCase())).toEqual(read(text));
  expect(read(text.replace(/^ +/gm, "").replace("rhs", "RHS"))).toEqual(read(text));
});

test.each([
  ["L", -4, [6, 10]],
  ["G", -4, [10, 14]],
  ["E", 4, [10, 14]],
  ["E", -4, [6, 10]],
  ["E", 0, [10, 10]],
  ["L", 1e30, [-Infinity, 10]],
])("a %s row with range %d, given before its RHS, is %j", (type, range, sides) => {
  const text = mps(`RANGES\n g r ${range}\nRHS\n b r 10`).replace(" L r", ` ${type} r`);
  expect(read(text).rows[0].slice(1, 3)).toEqual(sides);
});

test.each([
  [" UP b x -2\n LO b x -5", [-5, -2, false]],
  [" UP b x -2\n UP b x 3", [0, 3, false]],
  [" UP b x 0", [0, 0, false]],
  [" BV x 1", [0, 1, true]],
  [" MI b x 0 $ note", [-Infinity, Infinity, false]],
  [" UI b x 2.9999999", [0, 3, true]],
])("the bounds %j give %j", (bounds, [lower, upper, integer]) => {
  expect(read(mps(`BOUNDS\n${bounds}`)).variables).toEqual([["x", lower, upper, 1, integer]]);
});

test("names may be numbers, keywords, or start with $", () => {
  const { variables, rows } = read(
    "ROWS\n N 0\n L 1\n G $r\nCOLUMNS\n 2 0 7 1 3\n RHS $r 5\nRHS\n 1 1 9\n 1 $r 4\nBOUNDS\n BV 1 2\n UP 1 RHS 6\nENDATA",
  );
  expect(variables).toEqual([
    ["2", 0, 1, 7, true],
    ["RHS", 0, 6, 0, false],
  ]);
  expect(rows).toEqual([
    ["1", -Infinity, 9, [[0, 3]]],
    ["$r", 4, Infinity, [[1, 5]]],
  ]);
});

test("in the fixed format, a blank column name continues the column, and any name may hold a space", () => {
  const lines = [
    "ROWS",
    " N  COST",
    " L  ROW 1",
    "COLUMNS",
    "    X 1       COST      2",
    "              ROW 1     3",
    "RHS",
    "              ROW 1     4",
    "BOUNDS",
    " FR           X 1",
    "ENDATA",
  ];
  expect(read(lines.join("\n"))).toMatchObject({
    variables: [["X 1", -Infinity, Infinity, 2, false]],
    rows: [["ROW 1", -Infinity, 4, [[0, 3]]]],
  });
});

test("Latin-1 and UTF-8 spell the same name", () => {
  const bytes = Buffer.concat([Buffer.from(`${HEAD} é r 1\n`, "latin1"), Buffer.from("BOUNDS\n UP b é 4\nENDATA")]);
  expect(read(bytes).variables[1]).toEqual(["é", 0, 4, 0, false]);
});

test("OBJSENSE overrides the comment of PuLP", () => {
  expect(read(`*SENSE:Maximize\nOBJSENSE\n MIN\n${mps("")}`)).toMatchObject({ maximize: false, warnings: [] });
});

test.each([
  [" y r nan", 7, '"nan" is not a number'],
  [" y r 1e999", 7, "cannot be a coefficient"],
  [" y\u00a0r 1", 7, "non-breaking"],
  [" y r", 7, "has no value"],
  [" y r 1 obj 1 r 1", 7, "follows two entries"],
  [" y r 1\0", 7, "zero byte"],
  [" y \x1b[2J 1", 7, '"\\u001b[2J"'],
  [` ${"y".repeat(70_000)} r 1`, 7, "over the limit of 65536 bytes"],
  ["RHS\n b q 1", 8, 'row "q" is not declared'],
  ["RHS\n b r", 8, "has no value"],
  ["BOUNDS\n UP b x", 8, "has no value"],
  ["BOUNDS\n XX b x 1", 8, "not a bound type"],
  ["BOUNDS\n LO b x 1e30", 8, "cannot be +infinity"],
  ["BOUDNS\n UP b x 1", 7, "not an MPS section"],
  ["QCMATRIX r\n x x 1", 7, "quadratic"],
  ["ENDATA\nNAME m\nQUADOBJ\n x x 1", 9, "quadratic"],
  ["OBJSENSE\n UP", 8, "MAX or MIN"],
  ["ROWS\n L s", 7, "before COLUMNS"],
])("case %# is refused with its line and cause", (body, line, cause) => {
  expect(() => read(mps(body))).toThrow(expect.objectContaining({ line, reason: expect.stringContaining(cause) }));
});

test.each(["*note", "* a note", "$ a note"])("%j after the last field of any line is a comment", (comment) => {
  const lines = [
    ...["ROWS", " N  obj", " L  r", " G  s", "COLUMNS", "    x  obj 1 r 2", "    x  s 3", "    y  s 1"],
    ...["RHS", "    b  r 4 s 1", "    obj 0", "RANGES", "    g  r 2", "BOUNDS", " UP b  x 5", " FR b  y", "ENDATA"],
  ];
  expect(read(lines.map((line) => `${line.padEnd(12)} ${comment}`).join("\n"))).toEqual(read(lines.join("\n")));
});

test("a name may still start with *, or hold one in the fixed format", () => {
  const lines = ["ROWS", " N  obj", " L  *r", " L  A * B", "COLUMNS", " x obj 1 *r 2", "    x         A * B     3"];
  expect(read([...lines, "ENDATA"].join("\n")).rows).toEqual([
    ["*r", -Infinity, 0, [[0, 2]]],
    ["A * B", -Infinity, 0, [[0, 3]]],
  ]);
});

test("a comment that looks like a product gets a warning", () => {
  expect(read(mps(" y r 2 * 3")).warnings).toEqual([expect.stringContaining('"*" names no row')]);
});
