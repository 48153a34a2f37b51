import {
  chmodSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { Throttle } from "../../src/cli/throttle.ts";
import { assertWritable, writeAtomically } from "../../src/node/write-file.ts";
import { BAKERY, bestObjective, CLASSIC, runCli, scratch, startCli } from "./run.js";

// Classic proves nothing, so only a signal ends these runs.
const ENDLESS = [BAKERY, ...CLASSIC, "-t", "1000"];
const isWindows = process.platform === "win32";

async function checkedObjective(solution) {
  const { stdout } = await runCli(["check", BAKERY, solution]);
  return Number(/^o feasible, objective: (\S+)$/m.exec(stdout)[1]);
}

describe.skipIf(isWindows)("signals", () => {
  test.each(["SIGINT", "SIGTERM"])("%s prints and writes the best solution", async (signal) => {
    const solution = scratch()("best.sol");
    const run = startCli([...ENDLESS, "-s", solution]);
    await run.printed(/obj\*/);
    run.child.kill(signal);
    const { code, stdout } = await run.finished;
    expect(code).toBe(0);
    expect(stdout).toContain("stopped: interrupted");
    expect(await checkedObjective(solution)).toBe(bestObjective(stdout));
  });

  test("a signal while the model is being read", async () => {
    const run = startCli(["-"]);
    await run.printed(/^c local-mip/);
    run.child.kill("SIGINT");
    const { code, stdout, stderr } = await run.finished;
    expect({ code, stderr }).toEqual({ code: 0, stderr: "c warning: interrupted while reading the model\n" });
    expect(stdout).toContain("o no feasible solution found.");
  });

  test("after kill -9 the file holds a solution that -k resumes from", async () => {
    const solution = scratch()("best.sol");
    const run = startCli([...ENDLESS, "-s", solution]);
    await run.printed(/obj\*/);
    run.child.kill("SIGKILL");
    await run.finished;
    const kept = await checkedObjective(solution);
    const { stdout } = await runCli([...ENDLESS, "-k", solution, "-s", solution, "--step_limit", "1"]);
    expect(bestObjective(stdout)).toBeGreaterThanOrEqual(kept);
  });
});

describe("bad paths", () => {
  test("each gets one line on stderr, exit 1 and no search", async () => {
    const path = scratch();
    const model = path("m.lp", readFileSync(BAKERY));
    const cases = [
      [[path("absent.lp")], /absent\.lp: .*no such file/i],
      [[path("")], /folder/],
      [[path("cut.lp.gz", gzipSync(readFileSync(BAKERY)).subarray(0, 200))], /cut\.lp\.gz.*gzip/],
      [[path("bad.mps", "NAME\nROWS\n N c\nCOLUMNS\n x nowhere 1\nENDATA\n")], /bad\.mps:5: /],
      [[model, "-c", path("absent.set")], /absent\.set: no such file/],
      [[model, "-k", path("other.sol", "stranger 1\n")], /other\.sol/],
      [[model, "-k", path("half.sol", "bread 2.5\n")], /half\.sol: variable "bread" must be an integer/],
      [[model, "-s", path("absent/best.sol")], /cannot write .*best\.sol: no such file/],
      [[model, "--report", path("")], /cannot write .*: it is a folder/],
      [[model, "-s", model], /would overwrite the model/],
    ];
    for (const [args, message] of cases) {
      const { code, stdout, stderr } = await runCli(args);
      expect(stderr).toMatch(message);
      expect({ code, lines: stderr.trimEnd().split("\n").length }).toEqual({ code: 1, lines: 1 });
      expect(stdout).not.toMatch(/^o |obj\*/m);
    }
  });
});

describe.skipIf(isWindows)("lost output", () => {
  async function loseFolderDuringSearch(path, temporaryFolder) {
    mkdirSync(path("out"));
    const run = startCli([...ENDLESS, "-s", path("out/best.sol")], {
      env: { ...process.env, TMPDIR: temporaryFolder },
    });
    await run.printed(/obj\*/);
    renameSync(path("out"), path("moved"));
    run.child.kill("SIGINT");
    return run.finished;
  }

  test("a solution that cannot be written goes to a temporary folder", async () => {
    const path = scratch();
    const { code, stdout, stderr } = await loseFolderDuringSearch(path, path(""));
    expect(code).toBe(1);
    const [, spare] = /cannot write .*; the solution is in (.+) instead/.exec(stderr);
    expect(await checkedObjective(spare)).toBe(bestObjective(stdout));
  });

  test("or else to stdout", async () => {
    const path = scratch();
    const { stdout, stderr } = await loseFolderDuringSearch(path, path("absent"));
    expect(stderr).toContain("the solution is on standard output instead");
    const printed = /^Variable name.*(?=^c steps)/ms.exec(stdout)[0];
    expect(await checkedObjective(path("printed.sol", printed))).toBe(bestObjective(stdout));
  });

  test("a closed pipe stops a run that has no other output", async () => {
    const run = startCli(ENDLESS);
    run.child.stdout.destroy();
    const { code, stderr } = await run.finished;
    expect({ code, stderr }).toEqual({ code: 1, stderr: "error: cannot write to standard output: broken pipe\n" });
  });

  test.skipIf(!existsSync("/dev/full"))("a full stdout does not cost the solution file", async () => {
    const solution = scratch()("best.sol");
    const full = openSync("/dev/full", "w");
    const run = startCli([...ENDLESS, "--step_limit", "3000", "-s", solution], { stdio: ["ignore", full, "pipe"] });
    closeSync(full);
    expect((await run.finished).stderr).toMatch(/^c warning: .*no space left on device; going on without the log\n$/);
    expect(await checkedObjective(solution)).toBeGreaterThan(0);
  });

  test("-s naming the file behind stdout adds to the log instead of replacing it", async () => {
    const log = scratch()("run.log");
    const descriptor = openSync(log, "w");
    const run = startCli([...ENDLESS, "--step_limit", "3000", "-s", log], { stdio: ["ignore", descriptor, "pipe"] });
    closeSync(descriptor);
    await run.finished;
    expect(readFileSync(log, "utf8").match(/^(c local-mip|Variable name|c steps)/gm)).toHaveLength(3);
  });
});

test.skipIf(isWindows)("writing follows a link, keeps permissions and leaves nothing behind", () => {
  const path = scratch();
  chmodSync(path("real.sol", "old"), 0o600);
  symlinkSync("real.sol", path("link.sol"));
  assertWritable(path("new.sol"));
  writeAtomically(path("link.sol"), "new");
  expect(readFileSync(path("real.sol"), "utf8")).toBe("new");
  expect(statSync(path("real.sol")).mode & 0o777).toBe(0o600);
  expect(readdirSync(path("")).sort()).toEqual(["link.sol", "real.sol"]);
});

test("throttling skips items but delivers the latest unasked", ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const delivered = [];
  const throttle = new Throttle((item) => delivered.push(item) && 100);
  for (const item of [1, 2, 3]) throttle.offer(item);
  expect(delivered).toEqual([1]);
  vi.advanceTimersByTime(1000);
  expect(delivered).toEqual([1, 3]);
  throttle.offer(4);
  expect(delivered).toEqual([1, 3, 4]);
});
