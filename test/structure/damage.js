import { range } from "../../bench/textbook/sketch.mjs";

/** Spoils a model in a few random places, so that recognisers meet what only resembles their mechanism. */
export function damage(sketch, random) {
  const any = (list) => list[random.below(list.length)];
  const someTerms = () =>
    range(2 + random.below(3)).map(() => [any([1, -1, 3]), random.below(sketch.variables.length)]);
  const faults = [
    () => sketch.rows.splice(random.below(sketch.rows.length), 1),
    (row) => row.terms.splice(random.below(row.terms.length), 1),
    (row) => row.terms.push(someTerms()[0]),
    (row) => Object.assign(row, { lower: row.lower + 1, upper: row.upper + 1 }),
    (row) => Object.assign(row, { lower: Number.isFinite(row.upper) ? row.upper : row.lower }),
    (row) =>
      Object.assign(row, { terms: row.terms.map(([coefficient, j], k) => [k > 0 ? coefficient : -coefficient, j]) }),
    (_, variable) => Object.assign(variable, { cost: any([-5, 0, 9]) }),
    (_, variable) => Object.assign(variable, { lower: any([0, 1]), upper: 1 }),
    (_, variable) => Object.assign(variable, { upper: Math.max(0, variable.lower) }),
    (_, variable) => Object.assign(variable, { isInteger: !variable.isInteger }),
    () => sketch[any(["atMost", "atLeast", "equal"])](someTerms(), random.below(3)),
  ];
  for (let count = 1 + random.below(5); count > 0; count--) any(faults)(any(sketch.rows), any(sketch.variables));
  return sketch;
}
