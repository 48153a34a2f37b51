import { describe, expect, test } from "vitest";
import * as api from "../../dist/index.js";
import { expectError, knapsack, QUICK, runNode } from "./helpers.js";

const { CallbackError, Model, ModelError, OptionError, parameters, SolveError, solve, solveSync } = api;
/** Ends only when it is told to: the classic search cannot prove the knapsack's optimum. */
const ENDLESS = { engine: "classic", threads: 1, timeLimit: 1e6 };

test("the package exports these names and no others", () => {
  const errors = ["CallbackError", "LocalMipError", "ModelError", "OptionError", "ParseError", "SolveError"];
  const others = ["LocalMip", "Model", "configureWorkers", "parameters", "readModel", "solve", "solveSync", "sum"];
  expect(Object.keys(api).sort()).toEqual([...errors, ...others].sort());
  expect(() => parameters.engine.choices.push("other")).toThrow(TypeError);
});

describe("a result", () => {
  test.each(["auto", "local", "classic"])("of %s has the optimum by variable, name and expression", async (engine) => {
    const { model, take, load } = knapsack();
    const seen = [];
    const onIncumbent = (found) => seen.push([found.objective, found.value(load), found.values.fill(7)]);
    const result = await solve(model, { engine, target: 23, timeLimit: 50, onIncumbent });
    expect(result).toMatchObject({ hasSolution: true, objective: 23, violatedRows: [], warnings: [] });
    expect([...result.values]).toEqual([0, 1, 0, 1]);
    expect([result.value(take[0]), result.value("take(1)"), result.value(load.plus(1))]).toEqual([0, 1, 8]);
    expect([...result.activities, result.activity("weight"), result.activity(0)]).toEqual([7, 7, 7]);
    expect(seen.map(([objective]) => objective)).toEqual(result.trace.map(({ objective }) => objective));
    expect(seen.at(-1).slice(0, 2)).toEqual([23, 7]);
    expect(result.toSol()).toMatch(/take\(3\)\s+1/);
  });

  test("without a solution has the least violated point and its rows, worst first", () => {
    const model = new Model();
    model.constrain(model.binary("x"), ">=", 2, "small");
    model.constrain(model.binary("y"), ">=", 9, "large");
    const result = solveSync(model, QUICK);
    expect(result).toMatchObject({ hasSolution: false, objective: undefined });
    expect(result.violatedRows.map(({ name }) => name)).toEqual(["large", "small"]);
    const y = result.value("y");
    const row = { name: "large", index: 1, activity: y, lower: 9, upper: null, amount: 9 - y };
    expect(result.toJSON().violatedRows[0]).toEqual(row);
    expect(result.toJSON()).toMatchObject({ objective: null, bound: null, gap: null });
    expect(() => result.toSol()).toThrow(/no solution to write/);
  });

  test("is plain data as JSON", () => {
    const result = solveSync(knapsack().model, QUICK);
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result.toJSON());
    expect(result.toJSON()).toMatchObject({
      formatVersion: 1,
      status: "feasible",
      stopReason: "stepLimit",
      objective: 23,
      values: { "take(0)": 0, "take(1)": 1, "take(2)": 0, "take(3)": 1 },
      statistics: { engine: "classic", threads: 1, steps: QUICK.stepLimit },
    });
  });

  test("describes the model as it was when solved", async () => {
    const { model, take } = knapsack();
    const pending = solve(model, QUICK);
    const late = model.binary("late");
    model.constrain(take[1], "=", late.times(0));
    const first = await pending;
    expect([first.objective, first.activities.length, solveSync(model, QUICK).objective]).toEqual([23, 1, 21]);
    expectError(() => first.value(late), ModelError, /"late" was added after this solve/);
    expectError(() => first.value("late"), ModelError, /no variable "late"/);
    expectError(() => first.value(knapsack().take[0]), ModelError, /another model/);
    expectError(() => first.activity(1), ModelError, /no constraint 1/);
  });

  test("is the same from solve and solveSync for a seed and a step limit", async () => {
    const options = { ...QUICK, stepLimit: 3, start: "random", randomSeed: 5 };
    const { model } = knapsack();
    expect((await solve(model, options)).values).toEqual(solveSync(model, options).values);
  });

  test("of solveSync says that auto ran as local", () => {
    expect(solveSync(knapsack().model, { stepLimit: 10 }).statistics).toMatchObject({ engine: "local", threads: 1 });
  });

  test("of an empty model is its constant", () => {
    const model = new Model();
    model.minimize(4);
    expect(solveSync(model, QUICK).objective).toBe(4);
  });
});

describe("options", () => {
  const callbacks = { start() {} };
  test.each([
    [{ time_limit: 1 }, /unknown key "time_limit" in the solve options; did you mean timeLimit/],
    [{ timeLimit: -1 }, /timeLimit must be a number in \[0, 100000000\], not -1/],
    [{ timeLimit: null }, /timeLimit must be/],
    [{ engine: "fast" }, /engine must be one of auto, local, classic/],
    [{ signal: new AbortController() }, /signal must be an AbortSignal/],
    [{ onIncumbent: true }, /onIncumbent must be a function/],
    [{ callbacks, engine: "auto" }, /need the classic engine, not engine "auto"/],
    [{ callbacks, threads: 2 }, /threads cannot be 2/],
    [{ neighbors: ["flop"] }, /unknown neighbor "flop"/],
    [5, /the solve options must be an object, not 5/],
    [{ warmStart: { "take(0)": 2 } }, /"take\(0\)" must be an integer in \[0, 1\], not 2/],
    [{ warmStart: { "take(0)": 0.5 } }, /"take\(0\)" must be an integer/],
    [{ warmStart: { "take(0)": "1" } }, /not "1"/],
    [{ warmStart: [0, 0, 0, Infinity] }, /"take\(3\)" must be/],
    [{ warmStart: { tak: 1 } }, /no variable "tak"/],
    [{ warmStart: [1] }, /has 1 values, but the model has 4/],
    [{ warmStart: new Map([[knapsack().take[0], 1]]) }, /belongs to another model/],
    [{ warmStart: "best.sol" }, /warmStart must be an array/],
  ])("refuses %j", async (options, message) => {
    expectError(() => solveSync(knapsack().model, options), OptionError, message);
    await expect(solve(knapsack().model, options)).rejects.toThrow(OptionError);
  });

  test("something other than a model is refused with advice", () => {
    expectError(() => solveSync("model.mps"), ModelError, /use readModel/);
    expectError(() => solveSync(Promise.resolve()), ModelError, /await missing/);
  });

  test("callbacks select the classic engine on one thread", async () => {
    const result = await solve(knapsack().model, { stepLimit: 100, timeLimit: 50, callbacks });
    expect(result.statistics).toMatchObject({ engine: "classic", threads: 1 });
  });
});

describe("a warm start", () => {
  const { model, take } = knapsack();
  const earlier = solveSync(model, { timeLimit: 0, warmStart: [1, 0, 0, 1] });
  test.each([
    ["an array with holes", [1, NaN, undefined, 1]],
    ["a record", { "take(0)": 1, [take[3]]: 1 }],
    ["a Map", new Map([[take[0], 1]]).set("take(3)", 1)],
    ["values a little off", Float64Array.of(0.9999999997, -1e-9, 1e-7, 1.0000000002)],
    ["a result", earlier],
    ["a result of another model", solveSync(knapsack().model, { timeLimit: 0, warmStart: [1, 0, 0, 1] })],
    ["the values of a stored result", JSON.parse(JSON.stringify(earlier)).values],
  ])("may be %s", async (_, warmStart) => {
    const result = await solve(model, { timeLimit: 0, warmStart });
    expect([result.objective, ...result.values]).toEqual([21, 1, 0, 0, 1]);
  });

  test("that is infeasible is repaired", () => {
    expect(solveSync(model, { ...QUICK, warmStart: [1, 1, 1, 1] }).objective).toBe(23);
  });

  test("from an unrelated model is refused", () => {
    const other = new Model();
    other.binary("x");
    expectError(() => solveSync(other, { warmStart: earlier }), OptionError, /shares no variable name/);
  });
});

describe.each([
  ["in a worker", {}],
  ["with callbacks", { callbacks: { start() {} } }],
])("a solve %s", (_, extra) => {
  test("leaves the event loop free, reports progress, and resolves with the best so far when aborted", async () => {
    const stop = new AbortController();
    const progress = {};
    // Only this timer ends the solve, so it must get its turn while the search is running.
    const timer = setInterval(() => progress.objective === 23 && progress.steps > 0 && stop.abort(), 5);
    const onProgress = (latest) => Object.assign(progress, latest);
    const result = await solve(knapsack().model, { ...ENDLESS, ...extra, signal: stop.signal, onProgress });
    clearInterval(timer);
    expect(result).toMatchObject({ status: "feasible", stopReason: "aborted", objective: 23 });
    expect(progress.violatedRows).toBe(0);
  });

  test("that was aborted beforehand takes no step", async () => {
    const result = await solve(knapsack().model, { ...ENDLESS, ...extra, signal: AbortSignal.abort() });
    expect(result).toMatchObject({ stopReason: "aborted", statistics: { steps: 0 } });
  });

  test("whose listener throws rejects with the cause and the best so far", async () => {
    const cause = new Error("disk full");
    const onIncumbent = () => {
      throw cause;
    };
    const error = await solve(knapsack().model, { ...ENDLESS, ...extra, onIncumbent }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SolveError);
    expect(error).toMatchObject({ cause, message: expect.stringContaining("disk full") });
    expect(error.result).toMatchObject({ stopReason: "error", hasSolution: true });
  });
});

test("a callback's fault carries the best so far", async () => {
  const weight = ({ shared }) => {
    if (shared.hasSolution) throw new Error("oops");
  };
  const error = await solve(knapsack().model, { ...ENDLESS, callbacks: { weight } }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CallbackError);
  expect(error).toMatchObject({ callback: "weight", result: { stopReason: "error", hasSolution: true } });
});

test("1,000 solves leave one idle worker, keep no model or result, print nothing and let the process exit", async () => {
  const { stdout, stderr } = await runNode("--expose-gc", "test/api/many-solves.mjs");
  expect(stderr).toBe("");
  const { solved, workers, retained, listeners } = JSON.parse(stdout);
  expect({ solved, retained, listeners }).toEqual({ solved: 1000, retained: 0, listeners: 0 });
  // A worker that a busy machine holds up past its time to stop is replaced, which is no leak.
  expect(workers.alive).toBeLessThanOrEqual(1);
  expect(workers.started).toBeGreaterThanOrEqual(1);
});
