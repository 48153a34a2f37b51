import { expect, test } from "vitest";
import { ConfirmedLp } from "../../src/lp/confirmed-lp.js";
import { CutLp } from "../../src/lp/cuts/cut-lp.js";
import { CuttingPlanes } from "../../src/lp/cuts/cutting-planes.js";
import { Forecast } from "../../src/lp/forecast.js";
import { BranchAndBound, FOR_PROOF } from "../../src/lp/tree/branch-and-bound.js";
import { isFeasible } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";
import { Propagator } from "../../src/presolve/propagator.js";
import { Random } from "../../src/search/random.js";
import { oracle, transport } from "../engines/helpers.js";
import { drawProblem, seeds } from "./support.js";

/** Returns the optimum, and the highest bound that was stated on the way to it. */
function solve(problem, plainTreeWork) {
  let best = Infinity;
  const offer = (values) => {
    const holds = isFeasible(problem, values, 1e-6);
    if (holds) best = Math.min(best, objectiveOf(problem, values));
    return holds;
  };
  const search = new BranchAndBound(problem, { target: () => best - 1e-7, offer }, undefined, {
    ...FOR_PROOF,
    plainTreeWork,
  });
  let bound = -Infinity;
  for (const _ of search.run()) bound = Math.max(bound, Math.min(best, search.bound));
  expect(search.isProved).toBe(true);
  return { best, bound };
}

const mixed = (seed) => (seed % 4 === 0 ? transport(3, 6, seed) : drawProblem(seed, 30, 20, seed % 2 ? 1 : 0.6));

test.each([
  ["without cuts", Infinity],
  ["with cuts and restarts", 0],
])("branch and bound %s agrees with HiGHS", (_, plainTreeWork) => {
  for (const seed of seeds(60)) {
    const problem = mixed(seed);
    const { best, bound } = solve(problem, plainTreeWork);
    expect(best).toBeCloseTo(oracle(problem).objective, 4);
    expect(bound).toBeLessThanOrEqual(best + 1e-7);
  }
});

test("a tree that learns from its conflicts agrees with HiGHS on tight problems of whole numbers", () => {
  for (const seed of seeds(40)) {
    const problem = drawProblem(seed, 45, 45, 1);
    expect(solve(problem, 0).best).toBeCloseTo(oracle(problem).objective, 4);
  }
});

test("cuts close much of the gap, and remove no solution that is best for any costs", () => {
  let closed = 0;
  for (const seed of seeds(24)) {
    const problem = mixed(seed);
    const plain = new ConfirmedLp(problem);
    finish(plain.solve(problem, Infinity));
    const { bound } = plain;
    const relaxation = new CutLp(plain);
    const cutting = new CuttingPlanes(relaxation, new Propagator(problem, 1e-7));
    finish(
      cutting.cutRoot(
        () => Infinity,
        () => "on",
      ),
    );
    closed += (cutting.bound - bound + 1e-6) / (oracle(problem).objective - bound + 1e-6);
    const random = new Random(seed);
    for (const noise of [0, 1, 3, 10]) {
      const cost = problem.cost.map((own) => own + noise * (random.float() - 0.5));
      expect(isFeasible(relaxation.lp.problem, oracle({ ...problem, cost }).values, 1e-5)).toBe(true);
    }
  }
  expect(closed / 24).toBeGreaterThan(0.6);
});

test("a bound that rises is forecast to arrive, and one that stands still is not", () => {
  const effortWith = (rise, level) => {
    const forecast = new Forecast();
    for (let doublings = 0; doublings < 5; doublings++) forecast.note(2 ** doublings, rise * doublings);
    return forecast.effortTo(level);
  };
  expect(effortWith(1, 6)).toBeLessThan(effortWith(1, 12));
  expect([effortWith(1, 4), effortWith(0, 6), effortWith(1, Infinity)]).toEqual([0, Infinity, Infinity]);
});
