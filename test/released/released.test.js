// Release 0.1.0 wrote the files in the folder of that name, and listed there what it offered. Never write them again:
// they stand for the files and the programs that its users have.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as library from "../../dist/index.js";
import { inProject, runCli, scratch, start } from "../cli/run.js";
import { CONTRADICTION, sampleModel } from "./sample.js";
import { flagsOf, surfaceOf } from "./surface.js";

const stored = (file) => inProject(`test/released/0.1.0/${file}`);
const storedText = (file) => readFileSync(stored(file), "utf8");
const storedJson = (file) => JSON.parse(storedText(file));

/** Matches JSON that has at least these fields, each of the same type. A number may be unknown, and so null. */
function expectFields(actual, released, path) {
  if (released === null || typeof released === "number") {
    expect(actual === null || typeof actual === "number", `${path} is ${actual}`).toBe(true);
  } else if (Array.isArray(released)) {
    expect(actual, path).toBeInstanceOf(Array);
    if (released.length > 0) expectFields(actual[0], released[0], `${path}[0]`);
  } else if (typeof released === "object") {
    for (const [key, value] of Object.entries(released)) expectFields(actual?.[key], value, `${path}.${key}`);
  } else expect(typeof actual, path).toBe(typeof released);
}

describe("stored files", () => {
  test.each(["sample.lp", "sample.mps"])("%s opens as the model that was written", async (file) => {
    const [read, written] = [await library.readModel(stored(file)), sampleModel(library)];
    expect(read.summary()).toEqual(written.summary());
    expect(read.toLp()).toBe(written.toLp());
  });

  test("a solution file gives every value, as a start and to the check command", async () => {
    const { values, objective } = storedJson("optimal.json");
    const solver = new library.LocalMip(sampleModel(library));
    solver.setStartSolPath(stored("sample.sol"));
    solver.setEngine("classic");
    solver.setTarget(objective - 1e-9);
    expect((await solver.run()).toJSON()).toMatchObject({ values, trace: [{ technique: "warm start" }], warnings: [] });
    const checked = await runCli(["check", stored("sample.mps"), stored("sample.sol")]);
    expect(checked).toMatchObject({ code: 0, stderr: expect.not.stringContaining("sample.sol") });
    expect(checked.stdout).toContain(String(objective));
  });

  test("the values of a JSON result serve as a start", () => {
    const { values, objective } = storedJson("optimal.json");
    const options = { warmStart: values, engine: "classic", target: objective - 1e-9 };
    expect(library.solveSync(sampleModel(library), options).toJSON().values).toEqual(values);
  });

  test("default.set is taken whole", async () => {
    const file = scratch()("classic.set", storedText("default.set").replace(/^engine\b.*/m, "engine = classic"));
    const { code, stdout } = await runCli([stored("sample.lp"), "-c", file, "--step_limit", "10", "--json"]);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ statistics: { engine: "classic" }, warnings: [] });
  });

  test.each([
    ["optimal.json", storedText("sample.lp")],
    ["infeasible.json", CONTRADICTION],
  ])("a result has every field of %s", async (file, model) => {
    const released = storedJson(file);
    const result = JSON.parse((await runCli(["-", "--json", "--threads", "1"], model)).stdout);
    expectFields(result, released, "result");
    expect(result).toMatchObject({ formatVersion: 1, status: released.status, stopReason: released.stopReason });
    expect(result.objective ?? 0).toBeCloseTo(released.objective ?? 0, 5);
  });
});

describe("what was offered", () => {
  test("every export and member is still there", async () => {
    const surface = await surfaceOf(inProject("dist"));
    for (const [owner, names] of Object.entries(storedJson("surface.json"))) {
      expect(surface[owner], owner).toEqual(expect.arrayContaining(names));
    }
  });

  test("every type is still exported", async () => {
    const flags = ["--ignoreConfig", "--noEmit", "--module", "nodenext", "--skipLibCheck", stored("types.ts")];
    expect(await start(inProject("node_modules/.bin/tsc"), flags).finished).toMatchObject({ code: 0, stdout: "" });
  });

  test.each([
    ["flags.txt", ["--help"]],
    ["check-flags.txt", ["check", "--help"]],
  ])("every flag of %s is still there", async (file, args) => {
    const flags = flagsOf((await runCli(args)).stdout);
    expect(flags).toEqual(expect.arrayContaining(storedText(file).trim().split("\n")));
  });

  test("every parameter keeps its names and default, and takes what it took", () => {
    for (const [key, { min, max, choices, ...same }] of Object.entries(storedJson("parameters.json"))) {
      const parameter = library.parameters[key];
      expect(parameter, key).toMatchObject(same);
      if (choices) expect(parameter.choices, key).toEqual(expect.arrayContaining(choices));
      if (min === undefined) continue;
      expect(parameter.min, key).toBeLessThanOrEqual(min ?? -Infinity);
      expect(parameter.max, key).toBeGreaterThanOrEqual(max ?? Infinity);
    }
  });
});
