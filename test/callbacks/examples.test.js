import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const folder = new URL("../../examples/callbacks/", import.meta.url);

/** What shows that each example's callback ran. */
const EVIDENCE = {
  "lift-scoring.mjs": /^[1-9]\d* lifts scored/,
  "neighbor-list.mjs": /^default list\n.*\nsmall samples list\n.*\nflips first list/,
  "neighbor-scoring.mjs": /^[1-9]\d* moves scored/,
  "neighbor.mjs": /^[1-9]\d* closures offered/,
  "restart.mjs": /^[1-9]\d* restarts/,
  "start.mjs": /^greedy start with [1-9]\d* stations/,
  "user-data.mjs": /^hardest row: reach_\d_\d/,
  "weight.mjs": /^[1-9]\d* weight updates/,
};

test.each(readdirSync(folder).filter((name) => name !== "stations.mjs"))("%s", async (name) => {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [fileURLToPath(new URL(name, folder))]);
  expect(stderr).toBe("");
  expect(stdout).toMatch(EVIDENCE[name]);
  expect(stdout).toMatch(/feasible: \d+ stations cost \d+\n$/);
});
