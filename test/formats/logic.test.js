// Indicators, ordered sets and semi-continuous variables, as CPLEX, Gurobi, CBC and HiGHS spell them.
import { describe, expect, test } from "vitest";
import { read } from "./support.js";

const lp = (body) => `Minimize\n x + y + z + b\nSubject To\n${body}\nBinaries\n b\nEnd`;
const HEAD = "ROWS\n N obj\n L r\nCOLUMNS\n x r 1\n y r 1\n z r 1\n b obj 1\n";
const mps = (body) => `${HEAD}BOUNDS\n BV bnd b\n${body}\nENDATA`;
const refusal = (line, cause) => expect.objectContaining({ line, reason: expect.stringContaining(cause) });

describe("an indicator", () => {
  test.each([
    [" r: b = 1 -> x - y <= 4", 1, -Infinity, 4],
    [" r: b=0->x-y>=4", 0, 4, Infinity],
    [" r: b == 1\n -> x\n - y = -4", 1, -4, -4],
    [" r: b = 1 ->\n - y + x <= 4", 1, -Infinity, 4],
    [" r: b = 0 -> -2 <= x - y <= 4", 0, -2, 4],
    [" r: b = 1.0 -> 4 >= x - y", 1, -Infinity, 4],
  ])("in LP: %j", (body, value, lower, upper) => {
    const { rows, indicators, warnings } = read(lp(body));
    expect([rows[0].slice(0, 3), ...rows[0][3]]).toEqual([
      ["r", lower, upper],
      [0, 1],
      [1, -1],
    ]);
    expect({ indicators, warnings }).toEqual({ indicators: [[0, 3, value]], warnings: [] });
  });

  test("needs no label, may hold its own binary, and leaves the next row plain", () => {
    const { rows, indicators } = read(lp(" x >= 1\n b = 1 -> x + 2 b <= 4\n y >= 1"));
    expect(rows.map(([name, , , terms]) => [name, terms.flat()])).toEqual([
      ["c1", [0, 1]],
      ["c2", [0, 1, 3, 2]],
      ["c3", [1, 1]],
    ]);
    expect(indicators).toEqual([[1, 3, 1]]);
  });

  test.each([" IF r b 0", " if r b 0.0", " IF r         b                    0 $ off"])("in MPS: %j", (record) => {
    expect(read(mps(`INDICATORS\n${record}`))).toMatchObject({ indicators: [[0, 3, 0]], warnings: [] });
  });
});

describe("an ordered set is in the order of its weights", () => {
  const set = (name) => [{ name, type: 2, variables: [1, 0, 2], weights: [-1, 2, 30] }];

  test.each([
    ["CPLEX", " s: S2:: x:2 y:-1 z:30", "s"],
    ["Gurobi", " s: S2 :: x : 2  y : -1  z : 3e1", "s"],
    ["CBC", "s:S2:: x:2\n y:-1\n z:+30", "s"],
    ["with no name", " s2:: x:2 y:-1 z:30", "set1"],
    ["named as a type", " S1: S2:: x:2 y:-1 z:30", "S1"],
  ])("in LP: %s", (_, body, name) => {
    expect(read(lp(`SOS\n${body}`))).toMatchObject({ sets: set(name), warnings: [] });
  });

  test.each([
    ["CPLEX and Gurobi", "SOS\n S2 s\n    x 2\n    y -1\n    z 30", "s"],
    ["with a priority", "SOS\n S2 SOS s 7\n    x 2\n    y -1\n    z 30", "s"],
    ["CBC", "SOS\n S2\n   x  2.\n   y  -1.\n   z  30.", "set1"],
    ["with the name on each line", "SETS\n S2 s\n    s x 2 y -1\n    s z 30", "s"],
    ["with colons", "SOS\n S2 SOS s 1\n    s x:2\n    s y:-1\n    z:30", "s"],
  ])("in MPS: %s", (_, body, name) => {
    expect(read(mps(body))).toMatchObject({ sets: set(name), warnings: [] });
  });

  test("or with no weights, of its members", () => {
    const sets = [{ name: "s", type: 2, variables: [4, 5, 6], weights: [1, 2, 3] }];
    const columns = " u r 1\n u obj 1\n v r 1\n w r 1\n";
    expect(read(`${HEAD} S2 s 'MARKER' 'SOSORG'\n${columns} e 'MARKER' 'SOSEND'\n t r 1\nENDATA`).sets).toEqual(sets);
    expect(read(`${HEAD}${columns}SOS\n S2 s\n    u\n    v\n    w\nENDATA`).sets).toEqual(sets);
  });
});

test.each([
  [lp("Bounds\n 2 <= x <= 5\nSemi-Continuous\n x"), 2, 5, false],
  [lp("Semis\n x\nBounds\n x >= 2"), 2, Infinity, false],
  [lp("Bounds\n 2 <= x <= 5\nGenerals\n x\nSemi\n x"), 2, 5, true],
  [lp("Bounds\n 1.5 <= x <= 5\nSemi-Integer\n x"), 2, 5, true],
  [mps(" LO bnd x 2\n SC bnd x 5"), 2, 5, false],
  [mps(" SC bnd x 1e30\n LO bnd x 2"), 2, Infinity, false],
  [mps(" LO bnd x 2\n SC bnd x"), 2, Infinity, false],
  [mps(" LO bnd x -5\n SC bnd x -2"), -5, -2, false],
  [mps(" LI bnd x 2\n SC bnd x 5"), 2, 5, true],
  [mps(" LO bnd x 2\n SI bnd x 5"), 2, 5, true],
])("semi-continuous form %#", (text, lower, upper, isInteger) => {
  const { variables, semis, warnings } = read(text);
  expect([variables[0].toSpliced(3, 1), semis, warnings]).toEqual([["x", lower, upper, isInteger], [0], []]);
});

test("SC 0, which some solvers take for no bound, gets a warning", () => {
  expect(read(mps(" SC bnd x 0")).warnings).toEqual([expect.stringMatching(/^model:11: .*"x" is 0/)]);
});

test("empty sections leave a model plain", () => {
  expect(read(lp("Semi-Continuous\nSOS"))).toEqual(read(lp("")));
  expect(read(mps("SOS\nINDICATORS"))).toEqual(read(mps("")));
});

test.each([
  [" r: x = 1 -> y <= 1", 4, 'the indicator "x" of row "r" must be binary, but is continuous'],
  [" r: x = 1 -> y <= 1\nGenerals\n x", 4, "an integer in [0, Infinity]"],
  [" r: b = 2 -> y <= 1", 4, "0 or 1, not 2"],
  [" r: b >= 1 -> y <= 1", 4, "expected a condition"],
  [" r: 2 b = 1 -> y <= 1", 4, "expected a condition"],
  [" r: x + b = 1 -> y <= 1", 4, "expected a condition"],
  [" r: x <= 1\n q: -> y <= 1", 5, "expected a condition"],
  [" r: b = 1 -> b = 0 -> y <= 1", 4, "can have only one"],
  [" r: b = 1 ->", 4, "no row after it"],
  [" r: b = 1 <-> y <= 1", 4, "(<->) are not supported"],
  [" r: b = 1 <- y <= 1", 4, "(<-) are not supported"],
  ["Bounds\n b = 1 -> y <= 1", 5, "belongs among the rows"],
  ["SOS\n s: S1:: x:1\n y:1", 5, 'set "s": "x" and "y" both have the weight 1'],
  ["SOS\n s: S1:: x:1 x:2", 5, 'lists "x" twice'],
  ["SOS\n s: S1:: x:1 y:inf", 5, "finite"],
  ["SOS\n s: S1:: x y", 5, "expected a set"],
  ["SOS\n s: S1:: x:1 y:", 5, "neither a weight"],
  ["SOS\n s: S3:: x:1 y:2", 5, "S1:: or S2::"],
  ["SOS\n x:1 y:2", 5, "before its set's type"],
])("LP %j is refused at line %i", (body, line, cause) => {
  expect(() => read(lp(body))).toThrow(refusal(line, cause));
});

test.each([
  ["INDICATORS\n IF r x 1", 12, "must be binary"],
  ["INDICATORS\n IF q b 1", 12, 'row "q" is not declared'],
  ["INDICATORS\n IF r q 1", 12, 'column "q" is not declared'],
  ["INDICATORS\n IF obj b 1", 12, "an N row"],
  ["INDICATORS\n IF r b", 12, "expected IF"],
  ["INDICATORS\n IF r b 0.5", 12, "0 or 1"],
  ["INDICATORS\n IF r b 1\n IF r b 0", 13, "can have only one"],
  ["INDICATORS\n IFF r b 1", 12, "not supported"],
  ["SOS\n S1 s\n    x 1\n    y 1", 12, "both have the weight 1"],
  ["SOS\n S1 s\n    q 1", 13, 'column "q" is not declared'],
  ["SOS\n S1 s\n    x 1,5", 13, "not a number"],
  ["SOS\n S3 s\n    x 1", 12, "expected S1, S2"],
  ["SOS\n    x 1", 12, "before its set's type"],
  ["ENDATA\nSOS\n S1 s\n    x 1", 12, "before ENDATA"],
])("MPS %j is refused at line %i", (body, line, cause) => {
  expect(() => read(mps(body))).toThrow(refusal(line, cause));
});
