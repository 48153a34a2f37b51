import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import {
  CallbackError,
  LocalMip,
  LocalMipError,
  Model,
  OptionError,
  ParseError,
  parameters,
  solveSync,
} from "../../dist/index.js";
import { expectError, knapsack, QUICK } from "./helpers.js";

const folder = mkdtempSync(join(tmpdir(), "local-mip-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function quickSolver(model) {
  const solver = new LocalMip(model);
  solver.setEngine("classic");
  solver.setThreads(1);
  solver.setStepLimit(QUICK.stepLimit);
  solver.setTimeLimit(QUICK.timeLimit);
  return solver;
}

test("has every method of the porting table, under the camelCase of the original's name", () => {
  const page = readFileSync(new URL("../../docs/porting.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\| `([a-z_]+)` \| `(\w+)/gm)];
  expect(rows.length).toBeGreaterThanOrEqual(45);
  for (const [, original, ours] of rows) {
    expect(ours).toBe(original.replace(/_(.)/g, (_, letter) => letter.toUpperCase()));
    expect(LocalMip.prototype[ours], ours).toBeTypeOf("function");
  }
});

test("each setter of the porting table checks the option that the table gives for it", () => {
  const page = readFileSync(new URL("../../docs/porting.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/\| `(set[A-Z]\w+)` \| `(\w+)` \|/g)].filter(([, , option]) => option in parameters);
  expect(rows.length).toBeGreaterThanOrEqual(25);
  for (const [, method, option] of rows) {
    const solver = new LocalMip();
    const configure = vi.spyOn(solver, "configure");
    solver[method](parameters[option].default);
    expect(configure).toHaveBeenCalledWith({ [option]: parameters[option].default }, method);
    expectError(() => solver[method](-1), OptionError, new RegExp(`${method} must be`));
  }
});

test("reads a model, writes the solution, and prints only when asked", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const solver = quickSolver();
  solver.setModelFile(file("model.mps.gz", gzipSync(knapsack().model.toMps())));
  solver.setSolPath(join(folder, "best.sol"));
  const result = await solver.run();
  expect([solver.isFeasible(), solver.getObjValue(), ...solver.getSolution()]).toEqual([true, 23, 0, 1, 0, 1]);
  expect(solver.getModelManager().summary().variables).toBe(4);
  expect(readFileSync(join(folder, "best.sol"), "utf8")).toBe(result.toSol());
  expect(log).not.toHaveBeenCalled();
  solver.setLogObj(true);
  await solver.run();
  expect(log).toHaveBeenLastCalledWith(expect.stringMatching(/^c \[ +\d+\.\d\d\] obj\*: 23$/));
});

test("a .set file overrides earlier setters and gives way to later ones", async () => {
  const solver = quickSolver(knapsack().model);
  solver.setParamSetFile(file("a.set", "step_limit = 77\nthreads = 2\n"));
  solver.setThreads(1);
  expect((await solver.run()).statistics).toMatchObject({ steps: 77, threads: 1 });
  expectError(() => solver.setParamSetFile(file("b.set", "steps = 1")), ParseError, /b\.set:1/);
});

test("the shipped default.set goes together with callbacks", async () => {
  const solver = new LocalMip(knapsack().model);
  solver.setParamSetFile(fileURLToPath(new URL("../../default.set", import.meta.url)));
  solver.setParamSetFile(file("quiet.set", "log_obj = 0\nstep_limit = 5\nparam_set_file =\n"));
  solver.setStartCbk(() => {});
  expect((await solver.run()).statistics.engine).toBe("classic");
});

test("starts from a solution file", async () => {
  const { model } = knapsack();
  const solver = quickSolver(model);
  solver.setStartSolPath(file("start.sol", solveSync(model, { timeLimit: 0, warmStart: [1, 0, 0, 1] }).toSol()));
  solver.setTimeLimit(0);
  await solver.run();
  expect([...solver.getSolution()]).toEqual([1, 0, 0, 1]);
});

test("with no solution it says so and writes no file", async () => {
  const model = new Model();
  model.constrain(model.binary("x"), ">=", 2);
  const solver = quickSolver(model);
  solver.setSolPath(join(folder, "none.sol"));
  await solver.run();
  expect([solver.isFeasible(), solver.getObjValue(), solver.getSolution().length]).toEqual([false, NaN, 0]);
  expect(existsSync(join(folder, "none.sol"))).toBe(false);
});

test("each callback gets its own user data", async () => {
  const solver = quickSolver(knapsack().model);
  const seen = {};
  const recorder = (name) => (context) => {
    seen[name] = (seen[name] ?? new Set()).add(context.userData);
  };
  const setters = [
    "setStartCbk",
    "setRestartCbk",
    "setWeightCbk",
    "setLiftScoringCbk",
    "setNeighborScoringCbk",
    "setNeighborCbk",
  ];
  for (const setter of setters) solver[setter](recorder(setter), setter);
  solver.setRestartStep(10);
  solver.addCustomNeighbor("one", recorder("one"), "one");
  solver.addNeighbor("flip", 0, 4);
  solver.addCustomNeighbor("two", recorder("two"), "two");
  await solver.run();
  expect(seen).toEqual(Object.fromEntries([...setters, "one", "two"].map((name) => [name, new Set([name])])));
});

test.each(["clearNeighborList", "resetDefaultNeighborList"])("%s drops custom neighbours", async (method) => {
  const solver = quickSolver(knapsack().model);
  const generate = vi.fn();
  solver.addCustomNeighbor("mine", generate);
  solver[method]();
  expect((await solver.run()).objective).toBe(23);
  expect(generate).not.toHaveBeenCalled();
});

test("a failing callback loses nothing", async () => {
  const solver = quickSolver(knapsack().model);
  solver.setSolPath(join(folder, "rescued.sol"));
  solver.setWeightCbk(({ shared }) => {
    if (shared.hasSolution) throw new Error("oops");
  });
  await expect(solver.run()).rejects.toThrow(CallbackError);
  expect([solver.isFeasible(), existsSync(join(folder, "rescued.sol"))]).toEqual([true, true]);
});

test("a forgotten await is an error, and terminate ends the run", async () => {
  const solver = quickSolver(knapsack().model);
  solver.setStepLimit(0);
  expectError(() => solver.getObjValue(), LocalMipError, /no result; await run/);
  const running = solver.run();
  expectError(() => solver.isFeasible(), LocalMipError, /in progress; await run/);
  expectError(() => solver.setTabuBase(1), LocalMipError, /in progress/);
  solver.terminate();
  expect((await running).stopReason).toBe("aborted");
});

test("misuse is refused before any search", async () => {
  await expect(new LocalMip().run()).rejects.toThrow(/call setModelFile first/);
  const solver = new LocalMip(knapsack().model);
  expectError(() => solver.setModelFile("other.mps"), OptionError, /made with a model/);
  expectError(() => solver.addNeighbor("flop", 1, 1), OptionError, /unknown neighbor "flop"/);
  expectError(() => solver.setStartCbk(), OptionError, /setStartCbk must be a function/);
  const start = vi.fn();
  solver.setStartCbk(start);
  solver.setSolPath(join(folder, "missing", "a.sol"));
  await expect(solver.run()).rejects.toThrow(/cannot write/);
  expect(start).not.toHaveBeenCalled();
});

test("a scoring callback with user data steers the search as one without does", async () => {
  const greedy = (context, variable, delta) => {
    const score = -delta * context.shared.model.cost(variable);
    if (score > context.bestScore)
      Object.assign(context, { bestScore: score, bestVariable: variable, bestDelta: delta });
  };
  const solver = quickSolver(knapsack().model);
  solver.setStepLimit(1);
  solver.setLiftScoringCbk(greedy, {});
  const direct = solveSync(knapsack().model, { ...QUICK, stepLimit: 1, callbacks: { liftScoring: greedy } });
  expect((await solver.run()).values).toEqual(direct.values);
  expect(direct.value("take(2)")).toBe(1);
});
