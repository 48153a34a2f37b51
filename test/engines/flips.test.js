import { describe, expect, test } from "vitest";
import { isFeasible } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";
import { FlipMoves } from "../../src/search/pivots/flip-moves.js";
import { Flips } from "../../src/search/pivots/flips.js";
import { HeldLp } from "../../src/search/pivots/held-lp.js";
import { Random } from "../../src/search/random.js";
import { atMost, binary, equal, problemOf, real } from "../classic/helpers.js";
import { transport } from "./helpers.js";

describe("a flip of one of two modes, of which the first carries a flow", () => {
  const modes = problemOf({
    variables: [binary(), binary(), real(0, 9)],
    rows: [equal([1, 1, 0], 1), atMost([-9, 0, 1], 0)],
  });
  function flipSecond(kind, flow, reducedCosts) {
    const flips = new Flips(modes, kind, Float64Array.from(reducedCosts), new Random(1));
    flips.startFrom(Float64Array.of(1, 0, flow));
    return [flips.add(1), [...flips.values.subarray(0, 2)]];
  }

  test.each([
    ["takes the other mode along", "feasible", 0, [0, -5, 0], true],
    ["is not feasible while the flow runs", "feasible", 4, [0, -5, 0], false],
    ["can be forced while the flow runs", "forcing", 4, [0, -5, 0], true],
    ["is not made if the other mode promises more", "forcing", 4, [-6, -5, 0], false],
  ])("%s", (_, kind, flow, reducedCosts, isMade) => {
    expect(flipSecond(kind, flow, reducedCosts)).toEqual([isMade, isMade ? [0, 1] : [1, 0]]);
  });
});

test.each(["feasible", "forcing"])("%s flips close switches, and the held LP stays at a solution", (kind) => {
  const problem = transport(6, 10);
  const lp = new HeldLp(problem);
  expect(finish(lp.load(Float64Array.from(problem.isInteger)))).toBe(true);
  const allOn = lp.objective;
  const moves = new FlipMoves(lp, kind, new Random(1));
  for (let move = 0; move < 40; move++) {
    const before = lp.objective;
    if (finish(moves.attempt(1e-9))) lp.keep();
    else lp.takeBack();
    expect(lp.objective).toBeLessThan(before + 1e-8);
    expect(lp.objective).toBeCloseTo(objectiveOf(problem, lp.values), 6);
    expect(isFeasible(problem, lp.values, 1e-6)).toBe(true);
  }
  expect(lp.objective).toBeLessThan(0.6 * allOn);
});
