import { disguise } from "../../bench/textbook/disguise.mjs";
import { finish } from "../../src/model/pausing.js";
import { ProblemBuilder } from "../../src/model/problem-builder.js";
import { Random } from "../../src/search/random.js";
import { findDerivation } from "../../src/structure/derivation.js";
import { findStructure } from "../../src/structure/structure.js";

export function problemOf({ variables, rows, offset, maximize }) {
  const builder = new ProblemBuilder();
  builder.offset = offset;
  for (const { lower, upper, cost, isInteger } of variables) builder.addVariable(lower, upper, cost, isInteger);
  for (const { lower, terms, upper } of rows) {
    const row = builder.addRow(lower, upper);
    for (const [coefficient, j] of terms) builder.addEntry(row, j, coefficient);
  }
  return builder.build(maximize);
}

export const structureOf = (problem) => finish(findStructure(problem));

/** Also where no search needs one. */
export const derivationOf = ({ form, groups, derivation }) =>
  derivation ?? finish(findDerivation(form, groups.memberships));

/** Shuffled, scaled and negated, with equalities split and binaries complemented. */
export const disguised = (sketch, seed = 1) => disguise(sketch, new Random(seed), { split: 0.5, complemented: 0.3 });
