import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "vitest";
import { Model, sum } from "../../dist/index.js";

export const QUICK = { engine: "classic", threads: 1, stepLimit: 300, timeLimit: 50 };

/** Its one optimum is 23, with items 1 and 3. */
export function knapsack() {
  const model = new Model("knapsack");
  const take = model.binaries("take", [4]);
  const load = sum([5, 4, 6, 3], (weight, k) => take[k].times(weight));
  model.constrain(load, "<=", 8, "weight");
  model.maximize(sum([10, 12, 13, 9], (worth, k) => take[k].times(worth)).plus(2));
  return { model, take, load };
}

/** Expects an error of exactly this class, whose message matches. */
export function expectError(action, type, message) {
  expect(action).toThrow(expect.objectContaining({ name: type.name, message: expect.stringMatching(message) }));
  expect(action).toThrow(type);
}

/** Runs Node in the project's root, where "local-mip" names the built package. Rejects unless it exits with 0. */
export function runNode(...args) {
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  return promisify(execFile)(process.execPath, args, { cwd, timeout: 55_000 });
}
