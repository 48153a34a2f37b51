import { expect, test } from "vitest";
import { tightenSafely } from "../../src/presolve/tighten.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, binary, equal, integer, problemOf, real } from "../classic/helpers.js";
import { allPoints, drawModel, meetsExactly, meetsWithinLastPlace, runs, TOLERANCE, toProblem } from "./exact.js";

const tighten = (variables, rows, tolerance = TOLERANCE) => tightenSafely(problemOf({ variables, rows }), tolerance);
const free = integer(-Infinity, Infinity);

test("the integer points stay the same", () => {
  let proofs = 0;
  for (let seed = 0; seed < runs(2000); seed++) {
    const random = new Random(seed);
    const model = drawModel(random);
    const problem = toProblem(model, () => seed % 2 && random.below(2));
    const tightened = tightenSafely(problem, TOLERANCE);
    if (!tightened) proofs++;
    for (const point of allPoints(model)) {
      const isKept = tightened !== undefined && meetsWithinLastPlace(tightened, point, 0);
      if (meetsExactly(model, point) && !isKept) expect.fail(`seed ${seed} lost ${point}`);
      if (isKept && !meetsWithinLastPlace(problem, point, 0.05)) expect.fail(`seed ${seed} gained ${point}`);
    }
  }
  expect(proofs).toBeGreaterThan(100);
});

test("sides round to the step of their row", () => {
  expect(tighten([free, free], [equal([4, 6], 9)])).toBeUndefined();
  expect(tighten([free, free], [equal([0.04, 0.1], 0.09)])).toBeUndefined();
  expect(tighten([free, free], [atMost([0.25, 1.5], 3.2)]).rowUpper[0]).toBe(3);
  expect(tighten([free, free], [equal([4, 6], 10.0005)], 1e-3).rowUpper[0]).toBe(10);
});

test("a big M shrinks to a flow that only other rows bound", () => {
  const flow = real(0, Infinity);
  const rows = [atMost([1, 0, -1e10], 0), atMost([1, -1, 0], 0), atMost([0, 4, 0], 1)];
  const { columns, upper } = tighten([flow, flow, binary()], rows);
  expect(columns.value.at(-1)).toBe(-0.25);
  expect(upper[0]).toBe(Infinity);
});

test.each([0.25, 0.3])("a big M that is also in the side cancels cleanly, for %d", (least) => {
  const { rows, rowLower } = tighten([real(0, 1e20), binary()], [atLeast([1, -1e10], least - 1e10)]);
  expect(rows.value[1]).toBeCloseTo(-least, 9);
  expect(rowLower[0] - rows.value[1]).toBeCloseTo(least, 14);
});

test("a contradiction counts only if the tolerance cannot bridge it", () => {
  const rows = [atMost([1, 0], 1), atMost([-100, 1], 0), atLeast([0, 1], 100.01)];
  const variables = [real(0, Infinity), real(0, Infinity)];
  expect(tighten(variables, rows)).toBeUndefined();
  expect(tighten(variables, rows, 1e-3)).toBeDefined();
});
