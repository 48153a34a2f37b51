import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sum } from "../../src/api/expression.ts";
import { Model } from "../../src/api/model.ts";
import { ModelError, OptionError } from "../../src/model/errors.ts";
import { expectError } from "./helpers.js";

/** The whole model as plain data, in the minimised sense. */
function dense(model) {
  const { problem, maximize } = model.frozen();
  const rows = Array.from(problem.rowLower, (lower, row) => {
    const line = new Array(problem.variableCount).fill(0);
    const { start, index, value } = problem.rows;
    for (let k = start[row]; k < start[row + 1]; k++) line[index[k]] = value[k];
    return [lower, line, problem.rowUpper[row]];
  });
  const variables = Array.from(problem.lower, (lower, j) => [lower, problem.upper[j], problem.isInteger[j]]);
  return { maximize, cost: [...problem.cost], offset: problem.offset, variables, rows };
}

function mixed() {
  const model = new Model("mixed");
  const x = model.binary("x", { cost: 1 });
  const y = model.integer("y", { lower: -3, upper: 7.5 });
  const z = model.continuous("z", { lower: -Infinity });
  model.constrain(x.plus(y.times(2)).plus(1), "<=", z.minus(4), "first");
  model.constrain(3, "<=", [x, x, z]);
  model.constrain(y.minus(y).plus(z), "=", 0.5);
  model.range(1, sum([x, y, 10]), 12, "band");
  model.maximize(y.times(3).plus(x).plus(5));
  return { model, x, y, z };
}

describe("building", () => {
  test("moves variables left and constants right, and adds up repeated terms", () => {
    expect(dense(mixed().model)).toEqual({
      maximize: true,
      cost: [-2, -3, 0],
      offset: -5,
      variables: [
        [0, 1, 1],
        [-3, 7, 1],
        [-Infinity, Infinity, 0],
      ],
      rows: [
        [-Infinity, [1, 2, -1], -5],
        [-Infinity, [-2, 0, -1], -3],
        [0.5, [0, 0, 1], 0.5],
        [-9, [1, 1, 0], 2],
      ],
    });
  });

  test("summarises and names", () => {
    const { model } = mixed();
    const counts = { variables: 3, binary: 1, integer: 1, continuous: 1, rows: 4, nonzeros: 8 };
    expect(model.summary()).toEqual({ name: "mixed", sense: "maximize", ...counts });
    expect([model.rowName(0), model.rowName(1), model.binary().name]).toEqual(["first", "_c1", "_x3"]);
    expect([model.variable("z").index, model.variable(1).name]).toEqual([2, "y"]);
  });

  test("a new objective replaces the last but keeps cost options", () => {
    const { model, z } = mixed();
    model.minimize();
    expect(dense(model)).toMatchObject({ maximize: false, cost: [2, 3, 0], offset: 5 });
    model.minimize(z);
    expect(dense(model)).toMatchObject({ cost: [1, 0, 1], offset: 0 });
  });

  test("grids nest arrays for counts and records for labels", () => {
    const model = new Model();
    const stock = model.integers("stock", [["nuts", "__proto__"], 2], { upper: (item, week) => item.length + week });
    expect(stock.nuts[1].name).toBe("stock(nuts,1)");
    expect(dense(model).variables.map(([, upper]) => upper)).toEqual([4, 5, 9, 10]);
    model.constrain(sum(stock), ">=", stock.nuts);
    expect(dense(model).rows).toEqual([[0, [0, 0, 1, 1], Infinity]]);
  });

  test("labels that spell the same name still give distinct variables", () => {
    const model = new Model();
    const all = Object.values(
      model.reals("x", [
        ["a,b", "a"],
        ["c", "b,c"],
      ]),
    ).flatMap(Object.values);
    expect(all.map(({ name }) => model.variable(name).index)).toEqual([0, 1, 2, 3]);
  });

  test("a name is refused twice, whether a grid or a call gave it", () => {
    const model = new Model();
    const labels = ["a"];
    model.reals("x", [labels]);
    labels[0] = "b";
    model.reals("x", [labels]);
    model.continuous("y(1)");
    expectError(() => model.continuous("x(a)"), ModelError, /already a variable "x\(a\)"/);
    expectError(() => model.reals("x", [["c", "b"]]), ModelError, /already a variable "x\(b\)"/);
    expectError(() => model.reals("y", [2]), ModelError, /already a variable "y\(1\)"/);
    expect(model.summary().variables).toBe(3);
  });

  test("a default name steps aside for one that was given", () => {
    const model = new Model();
    const names = [model.binary("_x1"), model.binary(), model.binary()].map(({ name }) => name);
    expect(names).toEqual(["_x1", "_x1_1", "_x2"]);
  });

  test("a long chain of plus and a doubling recurrence both flatten", () => {
    const model = new Model();
    const x = model.continuous("x");
    const y = model.continuous("y");
    let chain = sum([]);
    for (let k = 0; k < 100_000; k++) chain = chain.plus(x);
    let doubled = y.plus(1);
    for (let k = 0; k < 50; k++) doubled = doubled.plus(doubled);
    model.constrain(chain.plus(doubled), "<=", 0);
    expect(dense(model).rows).toEqual([[-Infinity, [100_000, 2 ** 50], -(2 ** 50)]]);
  });

  test("is frozen once until it changes, and an earlier freeze stays as it was", () => {
    const { model } = mixed();
    const before = model.frozen();
    expect(model.frozen()).toBe(before);
    model.binary("late");
    expect([before.variableNames.indexOf("late"), model.frozen().variableNames.indexOf("late")]).toEqual([-1, 3]);
  });
});

describe("a fault is named and leaves the model as it was", () => {
  const foreign = new Model().binary("stranger");
  test.each([
    [({ model }) => model.binary("x"), /already a variable "x"/],
    [({ model }) => model.binary({ name: "w" }), /name must be a non-empty string, not an object/],
    [({ model }) => model.integer("w", { lower: 2, upper: 1 }), /"w": the lower bound 2 is above the upper bound 1/],
    [({ model }) => model.integer("w", { lower: 0.2, upper: 0.8 }), /"w": no integer lies between/],
    [({ model }) => model.continuous("w", { upper: NaN }), /"w": the upper bound cannot be NaN/],
    [({ model }) => model.continuous("w", { cost: "3" }), /"w": the cost must be a finite number, not "3"/],
    [({ model }) => model.continuous("w", { uper: 3 }), /"uper" in the options of variable "w"; did you mean upper/],
    [({ model }) => model.binary("w", { upper: 2 }), /"w": a binary's bounds/],
    [({ model }) => model.reals("w", [3], { cost: (k) => [1, 2][k] }), /"w\(2\)": the cost must be a finite/],
    [({ model }) => model.reals("w", [["a", "a"]]), /label "a" appears twice/],
    [({ model }) => model.reals("w", [2], { upper: () => {} }), /"w\(0\)": the upper bound cannot be undefined/],
    [({ model }) => model.reals("w", 3), /axes must be a list/],
    [({ model }) => model.reals("w", ["a", "b"]), /an axis must be a count or an array of labels, not "a"/],
    [({ model, x }) => model.constrain(x, "<=", 1, "first"), /already a constraint "first"/],
    [({ model, x }) => model.constrain(x, "<", 1, "c"), /"c": the relation must be/],
    [({ model, x }) => model.constrain(x, "<=", NaN, "c"), /"c": the upper bound cannot be NaN/],
    [({ model, x }) => model.constrain(x, "<=", undefined, "c"), /"c": expected a variable.*not undefined/],
    [({ model, x }) => model.constrain([x, foreign], "<=", 1, "c"), /"c": variable "stranger" belongs to another/],
    [({ model, x }) => model.constrain([[2, x]], "<=", 1), /holds the number 2: write x.times\(2\)/],
    [({ model }) => model.constrain({ x: 2 }, "<=", 1), /holds the number 2/],
    [({ model, x }) => model.constrain(x.times(1e200).times(1e200), "<=", 1), /factor of "x" must be a finite/],
    [({ model, x }) => model.range(2, x, 1, "c"), /"c": the lower bound 2 is above/],
    [({ model }) => model.minimize(foreign), /objective: variable "stranger" belongs to another/],
    [({ model }) => model.minimize(undefined), /objective: expected a variable/],
    [({ model, x, y }) => model.minimize(x, y), /give one expression/],
    [({ x }) => x.times(NaN), /factor of variable "x" must be a finite number, not NaN/],
    [({ x, y }) => x.times(y), /models are linear/],
    [({ x, y }) => x + y, /operators do not work on x/],
    [({ x, y }) => sum(x, y), /write sum\(\[x, y\]\)/],
    [({ model }) => model.variable("w"), /no variable "w"/],
    [({ model }) => model.rowName(4), /no constraint 4/],
  ])("%#: %s", (action, message) => {
    const built = mixed();
    expectError(() => action(built), ModelError, message);
    built.model.maximize();
    expect(dense(built.model)).toEqual(dense(mixed().model));
  });
});

describe("text", () => {
  test("MPS, as text and as bytes, reads back to the same model, which can be extended", () => {
    const { model, y } = mixed();
    const copy = Model.parse(model.toMps());
    expect(dense(Model.parse(new TextEncoder().encode(model.toMps())))).toEqual(dense(model));
    copy.constrain(copy.variable("y").plus(copy.binary("w")), ">=", 2);
    model.constrain(y.plus(model.binary("w")), ">=", 2);
    expect(dense(copy)).toEqual(dense(model));
  });

  test("LP keeps the names that a grid gives", () => {
    const model = new Model();
    model.constrain(model.integers("n", [["a", "b"], 1], { cost: 2 }), ">=", 1);
    const copy = Model.parse(model.toLp());
    expect(dense(copy)).toEqual(dense(model));
    expect(copy.variableName(1)).toBe("n(b,0)");
  });

  test("checks its options", () => {
    expectError(() => Model.parse("", { fileNam: "a" }), OptionError, /did you mean fileName/);
    expectError(() => Model.parse("", { format: "nl" }), OptionError, /format must be/);
  });
});

describe("arrays", () => {
  function compressed(format, lines) {
    const matrix = { format, start: [0], index: [], value: [] };
    for (const line of lines) {
      // Each entry comes in two halves, and zeros are listed, to show that they are summed and dropped.
      for (const [k, value] of [...line.entries(), ...line.entries()]) {
        matrix.index.push(k);
        matrix.value.push(value / 2);
      }
      matrix.start.push(matrix.index.length);
    }
    return matrix;
  }

  test("CSC and CSR give the matrix that they encode", () => {
    const line = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(fc.array(line, { maxLength: 5 }), (rows) => {
      const columns = [0, 1, 2].map((j) => rows.map((row) => row[j]));
      const rest = { sense: "maximize", cost: Float64Array.of(1, 2, 3), offset: 4, isInteger: [true, 0, 1] };
      for (const matrix of [compressed("csr", rows), compressed("csc", columns)]) {
        expect(dense(Model.fromArrays({ ...rest, upper: [1, 1e30, 5], rowUpper: rows.map(() => 9), matrix }))).toEqual({
          maximize: true,
          cost: [-1, -2, -3],
          offset: -4,
          variables: [
            [0, 1, 1],
            [0, Infinity, 0],
            [0, 5, 1],
          ],
          rows: rows.map((row) => [-Infinity, row, 9]),
        });
      }
    });
    fc.assert(property, { seed: 1 });
  });

  const matrix = { format: "csc", start: [0, 1, 2], index: [0, 0], value: [1, 1] };
  test.each([
    [{ lower: [0] }, /lower must have 2 elements, not 1/],
    [{ cost: [1, NaN] }, /"_x1": the cost/],
    [{ isInteger: [0, 2] }, /isInteger\[1\]/],
    [{ variableNames: ["a", "a"] }, /already a variable "a"/],
    [{ rowLower: [2], rowNames: ["r"] }, /"r": the lower bound 2 is above/],
    [{ sense: "max" }, /sense must be/],
    [{ costs: [] }, /did you mean cost/],
    [{ matrix: { ...matrix, index: [0, 1] } }, /matrix.index\[1\]/],
    [{ matrix: { ...matrix, value: [NaN, 1] } }, /matrix.value\[0\]/],
    [{ matrix: { ...matrix, start: [0, 3, 2] } }, /matrix.start\[1\]/],
    [{ matrix: { ...matrix, start: [1, 1, 2] } }, /must run from 0 to 2/],
    [{ matrix: { ...matrix, format: "csr" } }, /matrix.start must have 2 elements/],
  ])("refuses %j", (change, message) => {
    expectError(() => Model.fromArrays({ cost: [1, 1], rowUpper: [1], matrix, ...change }), ModelError, message);
  });
});
