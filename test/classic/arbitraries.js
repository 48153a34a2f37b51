import fc from "fast-check";
import { atLeast, atMost, between, binary, equal, integer } from "./helpers.js";

export const whole = (min, max) => fc.integer({ min, max });

export const smallInteger = fc.oneof(
  whole(-5, 5).map(binary),
  fc.tuple(whole(-2, 1), whole(0, 3), whole(-5, 5)).map(([lower, width, cost]) => integer(lower, lower + width, cost)),
);

/** Models with every kind of row. */
export function models({ variable = smallInteger, coefficient = whole(-4, 4), rhs = whole(-3, 6), size = 6 } = {}) {
  return fc.array(variable, { minLength: 1, maxLength: size, size: "max" }).chain((variables) => {
    const terms = fc.array(coefficient, { minLength: variables.length, maxLength: variables.length });
    const row = fc
      .tuple(terms, rhs, whole(0, 5))
      .map(
        ([a, b, kind]) =>
          [atMost(a, b), atMost(a, b), atLeast(a, -b), atLeast(a, -b), equal(a, b), between(b - 3, a, b)][kind],
      );
    return fc.record({ variables: fc.constant(variables), rows: fc.array(row, { maxLength: size - 1 }) });
  });
}

export const anySettings = fc.record({
  randomSeed: whole(0, 1000),
  boundStrengthen: whole(0, 2),
  splitEq: fc.boolean(),
  breakEqFeas: fc.boolean(),
  restartStep: fc.constantFrom(0, 25),
  activityPeriod: fc.constantFrom(7, 1e5),
  smoothProb: fc.constantFrom(1, 2000),
  bmsFlipOps: fc.constantFrom(0, 3),
  bmsUnsatOps: fc.constantFrom(2, 2250),
  start: fc.constantFrom("zero", "random", "objective", "locks"),
  restart: fc.constantFrom("random", "best", "hybrid"),
  weight: fc.constantFrom("smooth", "monotone"),
  liftScoring: fc.constantFrom("lift_age", "lift_random"),
  neighborScoring: fc.constantFrom("progress_bonus", "progress_age"),
});

export function forAll(arbitraries, check, numRuns = 200) {
  fc.assert(fc.property(...arbitraries, check), { seed: 1, numRuns });
}
