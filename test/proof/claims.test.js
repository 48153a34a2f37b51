// Tiny model-written cases: some that once got a false claim or none, and some with indicators, sets and gaps.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Model, solve, solveSync } from "../../dist/index.js";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

/** `precision` is that of the folder's listed values. */
function casesOf(folder, precision) {
  const lines = read(`${folder}/expected.tsv`).trim().split("\n").slice(1);
  return lines
    .map((line) => line.split("\t"))
    .map(([file, status, value, flags]) => [`${folder}/${file}`, status, value, flags, precision]);
}

const cases = [...casesOf("claims", 1e-12), ...casesOf("logic/cases", 1e-11)];

describe.each([
  ["solve", solve],
  ["solveSync", solveSync],
])("%s", (_, run) => {
  test.each(cases)("%s is %s", async (file, status, value, flags, precision) => {
    const feasTolerance = flags ? Number(flags.split(" ")[1]) : undefined;
    const result = await run(Model.parse(read(file)), { feasTolerance, stepLimit: 100_000, threads: 1 });
    expect(result).toMatchObject({ status, stopReason: "proved" });
    if (value)
      expect(Math.abs(result.objective - value)).toBeLessThanOrEqual(Math.min(1e-3, precision * Math.abs(value)));
  });
});

test("a model that round-off keeps from being proved gets one warning", () => {
  const model = Model.parse("max\n y\nst\n r: 5 x - 7 y = -8.75\nbounds\n x <= 1e25\n y <= 1e25\nend");
  const { status, stopReason, warnings } = solveSync(model, { stepLimit: 500 });
  expect([status, stopReason]).toEqual(["feasible", "stepLimit"]);
  expect(warnings.filter((warning) => warning.startsWith("round-off kept"))).toHaveLength(1);
});
