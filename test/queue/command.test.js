import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BAKERY, BAKERY_OPTIMUM, bestObjective, runCli, scratch, startCli } from "../cli/run.js";
import { cluster, hardModel, until } from "./support.js";

const ENDLESS_FLAGS = ["--engine", "classic", "-t", "50"];
const PASSWORD = "open-sesame";

test("--redis with --jobs races, and prints and writes what a solve here does", async () => {
  const machines = await cluster();
  const workers = await Promise.all([machines.worker(), machines.worker()]);
  const file = scratch();
  const flags = ["--redis", machines.redis.url, "--jobs", "2", "-s", file("best.sol")];
  const hard = file("hard.lp", hardModel().toLp());
  const { code, stdout } = await runCli([hard, ...flags, ...ENDLESS_FLAGS, "--step_limit", "20000", "--json"]);
  const result = JSON.parse(stdout);
  expect([code, result.stopReason, result.statistics.threads, result.statistics.steps]).toEqual([
    0,
    "stepLimit",
    2,
    40000,
  ]);
  expect(workers.flatMap(({ log }) => log).filter((line) => line.includes("started"))).toHaveLength(2);
  expect(await runCli(["check", hard, file("best.sol")])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(String(result.objective)),
  });

  const proved = await runCli([BAKERY, ...flags]);
  expect([proved.code, bestObjective(proved.stdout), proved.stderr]).toEqual([0, BAKERY_OPTIMUM, ""]);
  expect(proved.stdout).toContain("c status optimal");
});

test("a killed command's job is picked up with --attach, and Ctrl-C ends it with its best solution", async () => {
  const machines = await cluster();
  const worker = await machines.worker();
  const file = scratch();
  const common = [file("hard.lp", hardModel().toLp()), "--redis", machines.redis.url];
  const first = startCli([...common, ...ENDLESS_FLAGS]);
  await Promise.all([first.printed(/obj\*: [1-9]/), first.printed(/c job \S+\n/)]);
  first.child.kill("SIGKILL");
  const [, id] = /^c job (\S+)$/m.exec((await first.finished).stdout);

  const second = startCli([...common, "--attach", id, "-s", file("best.sol")]);
  await second.printed(/obj\*: [1-9]/);
  second.child.kill("SIGINT");
  const { code, stdout } = await second.finished;
  expect([code, stdout]).toEqual([0, expect.stringContaining("stopped: interrupted")]);
  expect(readFileSync(file("best.sol"), "utf8")).toContain("take");
  await until(() => worker.log.join().includes(`job ${id}: feasible`));
});

test("with no worker the command fails, and says how to start one", async () => {
  const { redis } = await cluster();
  const { code, stderr } = await runCli([BAKERY, "--redis", redis.url, "--patience", "0.5", "--queue", "night"]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('no worker serves queue "night" (start one with')]);
});

test("a password is used, from the URL or the environment, and never printed", async () => {
  const { redis } = await cluster("--requirepass", PASSWORD);
  const urlWith = (password) => redis.url.replace("//", `//:${password}@`);
  const worker = startCli(["worker", "--redis", urlWith(PASSWORD), "--threads", "1"]);
  await worker.printed(/serving queue/);
  const env = { ...process.env, LOCAL_MIP_REDIS_PASSWORD: PASSWORD };
  const outputs = await Promise.all([
    startCli([BAKERY, "--redis", redis.url], { env }).finished,
    runCli([BAKERY, "--redis", urlWith(`${PASSWORD}-not`)]),
    runCli([BAKERY, "--redis", redis.url]),
    runCli([urlWith(PASSWORD)]),
    runCli(["worker", "--redis", redis.url, "--lock", urlWith(PASSWORD)]),
  ]);
  expect(outputs.map(({ code }) => code)).toEqual([0, 1, 1, 1, 1]);
  expect(bestObjective(outputs[0].stdout)).toBe(BAKERY_OPTIMUM);
  expect(outputs[1].stderr).toContain(`cannot connect to Redis at ${redis.url}: WRONGPASS`);
  expect(outputs[2].stderr).toContain("NOAUTH");

  await redis.kill();
  await worker.printed(/lost Redis/);
  worker.child.kill("SIGTERM");
  const served = await worker.finished;
  expect(served.code).toBe(0);
  for (const { stdout, stderr } of [...outputs, served]) expect(stdout + stderr).not.toContain("sesame");
});

test("flags that cannot work are refused before anything connects", async () => {
  const { redis } = await cluster();
  await redis.kill();
  const refusals = [
    [[BAKERY, "--jobs", "2"], "need --redis"],
    [[BAKERY, "--redis", redis.url, "--jobs", "0"], "--jobs must be an integer"],
    [[BAKERY, "--redis", redis.url, "--attach", "id", "-t", "5"], "takes no --jobs, start or parameter"],
    [["worker"], "--redis <url>"],
  ];
  const outputs = await Promise.all(refusals.map(([args]) => runCli(args)));
  expect(outputs).toMatchObject(refusals.map(([, cause]) => ({ code: 1, stderr: expect.stringContaining(cause) })));
});
