import { describe, expect, test } from "vitest";
import { anySettings, forAll, models } from "./arbitraries.js";
import { after, atLeast, atMost, binary, equal, integer, pathOf, pointOf, searchOn } from "./helpers.js";
import * as reference from "./reference.js";

/**
 * Weighs variable 0's move by `delta` against a rival whose progress is `rival` and whose bonus is 0.
 * Returns the sign of their difference: a tie goes to whichever is offered first.
 */
function compareProgress({ rows, delta, cost = 0, best, ...options }, rival) {
  const wins = (order) => {
    const moves = [
      [0, delta],
      [1, 1],
    ];
    const generate = ({ addMove }) => order.map((k) => addMove(...moves[k]));
    const rivalRow = rival > 0 ? atLeast([0, 1], 5) : atMost([0, 1], -5);
    const weight = ({ setWeight }) => {
      setWeight(0, 5);
      setWeight(1, Math.abs(rival));
      setWeight(2, 3);
    };
    const search = searchOn(
      { variables: [integer(-9, 9, cost), integer(-9, 9)], rows: [rivalRow, ...rows] },
      {
        boundStrengthen: 0,
        neighborScoring: "progress_age",
        neighbors: [{ name: "pair", generate }],
        callbacks: { weight },
        ...options,
      },
    );
    if (best) search.adopt(Float64Array.of(0, 0), 0, false);
    return pathOf(search, 1)[0][0] !== 0;
  };
  return wins([0, 1]) + wins([1, 0]) - 1;
}

test.each([
  ["violated to satisfied", 6, { rows: [atLeast([1], 2)], delta: 2 }],
  ["satisfied to violated", -6, { rows: [atMost([1], 1)], delta: 2 }],
  ["less violated", 3, { rows: [atLeast([1], 2)], delta: 1 }],
  ["more violated", -3, { rows: [atLeast([1], 2)], delta: -1 }],
  ["satisfied throughout", 0, { rows: [atMost([1], 5)], delta: 1 }],
  ["a better objective", 10, { rows: [atMost([1], 5)], delta: 1, cost: -1, best: true }],
  ["a worse objective", -10, { rows: [atMost([1], 5)], delta: 1, cost: 1, best: true }],
  ["the objective before a solution", 0, { rows: [atMost([1], 5)], delta: 1, cost: -1 }],
  ["an unsplit equality met", 12, { rows: [equal([1], 2)], delta: 2, splitEq: false }],
  ["an unsplit equality broken", -12, { rows: [equal([1], 0)], delta: -1, splitEq: false }],
  ["an unsplit equality overshot by less", 6, { rows: [equal([1], 2)], delta: 3, splitEq: false }],
  ["an unsplit equality overshot by as much", -6, { rows: [equal([1], 2)], delta: 4, splitEq: false }],
  ["a split equality overshot", 6 - 2, { rows: [equal([1], -2)], delta: -3 }],
])("with row weight 3 and objective weight 5, the progress of %s is %i", (_, progress, move) => {
  expect([-1, 0, 1].map((shift) => compareProgress(move, progress + shift))).toEqual([1, 0, -1]);
});

describe("ties on progress", () => {
  test("go to the move that leaves a row strictly slack, unless scoring is by age", () => {
    const model = { variables: [binary(), binary()], rows: [atLeast([1, 2], 1)] };
    expect(pointOf(after(1, model))).toEqual([0, 1]);
    expect(pointOf(after(1, model, { neighborScoring: "progress_age" }))).toEqual([1, 0]);
  });

  test("give nothing for overshooting a split equality", () => {
    // Either flip mends one row and breaks one. The first also leaves half of the equality with room.
    const model = { variables: [binary(), binary()], rows: [atLeast([1, 2], 1), equal([1, 0], 0), atMost([0, 1], 0)] };
    expect(pointOf(after(1, model, { boundStrengthen: 0, neighbors: ["unsat_mtm_bm"] }))).toEqual([0, 1]);
  });

  test("go to the move that beats the best objective", () => {
    const search = searchOn(
      { variables: [binary(5), binary(2), binary(3)], rows: [atLeast([1, 1, 1], 1)] },
      { neighbors: ["unsat_mtm_bm"] },
    );
    search.adopt(Float64Array.of(0, 0, 1), 3, false);
    expect(pathOf(search, 1)).toEqual([[0, 1, 0]]);
  });

  test("go last to the variable unchanged longest", () => {
    const search = searchOn({ variables: [binary(), binary(), binary()], rows: [atLeast([1, 1, 1], 1)] });
    search.state.lastMoved.set([4, 0, 0, 2, 3, 0]);
    expect(pathOf(search, 1)).toEqual([[0, 1, 0]]);
  });
});

test("cached scores, pruning and the lift heap take the same path as the plain definitions", () => {
  forAll([models({ size: 9 }), anySettings], (model, drawn) => {
    // A lift that breaks equalities has no rule for full ties, and the plain weight update is the monotone one.
    const settings = { ...drawn, liftScoring: "lift_age", weight: "monotone", breakEqFeas: false };
    const callbacks = {
      neighborScoring: reference.neighborScoring(settings.neighborScoring === "progress_bonus"),
      liftScoring: reference.liftScoring,
      weight: reference.weight,
    };
    expect(pathOf(searchOn(model, settings), 60).join(" ")).toBe(
      pathOf(searchOn(model, { ...settings, callbacks }), 60).join(" "),
    );
  });
});
