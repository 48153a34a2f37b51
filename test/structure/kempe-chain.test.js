import { expect, test } from "vitest";
import { finish } from "../../src/model/pausing.js";
import { KempeChain } from "../../src/search/decisions/assigning/kempe-chain.js";
import { Placement } from "../../src/search/decisions/assigning/placement.js";
import { Placer } from "../../src/search/decisions/assigning/placer.js";
import { Random } from "../../src/search/random.js";
import { findStructure } from "../../src/structure/structure.js";
import { atMost, binary, equal, problemOf } from "../classic/helpers.js";

/** A star of four vertices around vertex 0, in three colours that cost 1, 2 and 3. Its centre has the cheapest. */
function star() {
  const variables = Array.from({ length: 15 }, (_, j) => binary(1 + (j % 3)));
  const ones = (...columns) => variables.map((_, j) => +columns.includes(j));
  const colourings = [0, 3, 6, 9, 12].map((j) => equal(ones(j, j + 1, j + 2), 1));
  const edges = variables.slice(3).map((_, k) => atMost(ones(k % 3, 3 + k), 1));
  const { form, assigning } = finish(findStructure(problemOf({ variables, rows: [...colourings, ...edges] })));
  const effort = { random: new Random(1), work: 0 };
  const restriction = new Placer(form, assigning.assignment, effort).restrict();
  const placement = new Placement(assigning.assignment, restriction, effort);
  for (const option of [0, 4, 7, 10, 13]) placement.choose(option);
  return placement;
}

test("a Kempe chain exchanges two colours through a star, which no shift can", () => {
  const placement = star();
  expect(new KempeChain(placement).tryFrom(3, 0)).toBe(true);
  expect([[...placement.chosen], placement.cost, placement.isFeasible]).toEqual([[1, 3, 6, 9, 12], 6, true]);
});

test("a chain that does not pay is taken back", () => {
  const placement = star();
  expect(new KempeChain(placement).tryFrom(3, -5)).toBe(false);
  expect([[...placement.chosen], placement.cost]).toEqual([[0, 4, 7, 10, 13], 9]);
});
