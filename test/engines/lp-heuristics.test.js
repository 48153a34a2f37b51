import { afterEach, describe, expect, test } from "vitest";
import { confineContinuous } from "../../src/lp/confine.js";
import { repairRounding } from "../../src/lp/elastic.js";
import { HighsRunner } from "../../src/lp/highs-runner.js";
import { AdaptiveShare, searchNeighborhoods } from "../../src/lp/large-neighborhoods.js";
import { roundByLearning } from "../../src/lp/learned-rounding.js";
import { NEIGHBORHOODS } from "../../src/lp/neighborhoods.js";
import { complete } from "../../src/lp/polish.js";
import { RelaxationGuide } from "../../src/lp/relaxation.js";
import { fixing } from "../../src/lp/subproblem.js";
import { objectiveOf } from "../../src/model/problem.js";
import { Random } from "../../src/search/random.js";
import { Board } from "../../src/solver/board.js";
import { Arena } from "../../src/solver/portfolio/arena.js";
import { learnInNeighborhoods } from "../../src/solver/portfolio/learning-neighborhoods.js";
import { Meter } from "../../src/solver/portfolio/meter.js";
import { atMost, binary, problemOf, real } from "../classic/helpers.js";
import { highs, oracle, requestFor, transport } from "./helpers.js";

const runner = new HighsRunner(highs);
afterEach(() => runner.release());

const problem = transport(4, 8);
const relaxedProblem = { ...problem, isInteger: new Uint8Array(problem.variableCount) };
const solveLp = (job) => runner.run({ problem, seconds: 60, seed: 0, ...job }, () => {});
const relaxed = solveLp({ method: "simplex" });

/** Under a step limit, so that HiGHS is limited by nodes and iterations instead of by the clock. */
function arenaFor(problem) {
  const setup = { problem, settings: requestFor(problem).settings, index: 0, count: 1 };
  return new Arena(setup, new Board(problem, 1e-6, () => {}), new Meter(1e9, 60), new Random(1), undefined);
}

/** Runs a technique until it ends or has paused `pauses` times, and returns its result. */
function drive(arena, task, pauses = Infinity) {
  for (let answer, paused = 0; paused < pauses; ) {
    const { done, value } = task.next(answer);
    if (done) return value;
    answer = value && runner.run(arena.meter.limit(value.job), (values) => value.onSolution?.(values));
    if (!value) paused++;
  }
}

/** An arena whose incumbent has every switch on. */
function arenaWithPoorSolution() {
  const arena = arenaFor(problem);
  expect(drive(arena, complete(arena, Float64Array.from(problem.isInteger), "polish", 1))).toBe(true);
  return arena;
}

describe("the relaxation", () => {
  test.each(["pdlp", "ipm"])("by %s comes near the optimum, and proves no bound", (method) => {
    const answer = solveLp({ method });
    expect(objectiveOf(problem, answer.values) / relaxed.bound).toBeCloseTo(1, 2);
    expect(answer.bound).toBe(-Infinity);
  });

  test("by pdlp keeps its iteration limit, and still gives a point with its duals", () => {
    const answer = solveLp({ method: "pdlp", effortLimit: 20 });
    expect(answer.status).toBe("limit");
    expect(answer.iterations).toBeGreaterThan(0);
    expect(answer.iterations).toBeLessThanOrEqual(20);
    expect([answer.values.length, answer.duals.length]).toEqual([problem.variableCount, problem.rowCount]);
  });

  test("gives its bound and a solution", () => {
    const arena = arenaFor(problem);
    drive(arena, new RelaxationGuide(arena).run(), 30);
    expect(arena.board.bound).toBeCloseTo(oracle(relaxedProblem).objective, 4);
    expect(arena.objective).toBeLessThan(1.2 * oracle(problem).objective);
  });

  test("is rounded by conflicts to the switches that it uses", () => {
    const arena = arenaFor(problem);
    expect(drive(arena, roundByLearning(arena, relaxed.values, 0.01, "rounding"))).toBe(true);
    const switchesOf = (values) => Array.from(values.subarray(32), (value) => value > 0.01);
    expect(switchesOf(arena.best.values)).toEqual(switchesOf(relaxed.values));
  });
});

test("integers that no LP completes are mended by elastic sub-MIPs", () => {
  const arena = arenaFor(problem);
  const allOff = new Float64Array(problem.variableCount);
  expect(drive(arena, complete(arena, allOff, "rounding", 1))).toBe(false);
  expect(drive(arena, repairRounding(arena, allOff, "rounding"))).toBe(true);
  expect(arena.hasSolution).toBe(true);
});

describe("large neighbourhoods", () => {
  const optimum = oracle(problem).objective;

  test.each(NEIGHBORHOODS)("$name closes most of the gap", (neighborhood) => {
    const arena = arenaWithPoorSolution();
    const poor = arena.best;
    arena.relaxation = relaxed;
    arena.pool.push(poor, poor);
    drive(arena, searchNeighborhoods(arena, neighborhood, new AdaptiveShare(problem)), 12);
    expect(arena.objective - optimum).toBeLessThan(0.2 * (poor.objective - optimum));
  });

  test("solved by conflicts, they fill a knapsack", () => {
    const random = new Random(1);
    const variables = Array.from({ length: 25 }, () => binary(-1 - random.below(30)));
    const knapsack = problemOf({
      variables,
      rows: [
        atMost(
          variables.map(() => 1 + random.below(30)),
          100,
        ),
      ],
    });
    const arena = arenaFor(knapsack);
    arena.submit(new Float64Array(25), "start");
    drive(arena, learnInNeighborhoods(arena), 300);
    expect(arena.objective).toBeLessThan(0.95 * oracle(knapsack).objective);
  });

  test("the share grows after a quick finish and shrinks after a limit", () => {
    const shareAfter = (answer) => {
      const share = new AdaptiveShare(problem);
      share.update(answer, 1);
      return Math.sign(share.value - new AdaptiveShare(problem).value);
    };
    expect([shareAfter({ status: "optimal", seconds: 0.01 }), shareAfter({ status: "limit", seconds: 1 })]).toEqual([
      1, -1,
    ]);
  });

  test.each([
    [1, [true, true, false, false, false]],
    [2, [true, true, true, false, false]],
    [9, [true, true, true, true, false]],
  ])("%i continuous variables stay free, the nearest first, and none that no row leads to", (most, isFree) => {
    const flow = real(0, 9);
    const rows = [atMost([-9, 1, 0, 0, 0], 0), atMost([0, -1, 1, 0, 0], 0), atMost([0, 0, -1, 1, 0], 0)];
    const line = problemOf({ variables: [binary(), flow, flow, flow, flow], rows });
    const values = Float64Array.of(1, 4, 3, 2, 1);
    const bounds = fixing(line, values, () => false);
    confineContinuous(arenaFor(line), line, bounds, values, most);
    expect(Array.from(values, (value, j) => bounds.lower[j] !== value || bounds.upper[j] !== value)).toEqual(isFree);
  });
});
