// A quick slice of the differential test. run.mjs draws many more, and counts what stays unproved.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../dist/index.js";
import { Cases } from "./cases.js";
import { judgeCase, PROVED } from "./claims.js";
import { KINDS } from "./draw-model.js";
import { describeCase } from "./solve-case.js";

/** Returns the share of the cases that were proved. */
async function expectTrueClaims(cases, numRuns) {
  let proved = 0;
  const property = fc.asyncProperty(cases, async (drawn) => {
    const { result, fault, detail } = await judgeCase(library, drawn);
    if (fault) throw new Error(`${fault}: ${detail}\n${describeCase(library, drawn)}`);
    proved += PROVED.includes(result.status);
  });
  await fc.assert(property, { seed: 1, numRuns });
  return proved / numRuns;
}

test.each(Object.keys(KINDS))("no claim about %s models is false, and most are proved", async (kind) => {
  expect(await expectTrueClaims(new Cases(kind, { paddedShare: 0 }), 60)).toBeGreaterThan(0.5);
});

// Only kinds that are soon proved: a padded model that runs to its step limit takes seconds.
test.each(["big-m", "large-decimals"])("no claim about %s models with a padding block is false", async (kind) => {
  const cases = new Cases(kind, { paddedShare: 1, engine: "auto" }).filter(({ padding }) => padding === "reducible");
  expect(await expectTrueClaims(cases, 2)).toBeGreaterThan(0);
});
