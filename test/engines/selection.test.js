import fc from "fast-check";
import { expect, test } from "vitest";
import { nthSmallest } from "../../src/model/indices.js";
import { forAll, whole } from "../classic/arbitraries.js";

test("selection gives what a sort puts at each position, among many ties", () => {
  forAll([fc.array(whole(-9, 9), { minLength: 1, maxLength: 40, size: "max" })], (numbers) => {
    const selected = numbers.map((_, n) => nthSmallest(Float64Array.from(numbers), n));
    expect(selected).toEqual(numbers.toSorted((a, b) => a - b));
  });
});
