import { describe, expect, test } from "vitest";
import { OptionError } from "../../src/model/errors.js";
import { CallbackError, checkHooks, hasCallbacks } from "../../src/search/classic/hooks.js";
import {
  after,
  atLeast,
  atMost,
  between,
  binary,
  equal,
  integer,
  pathOf,
  pointOf,
  real,
  searchOn,
} from "../classic/helpers.js";

const model = {
  variables: [binary(-3), integer(0, 5, 1), real(0, 4), real(2, 2)],
  rows: [atLeast([1, 2, 0, 0], 3), between(1, [0, 1, 1, 0], 6), equal([1, 0, 1, 0], 1)],
};
const knapsack = { variables: [binary(-3), binary(-2), binary(-2)], rows: [atMost([3, 2, 2], 4)] };

function sharedAfter(steps, options) {
  let shared;
  const start = (context) => {
    shared = context.shared;
  };
  after(steps, model, { ...options, callbacks: { start } });
  return shared;
}

describe("the shared context", () => {
  test("shows the model in classic form", () => {
    const view = sharedAfter(0).model;
    expect(view).toMatchObject({
      variableCount: 4,
      rowCount: 6,
      objectiveVariables: [0, 1],
      binaryVariables: [0],
      nonFixedVariables: [0, 1, 2],
    });
    expect([0, 1, 2, 3].map(view.kind)).toEqual(["binary", "integer", "continuous", "fixed"]);
    expect([view.lower(3), view.upper(1), view.cost(0)]).toEqual([2, 5, -3]);
    expect(view.row(0)).toEqual({ variables: [0, 1], coefficients: [-3, 1] });
    expect(view.row(1)).toEqual({ variables: [0, 1], coefficients: [-1, -2] });
    expect(view.column(0)).toEqual({ rows: [0, 1, 3, 5], coefficients: [-3, -1, 1, -1] });
    expect(view.isEquality(3)).toBe(false);
  });

  test("shows the rows at the current point", () => {
    const shared = sharedAfter(0, { from: [0, 1, 0, 2] });
    const rows = [0, 1, 2, 3, 4, 5];
    expect(rows.map(shared.activity)).toEqual([1, -2, 1, 0, -1, 0]);
    expect(rows.map(shared.rhs)).toEqual([Infinity, -3, 6, 1, -1, -1]);
    expect(rows.map(shared.weight)).toEqual([1, 1, 1, 1, 1, 1]);
    expect([shared.violatedRows(), shared.satisfiedRows(), shared.violatedCount]).toEqual([[1, 5], [2, 3, 4], 2]);
    expect(rows.map(shared.violatedPosition)).toEqual([-1, 0, -1, -1, -1, 1]);
    expect([shared.hasSolution, shared.bestObjective, shared.bestValue(0)]).toEqual([false, Infinity, NaN]);
  });

  test("keeps an unsplit equality as one row", () => {
    const shared = sharedAfter(0, { from: [0, 2, 0, 2], splitEq: false });
    expect([shared.model.rowCount, shared.model.isEquality(3)]).toEqual([5, true]);
    expect([shared.violatedRows(), shared.violatedPosition(3)]).toEqual([[3], 0]);
  });

  test("follows the search", () => {
    const shared = sharedAfter(1, { from: [0, 1, 0, 2], tabuBase: 4, tabuVar: 1, optTolerance: 0.5 });
    expect(shared).toMatchObject({
      step: 1,
      lastImprovementStep: 1,
      hasSolution: true,
      bestObjective: -2,
      isBreakthrough: false,
    });
    expect([shared.value(0), shared.bestValue(0), shared.rhs(0)]).toEqual([1, 1, -2.5]);
    expect([shared.lastIncreaseStep(0), shared.lastDecreaseStep(0)]).toEqual([1, 0]);
    expect([shared.allowIncreaseStep(0), shared.allowDecreaseStep(0)]).toEqual([0, 5]);
    expect([shared.isTabu(0, 1), shared.isTabu(0, -1)]).toEqual([false, true]);
  });

  test("cannot be written to", () => {
    const shared = sharedAfter(0);
    expect(() => Object.assign(shared, { step: 9 })).toThrow(TypeError);
    expect(() => shared.model.binaryVariables.push(1)).toThrow(TypeError);
  });
});

describe("what a callback writes", () => {
  test("start edits the warm start, with the user's data and the seeded generator", () => {
    const start = ({ shared, setValue, userData, random }) => {
      setValue(1, shared.value(1) + userData);
      setValue(2, random.float());
    };
    const point = (randomSeed) =>
      pointOf(after(0, model, { from: [1, 1, 0, 2], callbacks: { start }, userData: 3, randomSeed }));
    expect(point(1).slice(0, 2)).toEqual([1, 4]);
    expect(point(1)).toEqual(point(1));
    expect(point(1)).not.toEqual(point(2));
  });

  test("restart replaces the built-in one, weights included", () => {
    const seen = [];
    const restart = ({ shared, setValue, setWeight, resetWeights }) => {
      seen.push([shared.step, shared.weight(0), shared.weight(1)]);
      if (seen.length === 2) resetWeights();
      for (const j of [0, 1, 2]) setValue(j, 1);
      setWeight(1, 0.5);
    };
    const options = { from: [1, 0, 0], restartStep: 2, neighbors: ["flip"], callbacks: { restart } };
    expect(pointOf(after(7, knapsack, options))).toEqual([1, 1, 1]);
    expect(seen).toEqual([
      [2, 3, 1],
      [4, 3, 2.5],
      [6, 1, 2.5],
    ]);
  });

  test("a custom neighbour's moves compete, and only one is made", () => {
    const generate = (context) => {
      context.addMove(0, 1);
      context.clearMoves();
      for (const [j, delta] of [
        [2, 4],
        [1, 2],
        [0, 0],
      ])
        context.addMove(j, delta);
      expect(context.moveCount).toBe(2);
    };
    expect(pointOf(after(1, model, { neighbors: [{ name: "mine", generate }] }))).toEqual([0, 2, 0, 2]);
  });

  test.each([
    ["liftScoring", knapsack, [0, 0, 1]],
    ["neighborScoring", { ...knapsack, rows: [atLeast([1, 1, 1], 3)] }, [0, 0, 1]],
  ])("%s sees the whole batch and may pick any of it", (name, searched, point) => {
    const calls = [];
    const score = (context, variable, delta) => {
      const { count, position, variable: variableAt, delta: deltaAt } = context.candidates;
      calls.push([position, count, variable, delta]);
      if (position === 0) Object.assign(context, { bestVariable: variableAt(2), bestDelta: deltaAt(2), bestScore: 1 });
    };
    expect(pathOf(searchOn(searched, { boundStrengthen: 0, callbacks: { [name]: score } }), 1)).toEqual([point]);
    expect(calls).toEqual([0, 1, 2].map((k) => [k, 3, k, 1]));
  });

  test("scored marks last until the best is forgotten", () => {
    const marks = [];
    const neighborScoring = (context, variable) => {
      if (variable === 0) marks.push([context.isScored(0), context.bestScore]);
      context.markScored(variable);
    };
    const flips = { name: "flip", moves: 3 };
    after(1, knapsack, { from: [1, 0, 0], neighbors: [flips, flips, flips], callbacks: { neighborScoring } });
    expect(marks).toEqual([
      [false, 0],
      [true, 0],
      [false, -Infinity],
    ]);
  });
});

describe("a fault", () => {
  const custom = (generate) => ({ neighbors: [{ name: "mine", generate }] });
  const picks = (fields) => (context) =>
    Object.assign(context, { bestVariable: 0, bestDelta: 1, bestScore: 1, ...fields });

  test.each([
    ["restart", /variable 3 is not a whole number from 0 to 2/, { restart: ({ setValue }) => setValue(3, 0) }],
    ["restart", /0.5 is not a whole number, which variable "x1"/, { restart: ({ setValue }) => setValue(1, 0.5) }],
    ["restart", /value of variable "x1" is NaN/, { restart: ({ setValue }) => setValue(1, NaN) }],
    ["weight", /weight of row 1 must be .* not -1/, { weight: ({ setWeight }) => setWeight(1, -1) }],
    ["weight", /row 2 is not/, { weight: ({ shared }) => shared.weight(2) }],
    ["weight", /must be synchronous/, { weight: async () => Promise.reject(new Error("late")) }],
    ["liftScoring", /variable 7 is not/, { liftScoring: picks({ bestVariable: 7 }) }],
    ["liftScoring", /bestScore is NaN/, { liftScoring: picks({ bestScore: NaN }) }],
    ["neighborScoring", /delta of variable "x0" is NaN/, { neighborScoring: picks({ bestDelta: NaN }) }],
    ["neighborScoring", /bestVarIdx/, { neighborScoring: picks({ bestVarIdx: 1 }) }],
    ["mine", /2 is outside the bounds \[0, 1\] of variable "x1"/, {}, custom(({ addMove }) => addMove(1, 2))],
  ])("in %s is named (%s), and the best solution survives", (name, message, callbacks, options) => {
    const search = searchOn(knapsack, { restartStep: 20, callbacks, ...options });
    const fault = expect.objectContaining({
      name: "CallbackError",
      callback: name,
      message: expect.stringMatching(message),
    });
    expect(() => search.run(Infinity, 100)).toThrow(fault);
    expect(search.bestValues().reduce((sum, value, j) => sum + value * knapsack.variables[j].cost, 0)).toBe(
      search.bestObjective,
    );
  });

  test("in start comes from the first run, with its cause", () => {
    const cause = new Error("no data");
    const start = () => {
      throw cause;
    };
    const search = searchOn(knapsack, { callbacks: { start } });
    expect(() => search.run(1, 1)).toThrow(expect.objectContaining({ callback: "start", cause }));
  });

  test("is raised by a context used after its callback returned", () => {
    const kept = [];
    after(1, knapsack, { callbacks: { start: (context) => kept.push(context) } });
    expect(() => kept[0].setValue(0, 1)).toThrow(CallbackError);
  });
});

test.each([
  [{ callbacks: { begin() {} } }, /unknown callback "begin"/],
  [{ callbacks: { start: 1 } }, /callbacks.start must be a function/],
  [{ neighbors: "flip" }, /must be an array/],
  [{ neighbors: ["flip", "swap"] }, /neighbors\[1\]: unknown neighbor "swap"/],
  [{ neighbors: [null] }, /neighbors\[0\]: unknown neighbor/],
  [{ neighbors: [{ name: "flip", moves: -1 }] }, /neighbors\[0\].moves must be a whole number/],
  [{ neighbors: [{ name: "flip", ops: 1 }] }, /unknown key "ops"/],
  [{ neighbors: [{ name: "mine", generate: 1 }] }, /generate must be a function/],
])("bad hooks are refused: %j", (hooks, message) => {
  expect(() => checkHooks(hooks)).toThrow(OptionError);
  expect(() => checkHooks(hooks)).toThrow(message);
});

test("only functions count as callbacks", () => {
  expect(hasCallbacks({ neighbors: ["flip", { name: "easy" }], callbacks: { start: undefined }, userData: 1 })).toBe(
    false,
  );
  expect(hasCallbacks({ neighbors: [{ name: "mine", generate() {} }] })).toBe(true);
  expect(hasCallbacks({ callbacks: { weight() {} } })).toBe(true);
});
