import { expect, test } from "vitest";
import { read } from "./support.js";

const lp = (body) => `Minimize\n obj: x + y\nSubject To\n${body}\nEnd\n`;
const sides = (body) => read(lp(body)).rows.map((row) => row.slice(0, 3).join(" "));
const domains = (text) =>
  read(text).variables.map(([name, lower, upper, , integer]) => `${name} ${lower} ${upper}${integer ? " int" : ""}`);

test.each([
  [" 3 <= x + y\n 5 >= x\n a: y = 1", ["c1 3 Infinity", "c2 -Infinity 5", "a 1 1"]],
  [" a: 7 >= x + 1 >= -2", ["a -3 6"]],
  [" a: -inf <= x - y <= 4", ["a -Infinity 4"]],
  [" 0 <= 1\n - x >= -2", ["c1 -Infinity 1", "c2 -2 Infinity"]],
  [" x+y>=1\n c1 : x<=2 c2:y==3", ["c1_2 1 Infinity", "c1 -Infinity 2", "c2 3 3"]],
  [" 1: x >= 1\n max-load: y <= 2", ["1 1 Infinity", "max-load -Infinity 2"]],
  [" a: x >= 1\n a: x <= 2", ["a 1 Infinity", "a_2 -Infinity 2"]],
  [" a: 2 * x >= -Infinity", ["a -Infinity Infinity"]],
])("the rows %j are %j", (body, expected) => {
  expect(sides(body)).toEqual(expected);
});

test("keywords may be in any case, and share a line with what follows", () => {
  const model = read("MAXIMISE -x + 2 y\nsUcH  ThAt -x + y <= 1\nBOUNDS -1 <= x <= 1\nGENERAL y\nEND");
  expect(model).toEqual(read("max\n -x + 2 y\nst\n -x + y <= 1\nbounds\n -1 <= x <= 1\ngen\n y\nend"));
  expect(model).toMatchObject({ maximize: true, warnings: [] });
});

test("a keyword that opens a line is a variable where only a variable fits", () => {
  const text =
    "min\n st +\n end + bin + max\nst\n bin + 2\n end >= 1\nbounds\n end <= 4\n bin free\ngen\n end\n max\nend";
  expect(domains(text)).toEqual(["st 0 Infinity", "end 0 4 int", "bin -Infinity Infinity", "max 0 Infinity int"]);
});

test("brackets keep signs and colons inside a name", () => {
  expect(domains("min\n f[a-b] + g(-1) + h[1:2]\nend")).toEqual([
    "f[a-b] 0 Infinity",
    "g(-1) 0 Infinity",
    "h[1:2] 0 Infinity",
  ]);
});

test("Binaries narrows bounds that come before or after it", () => {
  expect(domains(lp("Bounds\n x free\nBinary\n x y\nBounds\n 5 >= y >= 1"))).toEqual(["x 0 1 int", "y 1 1 int"]);
});

test("free leaves an upper bound that was given, as CBC means it", () => {
  expect(domains(lp("Bounds\n x <= -2\n x Free"))[0]).toBe("x -Infinity -2");
});

test("a line far longer than the read buffer is read whole, up to its comment", () => {
  const terms = Array.from({ length: 30_000 }, (_, j) => `${j + 1} v${j}`);
  for (const joiner of [" + ", "+"]) {
    const { rows } = read(`min\nst\n long: ${terms.join(joiner)} <= 5 \\ ${"end: 1 ".repeat(30_000)}\nend`);
    expect(rows).toHaveLength(1);
    expect(rows[0][3].every(([j, value]) => value === j + 1)).toBe(true);
    expect(rows[0][3]).toHaveLength(terms.length);
  }
});

test.each([
  [" a: x y <= 1", 4, "expected +, - or a comparison"],
  [" a: x >= y", 4, "right-hand side"],
  [" a: x <= 2 + y", 4, "right-hand side"],
  [" a: x <= 13,5", 4, "decimal point"],
  [" a: 2,5 x <= 1", 4, "decimal point"],
  [" a: 2 (x + y) <= 1", 4, "parenthesis"],
  [" a: x * y <= 1", 4, "quadratic"],
  [" a: x^2 <= 1", 4, "quadratic"],
  [" a: x + nan <= 1", 4, "not a usable number"],
  [" a: inf x <= 1", 4, "cannot be a coefficient"],
  [" a: x + <= 1", 4, "no term after it"],
  [" a: 1 <= x >= 0", 4, "two-sided"],
  [" a: x + y\n b: x <= 1", 4, "no comparison"],
  [" a: 2\u00a0x <= 1", 4, "non-breaking"],
  [" a: x \u2212 y <= 1", 4, "typographic"],
  [" a: x <= 1\n pick: S1:: x:1 y:2", 5, "in a section headed SOS"],
  [" s2 :: x : 1 y : 2", 4, "in a section headed SOS"],
  [" a: x <= 1;", 4, "lp_solve"],
  ["Bounds\n x + y <= 1", 5, "expected a bound"],
  ["Bounds\n x <=", 5, "not complete"],
  ["Generals\n x, y", 5, "comma"],
  ["General Constraints\n g: x = MAX ( y , 1 )", 4, "not supported"],
  ["Maximize\n x", 4, "several objectives"],
])("%j is refused at line %i", (body, line, cause) => {
  expect(() => read(lp(body))).toThrow(expect.objectContaining({ line, reason: expect.stringContaining(cause) }));
});

test.each(["", "\n\n", "\\ only a comment\n"])("%j is no model", (text) => {
  expect(() => read(text)).toThrow(/^model:1: the file/);
});

test("a limit is finite below 1e30, with a warning from 1e20 up", () => {
  const { variables, rows, warnings } = read(lp(" S1: x + y <= 1e25\nBounds\n x <= 1e20\n -1e30 <= y <= 1e30"));
  expect(rows[0].slice(0, 3)).toEqual(["S1", -Infinity, 1e25]);
  expect(variables.map((variable) => variable.slice(1, 3))).toEqual([
    [0, 1e20],
    [-Infinity, Infinity],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/^model:4: 1e\+25 is read as a finite limit/)]);
});
