// Where the searches look first, and when they give their time up.
import { describe, expect, test, vi } from "vitest";
import { fixing } from "../../src/lp/completion.js";
import { ChainSearch } from "../../src/search/chain/chain-search.js";
import { Point } from "../../src/search/point.js";
import { Random } from "../../src/search/random.js";
import { branchAndBound } from "../../src/techniques/branch-and-bound.js";
import { concavePenalty } from "../../src/techniques/concave-penalty.js";
import { drawCostly } from "../../src/techniques/neighborhoods/costly.js";
import { propagation } from "../../src/techniques/propagation.js";
import { NeighborhoodSearch } from "../../src/techniques/shared/large-neighborhoods.js";
import { structureOf } from "../../src/techniques/shared/structure.js";
import { atLeast, atMost, binary, equal, problemOf, real } from "../classic/helpers.js";
import { marketSplit } from "./helpers.js";
import { laneFor } from "./lane.js";

/** Each variable gains 1 when it is set. */
const freeGains = (size) =>
  problemOf({ variables: Array(size).fill(binary(-1)), rows: [atMost(Array(size).fill(1), size)] });

/** How many of the first 200 of 2,000 equally good variables a short chain search sets. */
function countSetAmongFirst(prices) {
  const point = new Point(problemOf({ variables: Array(2000).fill(binary(-1)), rows: [] }), 1e-7);
  point.load(new Float64Array(2000));
  const style = { horizon: 1e9, firstAcceptance: 0, weightStep: 0.2, sidewaysShare: 0.8, transferShare: 0 };
  const search = new ChainSearch(point, new Random(1), style);
  search.usePrices(prices);
  search.run(Infinity, 200);
  return point.values.subarray(0, 200).filter((value) => value === 1).length;
}

test("chains start more often where reduced costs are low", () => {
  const [whenCheap, whenDear] = [1, -1].map((others) => countSetAmongFirst(new Float64Array(2000).fill(others, 200)));
  expect(whenCheap).toBeGreaterThan(1.5 * whenDear);
});

describe("a region's costly seed", () => {
  // The first variable is dear but needed, and the second is cheap but wasted.
  const problem = problemOf({ variables: [binary(1000), binary(1)], rows: [atLeast([1, 0], 1)] });
  const draws = (context, incumbent) => new Set(Array.from({ length: 10 }, () => drawCostly(context, incumbent)));

  test("is drawn by cost until there is a relaxation, and then by what it adds to the gap", () => {
    const { context, run } = laneFor(problem);
    expect(draws(context, [1, 1])).toEqual(new Set([0]));
    run("relaxation");
    expect(draws(context, [1, 1])).toEqual(new Set([1]));
  });

  test("is drawn by cost again where no variable adds to the gap", () => {
    const { context, run } = laneFor(problem);
    run("relaxation");
    expect(draws(context, [1, 0])).toEqual(new Set([0]));
  });
});

test("a neighbourhood keeps its size while it pays, and grows once it does not", () => {
  const { context, drive } = laneFor(freeGains(30));
  context.submit(new Float64Array(30), "start");
  const shares = [];
  function bounds(_, incumbent, share) {
    const group = Math.min(2, shares.push(share) - 1);
    return fixing(context.problem, incumbent, (j) => Math.floor(j / 10) !== group);
  }
  const search = new NeighborhoodSearch(context, { name: "tens", isReady: () => true, bounds }, "own");
  for (let round = 0; round < 4; round++) drive(search.round());
  expect(context.objective).toBe(-30);
  expect(shares[3]).toBeCloseTo(shares[0], 12);
  expect(shares[4]).toBeGreaterThan(1.5 * shares[0]);
});

test("a tree that is far from a proof loses the waiting time, but only after a trial", () => {
  const { context, drive, run } = laneFor(marketSplit());
  run("chain", 30);
  const { task, isCumulative } = branchAndBound.start(context);
  drive(task, 20);
  expect(isCumulative()).toBe(true);
  vi.spyOn(context, "secondsLeft", "get").mockReturnValue(1e-3);
  expect(isCumulative()).toBe(false);
});

test("propagation gets the waiting time until it has tried each style", () => {
  const { context, drive } = laneFor(problemOf({ variables: Array(3).fill(binary(1)), rows: [equal([2, 2, 2], 3)] }));
  const { task, isCumulative } = propagation.start(context);
  drive(task, 3);
  expect(isCumulative()).toBe(true);
  drive(task, 200);
  expect([context.hasSolution, isCumulative()]).toEqual([false, false]);
});

test("a lane that hears of no mechanism does not look for one", () => {
  const { context, drive, meter } = laneFor(freeGains(30));
  context.take({ kind: "noMechanism", isLoose: false });
  expect(drive(structureOf(context))).toBeUndefined();
  expect(meter.work).toBe(0);
});

test("a lane that finds no mechanism tells the others", () => {
  const { context, drive, announced } = laneFor(marketSplit());
  expect(drive(structureOf(context))).toBeUndefined();
  expect(announced).toContainEqual({ kind: "finding", finding: { kind: "noMechanism", isLoose: false } });
});

test.each([
  [3, 20, true],
  [3, 0, false],
  [20, 60, false],
])(
  "after an episode that fails on %i rows and mends %i, the concave penalty is hurried: %s",
  (odd, even, isHurried) => {
    const variables = Array(3 * (odd + even)).fill(binary(1));
    const evenSum = (_, row) =>
      equal(
        variables.map((_, j) => (Math.floor(j / 3) === row ? 2 : 0)),
        row < odd ? 3 : 2,
      );
    const { context, drive } = laneFor(problemOf({ variables, rows: Array.from({ length: odd + even }, evenSum) }));
    const { task, isUrgent } = concavePenalty.start(context);
    drive(task, 1e5, () => context.starts.length === 0);
    expect(context.starts).toHaveLength(1);
    expect(isUrgent()).toBe(isHurried);
  },
);

test("the concave penalty pauses even where the relaxation is whole", () => {
  const { context, drive } = laneFor(freeGains(30));
  const submit = vi.spyOn(context, "submit").mockImplementation(() => {
    if (submit.mock.calls.length > 50) throw new Error("it goes on without a pause");
    return true;
  });
  drive(concavePenalty.start(context).task, 20);
  expect(submit).toHaveBeenCalled();
});

test("on a model that is not wide, the concave penalty waits until an episode is cheap", () => {
  const rows = Array.from({ length: 50 }, () => atMost(Array(40).fill(1), 20));
  const { context } = laneFor(problemOf({ variables: Array(40).fill(binary(-1)), rows }));
  const { isReady, isUrgent } = concavePenalty.start(context);
  expect(isReady()).toBe(false);
  context.count(12e6, 0);
  expect([isReady(), isUrgent()]).toEqual([true, true]);
  context.submit(new Float64Array(40), "start");
  expect(isReady()).toBe(false);
});

test.each([
  [1e-20, 0],
  [0.5, 1],
])("a gain of %d on an objective of zero earns %d", (gain, reward) => {
  const { context, meter } = laneFor(problemOf({ variables: [real(0, 1, -1)], rows: [] }));
  context.submitVertex(Float64Array.of(0), "start");
  context.submitVertex(Float64Array.of(gain), "next");
  expect(context.objective).toBe(-gain);
  expect(meter.earnings.get("next") ?? 0).toBe(reward);
});
