import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { BAKERY, BAKERY_OPTIMUM, bestObjective, CLASSIC, CLI, inProject, runCli, scratch, start } from "./run.js";

const SHORT = [...CLASSIC, "--step_limit", "3000", "-t", "50"];
const NO_INTEGER_POINT =
  "Minimize\n x\nSubject To\n odd: 2 x - 2 y = 1\nBounds\n x <= 9\n y <= 9\nGeneral\n x y\nEnd\n";

describe("solving", () => {
  test("the example reaches its optimum, and its solution file passes the check", async () => {
    const solution = scratch()("best.sol");
    const { code, stdout, stderr } = await runCli([
      BAKERY,
      "--target",
      `${BAKERY_OPTIMUM}`,
      "-t",
      "50",
      "-s",
      solution,
    ]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(bestObjective(stdout)).toBeCloseTo(BAKERY_OPTIMUM, 4);
    expect(stdout).toMatch(/^([co] .*\n)+c steps \d+\n$/);
    expect(stdout).toMatch(
      /^c read in [\d.]+ s: 11 variables \(5 binary, 5 integer, 1 continuous\), 10 rows, 38 nonzeros/m,
    );
    const improvements = [...stdout.matchAll(/^c \[[ \d]{7}\.\d\d\] obj\*: (\S+) {2}\(\w.*\)$/gm)];
    expect(Number(improvements.at(-1)[1])).toBe(bestObjective(stdout));
    expect(readFileSync(solution, "utf8")).toMatch(/^Variable name +Variable value\n(\w+ +[\d.e-]+\n)+$/);

    const check = await runCli(["check", BAKERY, solution]);
    expect(check.code).toBe(0);
    expect(check.stdout).toContain(`o feasible, objective: ${bestObjective(stdout)}\n`);
  });

  test("--json prints only the result, and a seed with a step limit repeats it", async () => {
    const run = async () => JSON.parse((await runCli(["-i", BAKERY, "--json", "-S", "7", ...SHORT])).stdout);
    const [first, second] = await Promise.all([run(), run()]);
    expect(first).toMatchObject({ formatVersion: 1, status: "feasible", stopReason: "stepLimit" });
    expect(second.values).toEqual(first.values);
    expect(second.trace.map(({ objective }) => objective)).toEqual(first.trace.map(({ objective }) => objective));
  });

  test("a gzipped model on standard input, with default.set and no improvements logged", async () => {
    const flags = ["-", "-c", inProject("default.set"), "-l", "0", ...SHORT];
    const { stdout } = await runCli(flags, gzipSync(readFileSync(BAKERY)));
    expect(bestObjective(stdout)).toBeGreaterThan(0);
    expect(stdout).not.toContain("obj*");
  });

  test("the objective keeps its digits and loses its noise", async () => {
    const model = "Minimize\n 0.1 x + 0.2 x + 1234567.123456 y\nSubject To\n x >= 1\n y >= 1\nEnd\n";
    expect((await runCli(["-", ...SHORT], model)).stdout).toContain("o best objective: 1234567.423456\n");
  });

  test("with no solution, the violated rows are named and an old file is left alone", async () => {
    const solution = scratch()("best.sol", "old");
    const { code, stdout } = await runCli(["-", "-s", solution, ...SHORT], NO_INTEGER_POINT);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^c {3}row odd is .* bound 1 by \d+\no no feasible solution found\.$/m);
    expect(stdout).toContain("best.sol is left as it was");
    expect(readFileSync(solution, "utf8")).toBe("old");
  });

  test.each([
    ["infeasible", "Minimize\n x\nSubject To\n x + y >= 5\nBinary\n x y\nEnd\n"],
    ["unbounded", "Maximize\n x\nSubject To\n x - y <= 1\nEnd\n"],
  ])("a model proved %s", async (status, model) => {
    const { code, stdout } = await runCli(["-"], model);
    expect(code).toBe(0);
    expect(stdout).toContain(`\no problem is ${status}.\n`);
  });

  test("--mip_gap stops with a bound and a gap", async () => {
    const { stdout } = await runCli([BAKERY, "--mip_gap", "0.5"]);
    const [, bound] = /^c status (?:feasible|optimal), bound (\S+), gap [\d.]+%$/m.exec(stdout);
    expect(Number(bound)).toBeGreaterThan(BAKERY_OPTIMUM - 1e-4);
    expect(bestObjective(stdout)).toBeGreaterThanOrEqual(bound / 2);
  });

  test("--report writes a page", async () => {
    const report = scratch()("run.html");
    expect((await runCli([BAKERY, "--report", report, ...SHORT])).code).toBe(0);
    expect(readFileSync(report, "utf8")).toMatch(/^<!doctype html>.*classic/is);
  });

  test("--version", async () => {
    const { version } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));
    expect(await runCli(["--version"])).toMatchObject({ code: 0, stdout: `${version}\n` });
  });

  const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");
  test.skipIf(!hasScript)("a terminal gets a live line, which is erased", async () => {
    const command = `exec "${process.execPath}" "${CLI}" "${BAKERY}" ${CLASSIC.join(" ")} -t 50`;
    const run = start("script", ["-qec", command, "/dev/null"], { env: { ...process.env, TERM: "xterm" } });
    await run.printed(/c [\d.]+ of 50 s \| best \d+/);
    run.child.stdin.write("\x03");
    const { stdout } = await run.finished;
    const visible = stdout.split("\r\n").map((line) => line.split("\r\x1b[K").at(-1));
    expect(visible.join("\n")).toMatch(/^o best objective: /m);
    expect(visible.join("\n")).not.toContain("of 50 s");
  });
});

describe("check", () => {
  test("lists violations by name, worst first, and exits 1", async () => {
    const { code, stdout } = await runCli(["check", BAKERY, "-"], "bread 2.5\novertime 3\n");
    expect(code).toBe(1);
    expect(stdout.trimEnd().split("\n").slice(1)).toEqual([
      "c row standing_order is 2.5, below its lower bound 12 by 9.5",
      "c row bread_demand is 2.5, above its upper bound 0 by 2.5",
      "c variable overtime is 3, above its upper bound 2 by 1",
      "c variable bread is 2.5, not an integer",
      "o infeasible: 4 violations",
    ]);
  });

  test("takes a tolerance", async () => {
    const solution = "bread 12\nmake_bread 1\novertime 2.001\n";
    expect((await runCli(["check", BAKERY, "-"], solution)).code).toBe(1);
    expect((await runCli(["check", BAKERY, "-", "-F", "0.01"], solution)).code).toBe(0);
  });
});

test("control characters in names never reach the terminal", async () => {
  const name = "a\x1b]0;b\x07\x9b";
  const path = scratch();
  const rows = `ROWS\n N cost\n E r${name}\nCOLUMNS\n x${name} r${name} 2\nRHS\n rhs r${name} 1\n`;
  const model = path("names.mps", `NAME\n${rows}BOUNDS\n BV b x${name}\nENDATA\n`);
  const runs = await Promise.all([
    runCli([model, "--json", ...SHORT]),
    runCli(["check", model, "-"], `x${name} 3\n`),
    runCli([model, `--${name}`]),
    runCli([model, "-c", path("names.set", `${name} = 1`)]),
  ]);
  for (const { stdout, stderr } of runs) {
    expect(stdout + stderr).toContain("]0");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});
