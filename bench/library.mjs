// What the library and the command cost apart from the search itself. Run with --help for the sizes.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Command } from "commander";
import { Model, solve, sum } from "../dist/index.js";
import { inProject, positive, runScript, temporaryFolder, wholeNumber } from "./command-line.mjs";
import { processStatus } from "./compare/measure.mjs";
import { median } from "./compare/metrics.mjs";
import { table } from "./compare/tables.mjs";
import { jobShop } from "./families/shop.mjs";
import { Random } from "./internals.mjs";

const ENGINES = ["auto", "local", "classic"];
const TERMS_PER_ROW = 100;
/** So few steps that a solve's time is all overhead. */
const STEP_LIMIT = 100;

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

async function millisecondsOf(action) {
  const began = performance.now();
  await action();
  return performance.now() - began;
}

async function repeat(count, action) {
  const results = [];
  for (let k = 0; k < count; k++) results.push(await action(k));
  return results;
}

const spread = (times) => `${median(times).toFixed(1)} / ${Math.max(...times).toFixed(1)}`;

function build(nonzeros) {
  const model = new Model();
  const variables = model.binaries("x", [Math.max(TERMS_PER_ROW, Math.ceil(nonzeros / 10))], { cost: 1 });
  for (let first = 0; first < nonzeros; first += TERMS_PER_ROW) {
    const term = (_, k) => variables[(first + k) % variables.length].times(1 + (k % 9));
    model.constrain(sum(Array.from({ length: TERMS_PER_ROW }, term)), ">=", 5);
  }
  return model.summary();
}

function shopModel(jobs, machines) {
  const model = new Model();
  jobShop(model, new Random(1), { jobs, machines });
  return model;
}

/** In a new process each time, because only a process's first solve has to start workers. */
function firstSolveMilliseconds(model, engine) {
  const script = `
    import { Model, solve } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url).href)};
    const model = Model.parse(${JSON.stringify(model.toMps())});
    const began = performance.now();
    await solve(model, ${JSON.stringify({ engine, stepLimit: STEP_LIMIT })});
    process.stdout.write(String(performance.now() - began));`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", script]));
}

function footprint() {
  collectGarbage();
  const { rss, heapUsed, arrayBuffers } = process.memoryUsage();
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  const workers = process.report.getReport().workers.length;
  return [...[rss, heapUsed, arrayBuffers].map(megabytes), workers, processStatus(process.pid, "Threads") ?? "-"];
}

async function measureSolves({ solves, repeats }) {
  const model = shopModel(3, 3);
  const overheads = [["small solve, ms (median / worst)", "first call", "later calls"]];
  const footprints = [["after solves", "resident MB", "heap MB", "buffers MB", "workers", "threads"]];
  const marks = [1, Math.ceil(solves / 10), Math.ceil(solves / 2), solves];
  for (const engine of ENGINES) {
    const first = await repeat(repeats, () => firstSolveMilliseconds(model, engine));
    await solve(model, { engine, stepLimit: STEP_LIMIT });
    const later = await repeat(solves, async (k) => {
      const time = await millisecondsOf(() => solve(model, { engine, stepLimit: STEP_LIMIT, randomSeed: k }));
      if (marks.includes(k + 1)) footprints.push([`${engine}, ${k + 1}`, ...footprint()]);
      return time;
    });
    overheads.push([engine, spread(first), spread(later)]);
  }
  console.log(`${table(overheads)}\n\n${table(footprints)}\n`);
}

async function stopMilliseconds(args, searchMilliseconds) {
  const child = spawn(process.execPath, [inProject("dist/cli.js"), ...args], { stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  let log = "";
  child.stdout.on("data", (text) => {
    log += text;
  });
  while (!log.includes("c read in") && child.exitCode === null) await sleep(10);
  await sleep(searchMilliseconds);
  const time = await millisecondsOf(() => child.kill("SIGINT") && closed);
  if (!log.includes("stopped: interrupted")) throw new Error(`the command ended before the signal:\n${log}`);
  return time;
}

async function measureStopping({ model, repeats }) {
  const folder = temporaryFolder();
  const path = model ?? join(folder, "shop.mps");
  if (!model) writeFileSync(path, shopModel(30, 15).toMps());
  const rows = [["SIGINT to exit", "ms (median / worst)"]];
  for (const engine of ENGINES) {
    const args = [path, "--engine", engine, "-t", "1000", "-s", join(folder, "best.sol")];
    // At different moments, so that the signal meets start-up, presolve, the search and the LP solver.
    rows.push([engine, spread(await repeat(repeats, (k) => stopMilliseconds(args, 50 + 600 * k)))]);
  }
  console.log(table(rows));
}

async function measureAll(options) {
  const builds = await repeat(options.repeats, () => millisecondsOf(() => build(options.nonzeros)));
  console.log(
    `${table([
      ["building", "ms (median / worst)"],
      [`${options.nonzeros} nonzeros`, spread(builds)],
    ])}\n`,
  );
  await measureSolves(options);
  await measureStopping(options);
}

const count = (text) => positive(wholeNumber(text));
await runScript(
  new Command("node bench/library.mjs")
    .option("--nonzeros <n>", "size of the model to build", count, 1e6)
    .option("--solves <n>", "small solves in a row, for each engine", count, 1000)
    .option("--repeats <n>", "how often each single event is timed", count, 5)
    .option("--model <file>", "the model to interrupt, in place of a generated job shop")
    .action(measureAll),
);
