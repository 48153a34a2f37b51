import { describe, expect, test } from "vitest";
import { after, atLeast, atMost, binary, equal, integer, pathOf, pointOf, real, searchOn } from "./helpers.js";

/** The `[variable, delta]` pairs that one neighbour offers at each step, with no move ever made. */
function offers(neighbor, model, { steps = 1, best, ...options } = {}) {
  const batches = Array.from({ length: steps }, () => []);
  const neighborScoring = ({ shared }, variable, delta) => batches[shared.step - 1].push([variable, delta]);
  const callbacks = { neighborScoring, liftScoring() {} };
  const search = searchOn(model, { boundStrengthen: 0, ...options, neighbors: [neighbor], callbacks });
  if (best) search.adopt(Float64Array.from(best.values), best.objective, false);
  search.run(Infinity, steps);
  return batches.map((batch) => batch.sort((a, b) => a[0] - b[0] || a[1] - b[1]));
}

describe("tight moves", () => {
  test("end with the row satisfied, within the bounds, and never as a zero move", () => {
    const variables = [integer(-9, 9), integer(-9, 9), real(-9, 9), real(0, 1), binary(), binary()];
    const model = { variables, rows: [atLeast([2, -3, 4, 1, 1, -1], 7)] };
    // biome-ignore format: one pair a move
    expect(offers("unsat_mtm_bm", model)).toEqual([[[0, 4], [1, -3], [2, 1.75], [3, 1], [4, 1]]]);
  });

  test("round to nearest on an unsplit equality only", () => {
    const model = { variables: [integer(-9, 9)], rows: [equal([3], 7)] };
    expect(offers("unsat_mtm_bm", model, { splitEq: false })).toEqual([[[0, 2]]]);
    expect(offers("unsat_mtm_bm", model, { splitEq: true })).toEqual([[[0, 3]]]);
  });

  test("do not lose a step to rounding", () => {
    const model = { variables: [integer(0, 9, -1)], rows: [atMost([0.1], 0.3)] };
    expect(pointOf(after(1, model, { boundStrengthen: 0 }))).toEqual([3]);
  });

  test("below the zero tolerance are dropped", () => {
    const model = { variables: [real(0, 1)], rows: [atLeast([1], 1e-4)] };
    expect(offers("unsat_mtm_bm", model)).toEqual([[[0, 1e-4]]]);
    expect(offers("unsat_mtm_bm", model, { zeroTolerance: 1e-3 })).toEqual([[]]);
  });

  test("on satisfied inequalities use up the slack, once a solution is known", () => {
    const variables = [integer(0, 9, 1), real(-9, 9), binary()];
    const rows = [atMost([2, -4, 0], 5), equal([0, 0, 1], 1)];
    const options = { from: [1, 0, 1], splitEq: false };
    // biome-ignore format: one pair a move
    expect(offers("sat_mtm", { variables, rows }, options)).toEqual([[[0, 1], [1, -0.75]]]);
    expect(offers("sat_mtm", { variables, rows }, { ...options, from: [1, 0, 0] })).toEqual([[]]);
  });
});

describe("breakthrough moves", () => {
  const model = { variables: [integer(-9, 9, 2), real(-9, 9, -1), binary(3), binary(-3), binary()] };

  test("reach the best objective less the tolerance", () => {
    // biome-ignore format: one pair a move
    expect(offers("unsat_mtm_bm", model, { optTolerance: 0.5 })).toEqual([[[0, -1], [1, 0.5], [3, 1]]]);
  });

  test("are not offered before a solution, nor during a breakthrough", () => {
    const violated = { ...model, rows: [atLeast([0, 0, 0, 0, 1], 1)] };
    const best = { values: [1, 0, 0, 0, 1], objective: 2 };
    expect(offers("unsat_mtm_bm", violated)).toEqual([[[4, 1]]]);
    expect(offers("unsat_mtm_bm", violated, { best })).toEqual([[[4, 1]]]);
    expect(offers("unsat_mtm_bm_random", violated, { best, from: [2, 0, 0, 0, 0] })[0]).toContainEqual([0, -2]);
  });
});

test("flip offers each sampled binary", () => {
  const model = { variables: [binary(1), integer(0, 2), binary(1)] };
  // biome-ignore format: one pair a move
  expect(offers("flip", model, { from: [1, 0, 0], bmsFlipOps: 9 })).toEqual([[[0, -1], [2, 1]]]);
  expect(offers("flip", model, { from: [1, 0, 0], bmsFlipOps: 1 })[0]).toHaveLength(1);
});

test("easy offers zero, the far bounds and the midpoint", () => {
  const model = { variables: [real(-2, 6, 1), integer(3, Infinity), real(4, 4)] };
  // biome-ignore format: one pair a move
  expect(offers("easy", model, { from: [1, 5, 4] })).toEqual([[[0, -3], [0, -1], [0, 1], [0, 5], [1, -2]]]);
});

describe("sampling", () => {
  const variables = Array.from({ length: 120 }, () => binary());

  test("takes the given number of rows", () => {
    const rows = variables.map((_, row) =>
      atLeast(
        Array.from(variables, (_, j) => +(j === row)),
        1,
      ),
    );
    expect(offers("unsat_mtm_bm", { variables, rows }, { bmsUnsatCon: 7 })[0]).toHaveLength(7);
    expect(offers("unsat_mtm_bm_random", { variables, rows })[0]).toHaveLength(1);
  });

  test.each([5, 45])("gives %i distinct moves, each as likely as any other", (size) => {
    // Only the even variables can help.
    const model = {
      variables,
      rows: [
        atLeast(
          Array.from(variables, (_, j) => (j % 2 ? -1 : 1)),
          50,
        ),
      ],
    };
    const steps = 3000;
    const counts = new Map();
    for (const batch of offers("unsat_mtm_bm", model, { steps, bmsUnsatOps: size })) {
      expect(new Map(batch).size).toBe(size);
      for (const [j] of batch) counts.set(j, (counts.get(j) ?? 0) + 1);
    }
    const share = size / 60;
    expect(counts.size).toBe(60);
    for (const count of counts.values()) {
      expect(Math.abs(count - steps * share)).toBeLessThan(4.5 * Math.sqrt(steps * share * (1 - share)));
    }
  });
});

describe("tabu", () => {
  const model = { variables: [binary()], rows: [atLeast([1], 1), atMost([1], 0)] };
  const values = (neighbor, options, steps = 9) =>
    pathOf(searchOn(model, { boundStrengthen: 0, neighbors: [neighbor], ...options }), steps).join("");

  test("bars the way back for the tenure", () => {
    expect(values("unsat_mtm_bm", { tabuBase: 3, tabuVar: 1 })).toBe("111000111");
    expect(values("unsat_mtm_bm", { tabuBase: 0, tabuVar: 1 })).toBe("101010101");
  });

  test("varies the tenure", () => {
    const runs = values("unsat_mtm_bm", { tabuBase: 2, tabuVar: 3 }, 200).match(/0+|1+/g);
    expect(new Set(runs.slice(0, -1).map((run) => run.length))).toEqual(new Set([2, 3, 4]));
  });

  test("bars only undoing the previous step in the random neighbour", () => {
    expect(values("unsat_mtm_bm_random", { tabuBase: 50 })).toBe("110011001");
  });
});

describe("lift moves", () => {
  test("go as far as rows and bounds allow, largest gain first", () => {
    const variables = [integer(0, 9, -1), real(0, 9, -2), integer(-3, 3, 2)];
    const search = searchOn({ variables, rows: [atMost([2, 0, 0], 7), atMost([0, 4, 0], 5)] });
    expect(pathOf(search, 3).map(String)).toEqual(["0,0,-3", "3,0,-3", "3,1.25,-3"]);
    expect(search.bestObjective).toBe(-11.5);
  });

  test("tie to the variable unchanged longest, or at random", () => {
    const firstLifted = (options) => {
      const search = searchOn({ variables: [binary(-1), binary(-1), binary(-1)] }, options);
      search.state.lastMoved.set([0, 7, 3, 0, 5, 0]);
      return pathOf(search, 1)[0].indexOf(1);
    };
    const overSeeds = (liftScoring) =>
      new Set(Array.from({ length: 30 }, (_, randomSeed) => firstLifted({ liftScoring, randomSeed })));
    expect(overSeeds("lift_age")).toEqual(new Set([1]));
    expect(overSeeds("lift_random")).toEqual(new Set([0, 1, 2]));
  });

  test.each([true, false])("are pinned by an equality unless break_eq_feas is on (split: %s)", (splitEq) => {
    const model = { variables: [integer(0, 9, -1), integer(0, 9)], rows: [equal([1, -1], 0), atMost([1, 1], 4)] };
    const options = { splitEq, neighbors: ["flip"] };
    expect(pointOf(after(1, model, options))).toEqual([0, 0]);
    expect(pointOf(after(1, model, { ...options, breakEqFeas: true }))).toEqual([4, 0]);
  });
});
