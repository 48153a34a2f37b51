import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Model, solve } from "../../dist/index.js";
import { writeLp } from "../../src/formats/write-lp.js";
import { isFeasible } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { Random } from "../../src/search/random.js";
import { runHere } from "../../src/solver/run-here.js";
import { runInWorkers } from "../../src/solver/run-in-workers.js";
import { forAll, models } from "../classic/arbitraries.js";
import { atLeast, atMost, binary, equal, integer, optimumByEnumeration, problemOf, real } from "../classic/helpers.js";
import { localPlatform, marketSplit, mixedProblems, oracle, requestFor, transport } from "./helpers.js";

const solveLocal = (problem, settings) => runHere(requestFor(problem, { engine: "local", ...settings }));
const solveAuto = (problem, settings) => runInWorkers(localPlatform(), requestFor(problem, settings));

/** HiGHS can run on for ever on a badly scaled model, and only a real worker can be abandoned. */
const solveInRealWorkers = (problem, settings) =>
  solve(Model.parse(writeLp(requestFor(problem).model)), { threads: 2, ...settings });

function expectNothingWrong(problem, outcome, optimum) {
  expect(outcome.error).toBeUndefined();
  expect(outcome.values.every(Number.isFinite)).toBe(true);
  if (outcome.objective !== undefined) {
    expect(isFeasible(problem, outcome.values, 1e-6)).toBe(true);
    expect(outcome.objective).toBe(objectiveOf(problem, outcome.values) + 0);
  }
  if (optimum === undefined) return;
  if (outcome.status === "infeasible") expect(optimum).toBe(Infinity);
  if (outcome.status === "unbounded") expect(optimum).toBe(-Infinity);
  if (outcome.status === "optimal") expect(outcome.objective).toBeCloseTo(optimum, 2);
  if (outcome.bound !== undefined) expect(outcome.bound).toBeLessThanOrEqual(optimum + 1e-3);
}

const forAllAsync = (arbitrary, check, numRuns) =>
  fc.assert(fc.asyncProperty(arbitrary, check), { seed: 1, numRuns, endOnFailure: true });
const RUNS = 80;
/** Too large to be tried by branch and bound first. */
const pastSmall = transport(20, 160);

describe("local", () => {
  test("reaches the optimum that enumeration finds", () => {
    forAll(
      [models()],
      (model) => {
        const problem = problemOf(model);
        const optimum = optimumByEnumeration(problem);
        const outcome = solveLocal(problem, { stepLimit: 40_000, target: optimum === Infinity ? undefined : optimum });
        expectNothingWrong(problem, outcome, optimum);
        expect(outcome.objective ?? Infinity).toBeCloseTo(optimum, 6);
      },
      RUNS,
    );
  });

  test("never claims what is not so", () => {
    forAll(
      [mixedProblems],
      (problem) => {
        expectNothingWrong(problem, solveLocal(problem, { stepLimit: 3000 }), oracle(problem).objective);
      },
      RUNS,
    );
  });

  test("takes the same path for the same seed and step limit, and another for another seed", () => {
    const random = new Random(1);
    const variables = Array.from({ length: 1500 }, () => binary(100 + random.below(30)));
    const terms = () => variables.map(() => (random.below(30) ? 0 : 1));
    const covering = problemOf({ variables, rows: Array.from({ length: 400 }, () => atLeast(terms(), 1)) });
    const pathOf = (randomSeed) =>
      solveLocal(covering, { stepLimit: 8000, randomSeed }).trace.map(({ objective, technique }) => [
        objective,
        technique,
      ]);
    expect(pathOf(1)).toEqual(pathOf(1));
    expect(pathOf(1)).not.toEqual(pathOf(2));
  });

  test("makes eight lanes take eight different paths", async () => {
    const found = [];
    const platform = localPlatform();
    const spawn = (kind) => {
      const worker = platform.spawn(kind);
      const own = found[found.push([]) - 1];
      const onMessage = (listener) =>
        worker.onMessage((message) => {
          if (message.news?.kind === "solution") own.push(message.news.solution.objective);
          // Kept apart, so that each lane shows its own path.
          else listener(message);
        });
      return { ...worker, onMessage };
    };
    await runInWorkers({ ...platform, spawn }, requestFor(pastSmall, { engine: "local", threads: 8, stepLimit: 3000 }));
    expect(new Set(found.map(String)).size).toBe(8);
  });
});

describe("auto", () => {
  test("proves the right answer", async () => {
    await forAllAsync(
      mixedProblems,
      async (problem) => {
        const optimum = oracle(problem).objective;
        const outcome = await solveAuto(problem, { stepLimit: 200_000 });
        expectNothingWrong(problem, outcome, optimum);
        expect(outcome.status).toBe(
          optimum === Infinity ? "infeasible" : optimum === -Infinity ? "unbounded" : "optimal",
        );
      },
      RUNS,
    );
  });

  test("stops at the gap that was asked for", async () => {
    const outcome = await solveAuto(transport(10, 25), { mipGap: 0.4, stepLimit: 1e7 });
    expect(outcome).toMatchObject({ status: "feasible", stopReason: "mipGap" });
    expect(outcome.gap).toBeCloseTo((outcome.objective - outcome.bound) / outcome.objective, 12);
    expect(outcome.gap).toBeLessThanOrEqual(0.4);
  });

  test("is reproducible on one thread with a step limit", async () => {
    const run = async () =>
      (await solveAuto(marketSplit(), { stepLimit: 8000 })).trace.map(({ objective }) => objective);
    expect(await run()).toEqual(await run());
  });
});

describe("numerics", () => {
  const magnitude = fc.constantFrom(0, 0, 1, -1, 1e-9, -1e-9, 1e-4, 3.7, 1e5, -1e5, 1e9, -1e9);
  const variable = fc.oneof(
    magnitude.map(binary),
    magnitude.map((cost) => integer(-Infinity, Infinity, cost)),
    magnitude.map((cost) => integer(0, 1e18, cost)),
    magnitude.map((cost) => real(-1e12, 1e12, cost)),
    magnitude.map((cost) => real(0, Infinity, cost)),
  );
  const extreme = models({ variable, coefficient: magnitude, rhs: magnitude }).map(problemOf);

  test.each([
    ["local", solveLocal],
    ["auto", solveInRealWorkers],
  ])("%s gives no NaN, hang or invalid solution", async (_, run) => {
    await forAllAsync(
      extreme,
      async (problem) => expectNothingWrong(problem, await run(problem, { stepLimit: 3000, timeLimit: 1 })),
      RUNS / 4,
    );
  });

  test.each([
    ["an empty model", { variables: [], offset: 2 }, "optimal", 2],
    ["an empty row that holds", { variables: [binary(-1)], rows: [atMost([0], 1)] }, "optimal", -1],
    ["an empty row that cannot hold", { variables: [binary(-1)], rows: [atLeast([0], 1)] }, "infeasible", undefined],
    ["no variables and a row that cannot hold", { variables: [], rows: [atLeast([], 1)] }, "infeasible", undefined],
    ["crossed bounds", { variables: [real(3, 2)] }, "infeasible", undefined],
    [
      "tiny costs",
      { variables: [binary(2e-9), binary(1e-9), binary(3e-9)], rows: [equal([1, 1, 1], 1)] },
      "optimal",
      1e-9,
    ],
  ])("%s", async (_, model, status, objective) => {
    expect(await solveAuto(problemOf(model), { stepLimit: 1e6 })).toMatchObject({ status, objective });
  });
});
