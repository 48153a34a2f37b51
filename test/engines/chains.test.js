// When a chain gives up, which row it mends first, and the leash of the seesaw.
import { describe, expect, test, vi } from "vitest";
import { Chain } from "../../src/search/chain/chain.js";
import { Repairs } from "../../src/search/chain/repairs.js";
import { JumpSearch } from "../../src/search/jump/jump-search.js";
import { Leash } from "../../src/search/leash.js";
import { Point } from "../../src/search/point.js";
import { Random } from "../../src/search/random.js";
import { atLeast, binary, equal, problemOf } from "../classic/helpers.js";

function chainAt(model, values, tactic) {
  const point = new Point(problemOf(model), 1e-7);
  point.load(Float64Array.from(values));
  point.resetWeights();
  const chain = new Chain(point, new Random(1));
  Object.assign(chain.tactic, tactic);
  return { chain, point };
}

/** The row that makes two of `size` variables equal. */
const tie = (size, one, other) =>
  equal(
    Array.from({ length: size }, (_, j) => Number(j === one) - Number(j === other)),
    0,
  );

describe("a chain that would pay in the end", () => {
  function objectiveAfter(model, tactic) {
    const { chain, point } = chainAt(model, Array(model.variables.length).fill(0), tactic);
    chain.improve(0, 1, 0, 1);
    return point.objective;
  }

  test("is given up where the objective rises past its leeway", () => {
    const model = { variables: [binary(-1), binary(4), binary(-5)], rows: [tie(3, 0, 1), tie(3, 1, 2)] };
    expect([1, 4].map((leeway) => objectiveAfter(model, { leeway }))).toEqual([0, -2]);
  });

  test("is given up where the broken rows spread too far", () => {
    const rows = [tie(6, 0, 1), ...[2, 3, 4, 5].map((leaf) => tie(6, 1, leaf))];
    const model = { variables: [binary(-1), ...Array(5).fill(binary(0))], rows };
    expect([1, 3].map((spread) => objectiveAfter(model, { spread }))).toEqual([0, -1]);
  });
});

test.each([
  [false, [0, 1]],
  [true, [1]],
])("mending the shortest row first (%s), a chain ranks the repairs of rows %j", (mendsShortestFirst, ranked) => {
  // The long row's cheapest repair is needless once the short row's only one is made.
  const rows = [atLeast([-1, 1, 1, 1], 0), atLeast([-1, 0, 0, 1], 0)];
  const model = { variables: [binary(-20), binary(1), binary(2), binary(9)], rows };
  const { chain } = chainAt(model, [0, 0, 0, 0], { mendsShortestFirst, trustsFollowers: false });
  const rank = vi.spyOn(Repairs.prototype, "rank");
  chain.improve(0, 1, 0, 1);
  expect(rank.mock.calls.map(([row]) => row)).toEqual(ranked);
  rank.mockRestore();
});

describe("a leash", () => {
  test("is never shorter than its least length, and a tenth of them are ten times as long", () => {
    const leash = new Leash(new Random(1), 10);
    const lengths = Array.from({ length: 1000 }, () => {
      let steps = 0;
      while (!leash.runsOut()) steps++;
      return steps;
    });
    expect(Math.min(...lengths)).toBe(10);
    expect(lengths.filter((steps) => steps >= 100).length / 1000).toBeCloseTo(0.1, 1);
  });

  test.each([
    [5, true],
    [Infinity, false],
  ])("of %d steps brings a seesaw back from a goal that cannot be met: %s", (leash, comesBack) => {
    // Every other node covers a ring's edges, and no fewer do.
    const variables = Array(40).fill(binary(1));
    const edge = (_, from) =>
      atLeast(
        variables.map((_, j) => Number(j === from || j === (from + 1) % 40)),
        1,
      );
    const point = new Point(problemOf({ variables, rows: variables.map(edge) }), 1e-7);
    point.load(Float64Array.from(variables, (_, j) => j % 2));
    const style = { objectiveRule: "seesaw", growth: 1, flatPenalty: 0.2, sampleSize: 5, tabuTenure: 1, leash };
    const search = new JumpSearch(point, new Random(1), { ...style, firstObjectiveWeight: 0.1, transferShare: 0 }, 20);
    const isAtBest = Array.from({ length: 200 }, () => {
      search.run(Infinity, 1);
      return point.best.moved.size === 0;
    });
    expect(isAtBest.includes(true)).toBe(comesBack);
  });
});
