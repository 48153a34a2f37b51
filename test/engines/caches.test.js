import { expect, test } from "vitest";
import { findViolations, rowActivities } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { ActivityRange } from "../../src/presolve/activity-range.js";
import { Propagator } from "../../src/presolve/propagator.js";
import { Chain } from "../../src/search/chain/chain.js";
import { ChainSearch } from "../../src/search/chain/chain-search.js";
import { findFollowers } from "../../src/search/chain/followers.js";
import { JumpSearch } from "../../src/search/jump/jump-search.js";
import { JumpScores } from "../../src/search/jump/scores.js";
import { Sweep } from "../../src/search/jump/sweep.js";
import { ACTIVITY, FIELDS, Point, WEIGHT } from "../../src/search/point.js";
import { FixAndPropagate } from "../../src/search/propagate/fix-and-propagate.js";
import { Random } from "../../src/search/random.js";
import { forAll, whole } from "../classic/arbitraries.js";
import { atLeast, atMost, binary, equal, problemOf, real } from "../classic/helpers.js";
import { mixedProblems } from "./helpers.js";

const TOLERANCE = 1e-6;
const seeds = whole(0, 1000);

/** The same problems within a box, so that no sum is too large to compare. */
const boxedProblems = mixedProblems.map((problem) => ({
  ...problem,
  lower: problem.lower.map((bound) => Math.max(bound, -30)),
  upper: problem.upper.map((bound) => Math.min(bound, 30)),
}));

function pointAt(problem, values = new Float64Array(problem.variableCount)) {
  const point = new Point(problem, TOLERANCE);
  point.load(Float64Array.from(values));
  return point;
}

function expectConsistent(point) {
  const { problem, values } = point;
  for (const [row, activity] of rowActivities(problem, values).entries()) {
    expect(point.records[FIELDS * row + ACTIVITY]).toBeCloseTo(activity, 7);
  }
  expect(point.objective).toBeCloseTo(objectiveOf(problem, values), 7);
  expect(findViolations(problem, values, TOLERANCE).length).toBe(point.violated.size);
  expect(findViolations(problem, point.best.values, TOLERANCE).length).toBe(point.bestViolated);
  if (point.bestViolated === 0) expect(objectiveOf(problem, point.best.values)).toBeCloseTo(point.bestObjective, 7);
}

test.each(["oscillate", "press", "seesaw"])("jump scores equal their recomputation (%s)", (objectiveRule) => {
  forAll(
    [boxedProblems, seeds],
    (problem, seed) => {
      const point = pointAt(problem);
      const style = {
        objectiveRule,
        growth: 1.01,
        flatPenalty: seed % 2,
        sampleSize: 5,
        forcesMoves: seed % 3 > 0,
        firstObjectiveWeight: 0.1,
        tabuTenure: 2,
        leash: 15,
        transferShare: seed % 5 < 2 ? 0.2 : 0,
      };
      const search = new JumpSearch(point, new Random(seed), style, Infinity);
      search.run(Infinity, 60);
      expectConsistent(point);
      const { flipDelta, flipGain } = search.scores;
      for (const [j, delta] of flipDelta.entries()) {
        if (delta !== 0) expect(flipGain[j]).toBeCloseTo(search.scores.gainOf(j, delta), 6);
      }
    },
    100,
  );
});

test("the sweep finds the best value of a variable, and scores it as a move is scored", () => {
  forAll([boxedProblems, seeds], (problem, seed) => {
    const random = new Random(seed);
    const point = pointAt(
      problem,
      problem.lower.map((bound) => bound + random.below(8)),
    );
    for (let row = 0; row < problem.rowCount; row++) point.records[FIELDS * row + WEIGHT] = 1 + random.below(4);
    const scores = new JumpScores(point);
    const sweep = new Sweep(point);
    scores.flatPenalty = seed % 2;
    for (let j = 0; j < problem.variableCount; j++) {
      const scoreOf = (value) =>
        scores.gainOf(j, value - point.values[j]) - problem.cost[j] * (value - point.values[j]);
      sweep.run(j, problem.cost[j], scores.flatPenalty);
      expect(sweep.score).toBeCloseTo(scoreOf(sweep.value), 6);
      for (let value = problem.lower[j]; value <= problem.upper[j]; value += problem.isInteger[j] ? 1 : 0.25) {
        expect(sweep.score).toBeGreaterThanOrEqual(scoreOf(value) - 1e-6);
      }
    }
  });
});

test("chains leave the point consistent", () => {
  forAll([boxedProblems, seeds], (problem, seed) => {
    const point = pointAt(problem);
    new ChainSearch(point, new Random(seed), {
      horizon: 1e5,
      firstAcceptance: 0.2,
      weightStep: 0.3,
      sidewaysShare: 0.5,
      transferShare: seed % 2 ? 0.2 : 0,
    }).run(Infinity, 60);
    expectConsistent(point);
  });
});

function afterChain(model, from, variable, value) {
  const point = pointAt(problemOf(model), from);
  const chain = new Chain(point, new Random(1));
  chain.improve(variable, value, point.objective, 40);
  return Array.from(point.values);
}

test("a chain swaps inside an exactly-one row", () => {
  const model = { variables: [binary(5), binary(3), binary(4)], rows: [equal([1, 1, 1], 1)] };
  expect(afterChain(model, [1, 0, 0], 0, 0)).toEqual([0, 1, 0]);
  expect(afterChain(model, [0, 1, 0], 1, 0)).toEqual([0, 1, 0]);
});

test("a chain moves a switch with its flow", () => {
  const model = {
    variables: [real(0, 10, 1), real(0, 10, 1), binary(50), binary(20)],
    rows: [equal([1, 1, 0, 0], 7), atMost([1, 0, -10, 0], 0), atMost([0, 1, 0, -10], 0)],
  };
  expect(afterChain(model, [7, 0, 1, 0], 2, 0)).toEqual([0, 7, 0, 1]);
});

test("a makespan follows the chain that shortens it", () => {
  const model = {
    variables: [binary(), binary(), real(0, Infinity, 1)],
    rows: [equal([1, 1, 0], 1), atLeast([-4, 0, 1], 6), atLeast([0, -4, 1], 3)],
  };
  expect(afterChain(model, [1, 0, 10], 0, 0)).toEqual([0, 1, 7]);
});

test("each cost in a cascade follows the row that pushes it up", () => {
  const penalty = real(0, Infinity, 1);
  const problem = problemOf({
    variables: [binary(), penalty, penalty, real(0, 9, 1)],
    rows: [atMost([1, -1, 0, 0], 0), atMost([1, 1, -1, 0], 1), equal([1, 0, 0, -1], 0)],
  });
  expect(Array.from(findFollowers(problem), (entry) => problem.rows.index[entry])).toEqual([1, 2, undefined]);
});

test("the propagator's activities equal their recomputation after any fixing", () => {
  forAll([mixedProblems, seeds], (problem, seed) => {
    const domains = new Propagator(problem, TOLERANCE);
    const style = { order: "random", value: "random", onConflict: ["repair", "backtrack", "ignore"][seed % 3] };
    const expectSums = () => {
      for (let row = 0; row < problem.rowCount; row++) {
        const range = new ActivityRange().measure({ ...problem, lower: domains.lower, upper: domains.upper }, row);
        expect(domains.least(row)).toBeCloseTo(range.least, 5);
        expect(domains.most(row)).toBeCloseTo(range.most, 5);
      }
    };
    domains.decide(0, Math.max(problem.lower[0], -1e3), Math.max(problem.lower[0], -1e3));
    expectSums();
    domains.undoTo(0);
    expect([domains.lower, domains.upper]).toEqual([
      Float64Array.from(problem.lower),
      Float64Array.from(problem.upper),
    ]);
    expectSums();
    expect(new FixAndPropagate(domains, style, new Random(seed), 15).run(Infinity)).toBe(true);
    const values = domains.lower;
    expectSums();
    expect(findViolations(problem, values, TOLERANCE).filter(({ kind }) => kind !== "row")).toEqual([]);
  });
});
