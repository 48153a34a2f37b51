import { describe, expect, test } from "vitest";
import { after, atLeast, atMost, binary, equal, integer, pathOf, pointOf, real, searchOn } from "./helpers.js";

/** A neighbour list that never moves. */
const STILL = [{ name: "flip", moves: 0 }];

describe("starts", () => {
  const variables = [integer(-3, 4, 1), real(2, 5, -1), integer(-Infinity, -2, 1), integer(-1, 6, -1), real(-1, 1)];
  const rows = [atLeast([1, 0, 0, 0, 1], -9), atMost([-1, 0, 0, 1, 1], 9), atMost([0, 0, 0, 1, 0], 9)];
  const startOf = (options) => pointOf(searchOn({ variables, rows }, options));

  test.each([
    ["zero", [0, 2, -2, 0, 0]],
    ["objective", [-3, 5, -2, 6, 0]],
    ["locks", [4, 5, -2, -1, 0]],
  ])("%s", (start, point) => {
    expect(startOf({ start })).toEqual(point);
  });

  test("random draws the bounded integers only", () => {
    const points = Array.from({ length: 100 }, (_, randomSeed) => startOf({ start: "random", randomSeed }));
    expect(variables.map((_, j) => new Set(points.map((point) => point[j])).size)).toEqual([8, 1, 1, 8, 1]);
  });

  test("a warm start may omit variables", () => {
    expect(startOf({ start: "objective", from: [1, NaN, -7, NaN, 0.5] })).toEqual([1, 5, -7, 6, 0.5]);
  });
});

describe("weights", () => {
  const model = { variables: [binary(1), binary(1)], rows: [atLeast([1, 1], 1), atMost([1, 1], 1)] };
  function weightsAfter(steps, options, best) {
    const search = searchOn(model, { neighbors: STILL, ...options });
    if (best) search.adopt(Float64Array.of(1, 0), 1, false);
    search.run(Infinity, steps);
    const { objective, rows } = search.state;
    return [objective.weight, rows.weight(1), rows.weight(2)];
  }

  test("monotone raises violated rows, or else the objective", () => {
    expect(weightsAfter(3, { smoothProb: 10000 })).toEqual([1, 4, 1]);
    expect(weightsAfter(3, { from: [1, 0] })).toEqual([4, 1, 1]);
  });

  test("smooth lowers satisfied rows and a breakthrough objective, not below 0", () => {
    expect(weightsAfter(3, { weight: "smooth", smoothProb: 0 })).toEqual([1, 4, 1]);
    expect(weightsAfter(3, { weight: "smooth", smoothProb: 10000 })).toEqual([1, 1, 0]);
    expect(weightsAfter(3, { weight: "smooth", smoothProb: 10000 }, true)).toEqual([0, 1, 0]);
  });

  test("stay as they are while an earlier neighbour has a positive move", () => {
    expect(weightsAfter(1, { neighbors: ["unsat_mtm_bm", ...STILL] })).toEqual([1, 1, 1]);
  });

  test("are reset by a restart", () => {
    expect(weightsAfter(7, { from: [1, 0], restartStep: 5 })).toEqual([3, 1, 1]);
    expect(weightsAfter(7, { from: [1, 0], restartStep: 0 })).toEqual([8, 1, 1]);
  });
});

describe("restarts", () => {
  const variables = Array.from({ length: 400 }, () => integer(0, 1000, 1));
  const model = {
    variables,
    rows: [
      atLeast(
        variables.map(() => 1),
        400000,
      ),
    ],
  };
  function shareAtBest(restart, hasBest) {
    const search = searchOn(model, { restart, restartStep: 2, neighbors: STILL });
    if (hasBest) search.adopt(new Float64Array(400).fill(1000), 400000, false);
    const [, before, restarted] = pathOf(search, 3);
    expect(Math.max(...before)).toBe(0);
    expect(Math.max(...restarted)).toBeGreaterThan(900);
    return restarted.filter((value) => value === 1000).length / 400;
  }

  test.each([
    ["best", true, 1],
    ["hybrid", true, 0.5],
    ["random", true, 0],
    ["best", false, 0],
  ])("%s, with a best solution: %s, keeps a share of %f", (restart, hasBest, share) => {
    expect(Math.abs(shareAtBest(restart, hasBest) - share)).toBeLessThan(0.08);
  });
});

describe("bound strengthening", () => {
  const rows = [atMost([0, 1, 1], 7), equal([2, 1, 0], 7), atLeast([2, 0, 0], 3)];
  const boundsOf = (last, boundStrengthen) => {
    const { form } = searchOn({ variables: [integer(0, 2), integer(0, 9), last], rows }, { boundStrengthen }).state;
    return [...form.lower, ...form.upper];
  };
  const untouched = [0, 0, 0, 2, 9, 9];
  const strengthened = [2, 3, 0, 2, 3, 4];

  test("runs to a fixed point at the levels that ask for it", () => {
    expect([0, 1, 2].map((level) => boundsOf(integer(0, 9), level))).toEqual([untouched, strengthened, strengthened]);
    expect([0, 1, 2].map((level) => boundsOf(real(0, 9), level))).toEqual([untouched, untouched, strengthened]);
  });
});

describe("proofs", () => {
  test.each([
    ["infeasible", "crossed bounds", { variables: [integer(0.2, 0.8)] }],
    ["infeasible", "a violated empty row", { variables: [real(0, 1)], rows: [atLeast([0], 1)] }],
    ["infeasible", "an odd multiple of two", { variables: [integer(0, 9)], rows: [equal([2], 3)] }],
    [
      "infeasible",
      "a chain of fixings",
      { variables: [binary(), binary()], rows: [equal([1, 1], 1), equal([1, -1], 1), atMost([1], 0)] },
    ],
    ["optimal", "an empty model", { variables: [], rows: [atMost([], 0)] }],
    ["optimal", "no objective", { variables: [binary(), binary()], rows: [equal([1, 1], 1)] }],
    ["optimal", "every cost at its bound", { variables: [real(0, 1e-5, -1), binary(1)] }],
    [
      "unbounded",
      "a free improving direction",
      { variables: [real(0, Infinity, -1), binary()], rows: [atLeast([1, 1], 3)] },
    ],
    [
      undefined,
      "a ray with no feasible point",
      { variables: [real(0, Infinity, -1), binary(), binary()], rows: [atLeast([0, 1, 1], 3)] },
    ],
    [undefined, "a bound past the value limit", { variables: [integer(0, 1e18, -1)] }],
  ])("%s from %s", (proof, _, model) => {
    expect(after(50, model).proof).toBe(proof);
  });

  test("an optimum is recorded even when it gains less than the tolerance", () => {
    expect(after(5, { variables: [real(0, 1e-5, -1)] }).bestObjective).toBe(-1e-5);
  });
});

test("the feasibility tolerance decides what is violated", () => {
  const model = { variables: [real(0, 1)], rows: [atLeast([1], 1.001)] };
  expect(after(20, model).bestObjective).toBe(Infinity);
  expect(after(20, model, { feasTolerance: 0.01 }).bestObjective).toBe(0);
});

test("the activity period sets how often inexact data is summed afresh, and exact data never is", () => {
  const rebuilds = (coefficient, activityPeriod) => {
    const model = { variables: [binary()], rows: [atLeast([coefficient], 1), atMost([1], 0)] };
    return (
      after(20, model, { activityPeriod, boundStrengthen: 0, tabuBase: 0, tabuVar: 1, neighbors: ["unsat_mtm_bm"] })
        .state.rebuilds - 1
    );
  };
  expect([rebuilds(1.5, 5), rebuilds(1.5, 100), rebuilds(2, 5)]).toEqual([4, 0, 0]);
});

test("adopt takes a better solution, and moves there only when asked", () => {
  const model = { variables: [binary(2), binary(1)], rows: [atLeast([1, 1], 1)], offset: 10 };
  const search = searchOn(model);
  search.adopt(Float64Array.of(1, 0), 12, false);
  expect([search.bestObjective, [...search.bestValues()], pointOf(search)]).toEqual([12, [1, 0], [0, 0]]);
  search.adopt(Float64Array.of(0, 1), 11, true);
  search.adopt(Float64Array.of(1, 1), 13, true);
  expect([search.bestObjective, [...search.bestValues()], pointOf(search)]).toEqual([11, [0, 1], [0, 1]]);
});
