import { expect, test } from "vitest";
import { Propagator } from "../../src/presolve/propagator.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, binary, equal, problemOf, real } from "../classic/helpers.js";
import { drawModel, feasiblePoints, runs, TOLERANCE, toProblem } from "./exact.js";

const holds = ({ lower, upper }, point) => point.every((x, j) => lower[j] <= x && x <= upper[j]);

test("no exactly feasible point is lost, whatever was decided and undone before", () => {
  let checked = 0;
  for (let seed = 0; seed < runs(1500); seed++) {
    const random = new Random(seed);
    const model = drawModel(random);
    const problem = toProblem(model, () => seed % 2 && random.below(2));
    const domains = new Propagator(problem, seed % 3 ? TOLERANCE : 0);
    for (const point of feasiblePoints(model).slice(0, 12)) {
      for (let step = 0; step < 20; step++) {
        const j = random.below(point.length);
        const value =
          domains.lower[j] + (problem.isInteger[j] ? 0 : random.float() * (domains.upper[j] - domains.lower[j]));
        if (!domains.decide(j, value, value) || step % 4 === 3) domains.undoTo(0);
      }
      const isKept = point.every((x, j) => domains.decide(j, x, x) && holds(domains, point));
      if (!isKept) expect.fail(`seed ${seed} lost ${point}`);
      domains.undoTo(0);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(3000);
});

test("a million steps of drift beside a big M cause no conflict, and hide none", () => {
  const variables = [real(0, 1), real(0, 1), binary(), real(-1e20, 1e20)];
  const rows = [
    atMost([0.1, 0.7, -1e10, 0], 0.45),
    atLeast([0.1, 0.7, -1e10, 0], -9999999999.55),
    equal([1, 0, 0, 1], 3),
  ];
  const domains = new Propagator(problemOf({ variables, rows }), TOLERANCE);
  const random = new Random(1);
  for (let step = 0; step < 1e6; step++) {
    const j = random.below(3);
    const value = j === 2 ? random.below(2) : random.float();
    domains.narrow(j, value, value);
    if (step % 5 === 4) domains.undoTo(0);
  }
  for (const on of [0, 1]) {
    expect(domains.decide(2, on, on) && domains.decide(0, 1, 1) && holds(domains, [1, 0.5, on, 2])).toBe(true);
    expect((on ? domains.lower : domains.upper)[1]).toBeCloseTo(0.5, 9);
    expect(domains.decide(1, on ? 0.4 : 0.6, on ? 0.4 : 0.6)).toBe(false);
    domains.undoTo(0);
  }
});
