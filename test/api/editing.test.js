import { describe, expect, test } from "vitest";
import { Model, ModelError, solveSync, sum } from "../../dist/index.js";
import { expectError, runNode } from "./helpers.js";

/** Its optimum is 28, with 2 tables and 6 chairs. */
function workshop() {
  const model = new Model();
  const [tables, chairs] = [model.integer("tables"), model.integer("chairs", { upper: 6 })];
  const wood = model.row(model.constrain(tables.times(2).plus(chairs), "<=", 10, "wood"));
  model.maximize(tables.times(5).plus(chairs.times(3)));
  return { model, tables, chairs, wood };
}

describe("an edit", () => {
  test.each([
    ["a bound", ({ chairs }) => Object.assign(chairs, { upper: 2 }), 26],
    ["a cost", ({ tables }) => Object.assign(tables, { cost: 7 }), 35],
    ["a side", ({ wood }) => Object.assign(wood, { rhs: 12 }), 33],
    ["a coefficient", ({ wood, tables }) => wood.setCoefficient(tables, 1), 50],
    ["a fixed value", ({ tables }) => tables.fix(4), 26],
    ["a type", ({ tables }) => Object.assign(tables, { type: "binary" }), 23],
    ["a removed row", ({ wood, tables }) => [wood.remove(), tables.setBounds(0, 9)], 63],
    ["a penalty", ({ wood, tables }) => [Object.assign(wood, { penalty: 2 }), tables.setBounds(0, 3)], 29],
  ])("of %s holds in the next solve, and not in the last result", (_, edit, objective) => {
    const parts = workshop();
    const before = solveSync(parts.model);
    edit(parts);
    expect(solveSync(parts.model, { warmStart: before })).toMatchObject({ status: "optimal", objective });
    expect([before.objective, before.value(parts.tables), before.activity("wood")]).toEqual([28, 2, 10]);
    expect(solveSync(Model.parse(parts.model.toMps())).objective).toBe(objective);
  });

  test("works on a model that was read", () => {
    const model = Model.parse(workshop().model.toLp());
    model.variable("chairs").upper = 2;
    model.row("wood").setCoefficient(model.variable("tables"), 1);
    expect(solveSync(model).objective).toBe(50);
  });

  test("by fix is undone by unfix", () => {
    const { model, chairs } = workshop();
    chairs.fix(8);
    expect(solveSync(model).value(chairs)).toBe(8);
    chairs.unfix();
    expect([chairs.lower, chairs.upper]).toEqual([0, 6]);
  });

  test("of a copy leaves the original alone, and the other way round", () => {
    const { model, chairs, wood } = workshop();
    const copy = model.copy();
    copy.variable(chairs).upper = 2;
    wood.upper = 12;
    expect([solveSync(model).objective, solveSync(copy).objective, solveSync(copy).value(chairs)]).toEqual([33, 26, 2]);
    expectError(
      () => copy.constrain(model.binary("late"), "=", 1),
      ModelError,
      /"late" was added after this model was/,
    );
  });

  test("of a bound reaches the big M of a helper", () => {
    const model = new Model();
    const [open, flow] = [model.binary("open", { cost: -1 }), model.continuous("flow", { upper: 5, cost: 1 })];
    model.ifThen(model.not(open), flow, "<=", 0);
    model.maximize();
    flow.upper = 500;
    expect(solveSync(model).objective).toBe(499);
  });
});

test("a warm start from an earlier result is the first solution", () => {
  const { model, chairs } = workshop();
  const before = solveSync(model);
  chairs.upper = 4;
  expect(solveSync(model, { warmStart: before, timeLimit: 0 }).objective).toBe(22);
});

test.each([
  [({ chairs }) => Object.assign(chairs, { lower: 7 }), /"chairs": the lower bound 7 is above the upper bound 6/],
  [({ chairs }) => Object.assign(chairs, { upper: NaN }), /"chairs": the upper bound cannot be NaN/],
  [({ chairs }) => Object.assign(chairs, { ub: 3 }), /"chairs": "ub" cannot be assigned; assign lower, upper/],
  [({ chairs }) => Object.assign(chairs, { uper: 3 }), /"uper" cannot be assigned/],
  [({ chairs }) => Object.assign(chairs, { name: "stools" }), /"name" cannot be assigned/],
  [({ chairs }) => Object.assign(chairs.times(2), { upper: 3 }), /an expression never changes/],
  [({ wood }) => Object.assign(wood, { limit: 3 }), /"wood": "limit" cannot be assigned/],
  [({ chairs }) => chairs.fix(1.5), /"chairs": no integer lies between/],
  [({ model, chairs }) => model.sos1([chairs, model.variable(0)], { weights: [2, 2] }), /both have the weight 2/],
  [
    ({ model, chairs }) => model.indicator(chairs, 1, chairs, "<=", 1, "r"),
    /"r": its indicator "chairs" must be a binary/,
  ],
  [({ model, chairs }) => model.and([chairs]), /and: "chairs" is neither a binary/],
  [({ model, chairs }) => model.ifThen(chairs, chairs, "<="), /ifThen.*nothing follows "<="/],
  [
    ({ model, chairs }) =>
      model.piecewise(chairs, [
        [1, 0],
        [1, 2],
      ]),
    /piecewise: x must rise/,
  ],
  [({ model, chairs }) => model.allDifferent([chairs.times(0.5)]), /"0.5 chairs" is not an integer expression/],
  [({ model }) => model.max([]), /max: there must be at least one item/],
  [({ model, chairs }) => model.constrain(chairs, "<=", 1, { penalty: -1 }), /the penalty must be above 0/],
  [({ model, chairs }) => model.addObjective("max", chairs), /the sense must be "minimize" or "maximize"/],
])("misuse %# is refused, and leaves the model as it was", (misuse, message) => {
  const parts = workshop();
  const before = [String(parts.model), parts.model.toMps()];
  expectError(() => misuse(parts), ModelError, message);
  expect([String(parts.model), parts.model.toMps()]).toEqual(before);
});

test("abs needs bounds, which rows may give", () => {
  const { model, tables } = workshop();
  expectError(() => model.abs(model.continuous("free")), ModelError, /abs: no bound.*"free" has no upper bound/);
  model.minimize(model.abs(tables.minus(7)));
  expect(solveSync(model).objective).toBe(2);
});

test("a removed row cannot be used again, and its name is free", () => {
  const { model, wood, tables } = workshop();
  wood.remove();
  const uses = [() => wood.remove(), () => wood.upper, () => wood.setCoefficient(tables, 1), () => model.row(0)];
  for (const use of uses) expectError(use, ModelError, /constraint "wood" was removed/);
  model.constrain(tables, "<=", 1, "wood");
  const result = solveSync(model);
  expect([result.activity("wood"), model.summary().rows]).toEqual([1, 1]);
  expectError(() => result.activity(wood), ModelError, /was removed/);
});

test("an indicator's binary cannot become anything else", () => {
  const { model, chairs } = workshop();
  const open = model.binary("open");
  model.indicator(open, 0, chairs, "=", 0, "shut");
  expectError(() => Object.assign(open, { type: "continuous" }), ModelError, /"open".*in constraint "shut"/);
  expect(open.type).toBe("binary");
});

test("a program may keep its own data on a variable", () => {
  const { chairs } = workshop();
  chairs.supplier = "Oak & Co";
  expect(chairs.supplier).toBe("Oak & Co");
});

test("no assignment is silent outside strict mode either", async () => {
  const script = `const x = new (require("local-mip").Model)().integer("x");
    for (const key of ["upper", "ub", "index"]) try { x[key] = 3; console.log(x[key]) } catch (e) { console.log(e.name) }`;
  expect((await runNode("--eval", script)).stdout).toBe("3\nModelError\nModelError\n");
});

describe("indexes", () => {
  test("may be tuples, which are found by their parts, or objects", () => {
    const model = new Model();
    const ship = model.reals(
      "ship",
      [
        [
          ["mill", "north"],
          ["mill", "south"],
        ],
      ],
      { lower: ([, town]) => town.length },
    );
    const vans = [
      { name: "red", size: 2 },
      { name: "blue", size: 3 },
    ];
    const load = model.integers("load", [vans, 2], { lower: (van, day) => van.size + day });
    model.minimize(sum([ship, load]));
    const result = solveSync(model);
    expect([ship.get(["mill", "south"]).name, load.get(vans[1])[0].name]).toEqual(["ship(mill,south)", "load(blue,0)"]);
    expect([result.value(ship).at("mill", "north"), result.value(load).get(vans[1])]).toEqual([5, [3, 4]]);
    expectError(() => ship.at("port", "north"), ModelError, /no key "port,north"/);
  });

  test("keep their shape in a value, and a record can be summed by key", () => {
    const model = new Model();
    const make = model.integers("make", [["buns", "pies"], 2], { lower: (_, day) => day + 1 });
    const cost = sum({ buns: 2, pies: 5 }, (price, item) => sum(make[item]).times(price));
    model.minimize(cost);
    expect(solveSync(model).value({ make, cost })).toEqual({ make: { buns: [1, 2], pies: [1, 2] }, cost: 21 });
  });
});

test("expressions, rows and models print as algebra", () => {
  const { model, tables, chairs, wood } = workshop();
  expect(`${model.max([tables, 2]).minus(chairs.times(1.5)).plus(3)}`).toBe("max(tables, 2) - 1.5 chairs + 3");
  expect(`${wood}`).toBe("wood: 2 tables + chairs <= 10");
  expect(`${model}`.split("\n")).toEqual([
    "maximize 5 tables + 3 chairs",
    `${wood}`,
    "integer tables >= 0",
    "integer 0 <= chairs <= 6",
  ]);
});
