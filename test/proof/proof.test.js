import { describe, expect, test } from "vitest";
import { DualCertificate, isImprovingRay } from "../../src/proof/certificates.js";
import { judge } from "../../src/proof/claim.js";
import { Ledger } from "../../src/proof/ledger.js";
import { scalingWarning } from "../../src/proof/scaling.js";
import { Random } from "../../src/search/random.js";
import { atLeast, atMost, binary, problemOf, real } from "../classic/helpers.js";
import { oracle, requestFor } from "../engines/helpers.js";
import { drawProblem, seeds } from "../lp/support.js";

const withBigM = (bigM) =>
  problemOf({ variables: [real(0, Infinity, 1), binary(10)], rows: [atLeast([1, 0], 2), atMost([1, -bigM], 0)] });
const bound = (value, evidence = "certificate") => ({ kind: "bound", bound: value, evidence });
const solution = (objective, finish) => ({ values: new Float64Array(2), objective, finish });

describe("certificates", () => {
  test.each(seeds(5))("no multipliers give a bound above the optimum, or refute a feasible LP (%i)", (seed) => {
    const problem = drawProblem(seed, 12, 8);
    const { objective, values } = oracle(problem);
    const certificate = new DualCertificate(problem);
    const random = new Random(seed);
    for (let round = 0; round < 200; round++) {
      const multipliers = Float64Array.from({ length: 8 }, () => (random.float() - 0.5) * 10 ** (random.below(12) - 3));
      expect(certificate.bound(multipliers, problem, values)).toBeLessThanOrEqual(objective);
      expect(certificate.refutes(multipliers, problem, values)).toBe(false);
    }
  });

  test("a row that only round-off breaks is not refuted, and one that a cent breaks is", () => {
    const isRefuted = (budget) => {
      const problem = problemOf({
        variables: [real(199, 199), real(156, 156)],
        rows: [atMost([55769131.04, 50724301.47], budget)],
      });
      return new DualCertificate(problem).refutes(Float64Array.of(-1), problem, problem.lower);
    };
    expect([isRefuted(19011048106.28), isRefuted(19011048106.27)]).toEqual([false, true]);
  });

  test("a ray must improve, and pass every row and bound", () => {
    const problem = problemOf({
      variables: [real(0, Infinity, -1), real(0, Infinity), real(0, 1e20, -1)],
      rows: [atMost([1, -1, 0], 3)],
    });
    const rays = [
      [1, 1, 0],
      [1, 0.999999, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    expect(rays.map((ray) => isImprovingRay(problem, Float64Array.from(ray)))).toEqual([true, false, false, false]);
  });
});

test("HiGHS is believed only on a well-scaled problem, and a certificate on any", () => {
  expect(judge(bound(5, "highs"), withBigM(100))).toMatchObject({ bound: 5 });
  expect(judge(bound(5, "highs"), withBigM(5e6))).toBeUndefined();
  expect(judge(bound(5), withBigM(5e6))).toMatchObject({ bound: 5 });
});

test("the warning names the row, the coefficient and the remedy", () => {
  expect(scalingWarning(requestFor(withBigM(1e15)).model)).toMatch(
    /row n1 has the coefficient -1000000000000000 on n1; if that is a big M/,
  );
});

describe("the ledger", () => {
  test("calls a solution optimal only once it no longer leans on the tolerance", () => {
    const ledger = new Ledger(withBigM(100));
    ledger.admit(bound(12));
    ledger.add(solution(11.999999, "leaning"));
    expect(ledger.status).toBe("feasible");
    ledger.add(solution(12, "vertex"));
    expect([ledger.status, ledger.answer.objective]).toEqual(["optimal", 12]);
  });

  test("drops a bound by HiGHS that a solution refutes", () => {
    const ledger = new Ledger(withBigM(100));
    ledger.admit(bound(3));
    ledger.admit(bound(20, "highs"));
    ledger.add(solution(15, "exact"));
    expect([ledger.status, ledger.bound]).toEqual(["feasible", 3]);
  });

  test("does not take the lack of an exact solution for infeasibility", () => {
    const ledger = new Ledger(withBigM(100));
    ledger.admit(bound(7));
    ledger.admit(bound(Infinity));
    expect([ledger.status, ledger.needsTolerance, ledger.bound]).toEqual(["unknown", true, -Infinity]);
  });

  test("needs a solution besides a ray", () => {
    const ledger = new Ledger(withBigM(100));
    ledger.admit({ kind: "ray", evidence: "certificate" });
    expect(ledger.status).toBe("unknown");
    ledger.add(solution(15, "exact"));
    expect(ledger.status).toBe("unbounded");
  });
});
