import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.ts";
import { defaultsOf, FILE_PARAMETERS, SOLVER_PARAMETERS } from "../../src/solver/parameters.ts";
import { checkParameter } from "../../src/solver/parse-parameter.ts";
import { parseSetFile } from "../../src/solver/set-file.ts";
import { inProject, runNode, scratch } from "./run.js";

const parse = (line) => parseArguments(line.split(" "), "1.0.0");
const settingsOf = (line) => parse(`model.lp ${line}`).settings;

describe("flags", () => {
  test.each(Object.entries(SOLVER_PARAMETERS))("%s has every spelling", (key, parameter) => {
    const { name, flag, type, max, choices } = parameter;
    const value = type === "boolean" ? !parameter.default : (choices?.at(-1) ?? Math.min(max, 7));
    const long = [`--${name} `, `--${name}=`, `--${name.replaceAll("_", "-")} `, `--${name.toUpperCase()}=`];
    for (const spelling of [...long, ...(flag ? [`-${flag} `, `-${flag}`] : [])]) {
      expect(settingsOf(`${spelling}${value}`)).toEqual({ [key]: value });
    }
  });

  test.each([
    ["--target -5", { target: -5 }],
    ["--target -0.5 -0 5", { target: -0.5, smoothProb: 5 }],
    ["-h 100", { activityPeriod: 100 }],
    ["-z 1 -j FALSE", { breakEqFeas: true, splitEq: false }],
    ["-r 1e6 -m Random", { restartStep: 1e6, start: "random" }],
    ["-t 1 -t 2", { timeLimit: 2 }],
  ])("%s", (line, settings) => expect(settingsOf(line)).toEqual(settings));

  test.each(["-h", "-?", "--help", "-h model.lp", "model.lp -h -t 5"])("%s is help", (line) => {
    expect(parse(line).text).toMatch(/-t, --time_limit <x>/);
  });

  test.each([
    ["m.lp -t -1", '--time_limit (-t) must be a number in [0, 100000000], not "-1"'],
    ["m.lp -t 1,5", 'not "1,5"'],
    ["m.lp --time_limit=", 'not ""'],
    ["m.lp -h 0", "an integer in [1, 100000000]"],
    ["m.lp --threads 1.5", "an integer in [0, 64]"],
    ["m.lp -l yes", "0, 1, true or false"],
    ["m.lp --engine fast", "one of auto, local, classic"],
    ["m.lp --time_limt 5", "did you mean --time_limit?"],
    ["m.lp --seed 5", "did you mean --random_seed?"],
    ["m.lp -threads 5", "did you mean --threads?"],
    ["m.lp -Q", "unknown option -Q"],
    ["m.lp -s --json", "-s needs a value"],
    ["m.lp -t", "-t needs a value"],
    ["m.lp --json=0", "--json takes no value"],
    ["m.lp n.lp", "too many arguments"],
    ["m.lp -i n.lp", "two models"],
    ["- -k -", "only one file"],
    ["-t 5", "no model"],
    ["check m.lp", "missing required argument 'solution'"],
  ])("%s is refused", (line, message) => expect(() => parse(line)).toThrow(message));

  test("override a .set file, wherever they stand", () => {
    const path = scratch()("run.set", "time_limit = 3\ntabu_base = 9\nmodel_file = a.lp\nlog_obj = 0");
    const { settings, files } = parseArguments(["-t", "5", "-c", path, "b.lp"], "1.0.0");
    expect(settings).toEqual({ timeLimit: 5, tabuBase: 9 });
    expect(files).toMatchObject({ modelFile: "b.lp", logObj: false });
    expect(parseArguments(["-c", path], "1.0.0").files.modelFile).toBe("a.lp");
  });
});

describe(".set files", () => {
  const lines = ["; one", "c two", "", "TIME_LIMIT\t=\t2.5 # s", "Start Random;x", 'sol-path = "café #1.sol" ; y'];
  const utf16 = Buffer.from(`\ufeff${lines.join("\r\n")}`, "utf16le");

  test.each([
    ["UTF-8", Buffer.from(lines.join("\n"))],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${lines.join("\r\n")}`)],
    ["Latin-1 with CR", Buffer.from(lines.join("\r"), "latin1")],
    ["UTF-16 LE", utf16],
    ["UTF-16 BE", Buffer.from(utf16).swap16()],
  ])("in %s", (_, bytes) => {
    expect(parseSetFile(bytes, "a.set")).toEqual({ timeLimit: 2.5, start: "random", solPath: "café #1.sol" });
  });

  test.each([
    ["\ntabu_bas = 1", 'a.set:2: unknown parameter "tabu_bas"; did you mean tabu_base?'],
    ["tabu_var = 0", "a.set:1: tabu_var must be an integer in [1, 100000000]"],
    ["time_limit = # none", "a.set:1: time_limit has no value"],
    ["= 4", "a.set:1: expected name = value"],
    ["param_set_file = b.set", "a.set:1: a .set file cannot load another"],
  ])("%j is refused", (text, message) => expect(() => parseSetFile(text, "a.set")).toThrow(message));

  test("default.set holds the defaults", () => {
    const expected = { ...defaultsOf(SOLVER_PARAMETERS), logObj: FILE_PARAMETERS.logObj.default };
    expect(parseSetFile(readFileSync(inProject("default.set")), "default.set")).toEqual(expected);
  });
});

test("default.set and docs/parameters.md are current", async () => {
  expect(await runNode([inProject("scripts/generate.mjs"), "--check"])).toMatchObject({ code: 0, stderr: "" });
});

test("a value from code is not converted", () => {
  const { timeLimit, splitEq, target } = SOLVER_PARAMETERS;
  expect(checkParameter(target, undefined, "target")).toBeUndefined();
  expect(() => checkParameter(timeLimit, "5", "timeLimit")).toThrow("timeLimit must be a number in");
  expect(() => checkParameter(target, Number.NaN, "target")).toThrow("must be a finite number, not NaN");
  expect(() => checkParameter(splitEq, 1, "splitEq")).toThrow("must be true or false, not 1");
});
