import fc from "fast-check";
import { expect, test } from "vitest";
import { parseModel } from "../../src/formats/read-model.ts";
import { parseSolution, writeSolution } from "../../src/formats/solution.ts";
import { anyMagnitude, anyName, formBytes, frozen } from "./support.js";

const bakery = parseModel(formBytes("solutions/model.lp"));
const valuesOf = (source, options) => [...parseSolution(source, bakery, options)];

test.each([
  ["cbc", [3, 2, 0]],
  ["gurobi", [3, 1.9999999997, 0]],
  ["highs", [3, 2, 0]],
  ["miplib", [3, 2, Number.NaN]],
  ["scip", [3, 2, Number.NaN]],
])("reads the solution of %s, in any encoding, with no warning", (solver, expected) => {
  const text = formBytes(`solutions/${solver}.sol`).toString();
  const windows = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  for (const source of [text, windows, Buffer.from(`\ufeff\r${text.replaceAll("\n", "\r\r")}`)]) {
    expect(valuesOf(source, { onWarning: expect.unreachable })).toEqual(expected);
  }
});

test.each([
  "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective -23\n# Columns -2\nbuns 3 0\npies 2 1\n",
  "Infeasible - objective value 1\n**  0 buns  3  0\n 1 pies 2 0\n",
  '<?xml version="1.0"?>\n<variables>\n<variable name="buns" index="0" value="3"/>\n<variable name="pies" value="2"/>\n',
  "Monday's plan\nbuns = 3\npies\t2 # by hand\n",
  "name,value\nbuns,3\npies, 2\n",
])("reads %j", (text) => {
  expect(valuesOf(text)).toEqual([3, 2, Number.NaN]);
});

test("writes a header and the nonzeros at full precision", () => {
  const text = writeSolution(bakery, Float64Array.of(0.1 + 0.2, -0, 1e21));
  expect(text).toBe("Variable name  Variable value\nbuns 0.30000000000000004\nidle 1e+21\n");
});

test("any names and values read back, one to a line", () => {
  const entries = fc.uniqueArray(fc.tuple(anyName, anyMagnitude), { selector: ([name]) => name });
  const property = fc.property(entries, (list) => {
    const model = frozen({ variables: list.map(([name]) => [name, 0, 1, 0, false]) });
    const values = Float64Array.from(list, ([, value]) => value);
    const text = writeSolution(model, values);
    expect(text.split(/\p{Cc}/u)).toHaveLength(values.filter(Boolean).length + 2);
    expect(parseSolution(Buffer.from(text), model)).toEqual(values.map((value) => value || Number.NaN));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("unknown names give one warning with a count", () => {
  const warnings = [];
  valuesOf("buns 1\ntarts 2\nrolls 3\n", { fileName: "a.sol", onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual(['a.sol:2: 2 names, such as "tarts", are not in the model and ignored']);
});

test.each([
  ["Variable name  Variable value\ntarts 2\n", /:2: no name in the file/],
  ["", /:1: this is not a solution file/],
  ["buns 1\npies 2,5\n", /:2: .*decimal point/],
  ["buns nan\n", /:1: .*not a finite number/],
  ["buns 1\npies\n", /:2: expected a name and a number/],
  ["buns 1\nbuns 2\n", /:2: .*two values/],
  ["=infeas=\n", /:1: .*no solution/],
  ["Model status\nInfeasible\n\n# Primal solution values\nNone\n", /:5: .*no solution/],
  [Uint8Array.of(0x50, 0x4b, 3, 4), /zip/],
])("refuses %j", (source, message) => {
  expect(() => valuesOf(source)).toThrow(message);
});
