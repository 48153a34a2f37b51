// Many solves in one process: hard models at once, small ones at once, and memory over a long run. Run with --help.
import { statSync } from "node:fs";
import { Command } from "commander";
import { Model, readModel, solve, sum } from "../dist/index.js";
import { positive, runScript, wholeNumber } from "./command-line.mjs";
import { processStatus } from "./compare/measure.mjs";
import { median } from "./compare/metrics.mjs";
import { listModels } from "./compare/models.mjs";
import { table } from "./compare/tables.mjs";
import { Random } from "./internals.mjs";

const SAMPLE_MILLISECONDS = 50;
const BURST = 20;

/** A facility location of 8 sites and 20 customers. */
function depots(seed) {
  const random = new Random(seed);
  const draw = (most) => 1 + random.below(most);
  const model = new Model();
  const open = model.binaries("open", [8], { cost: () => 100 + draw(200) });
  const ship = model.reals("ship", [20, 8], { cost: () => draw(20) });
  for (const row of ship) model.constrain(sum(row), "=", 5 + draw(10));
  for (const [site, isOpen] of open.entries())
    model.constrain(
      sum(ship, (row) => row[site]),
      "<=",
      isOpen.times(70),
    );
  return model;
}

const residentMegabytes = () => process.memoryUsage.rss() / 1e6;

async function atOnce(label, models, timeLimit) {
  const peak = { threads: 0, megabytes: 0 };
  const sampler = setInterval(() => {
    peak.threads = Math.max(peak.threads, processStatus(process.pid, "Threads") ?? 0);
    peak.megabytes = Math.max(peak.megabytes, residentMegabytes());
  }, SAMPLE_MILLISECONDS);
  const began = performance.now();
  const results = await Promise.all(models.map((model) => solve(model, { timeLimit })));
  const seconds = (performance.now() - began) / 1000;
  clearInterval(sampler);
  const count = (holds) => results.filter(holds).length;
  return [
    `${models.length} ${label}, ${timeLimit} s`,
    count(({ hasSolution }) => hasSolution),
    count(({ status }) => status === "optimal"),
    seconds.toFixed(2),
    median(results.map(({ statistics }) => statistics.waitSeconds)).toFixed(2),
    peak.threads,
    peak.megabytes.toFixed(0),
  ];
}

/** Every other solve is sent to the workers, which a small model would otherwise never reach. */
async function memoryOver(solves) {
  const rows = [["after solves", "resident MB"]];
  const optionsOf = (seed) => (seed % 2 ? { engine: "classic", stepLimit: 200 } : {});
  for (let done = 0; done < solves; ) {
    await Promise.all(Array.from({ length: BURST }, () => solve(depots(++done), optionsOf(done))));
    if (done % (10 * BURST) === 0) rows.push([done, residentMegabytes().toFixed(0)]);
  }
  return rows;
}

async function measureAll(folder, { only, hard, small, solves, time }) {
  console.log(`${table(await memoryOver(solves))}\n`);
  const files = listModels(folder)
    .filter(({ name }) => new RegExp(only).test(name))
    .sort((a, b) => statSync(a.path).size - statSync(b.path).size);
  const smallModels = Array.from({ length: small }, (_, seed) => depots(seed));
  const rows = [["at once", "solutions", "optimal", "last ends, s", "median wait, s", "peak threads", "peak MB"]];
  rows.push(await atOnce("small", smallModels, time));
  rows.push(await atOnce("hard", await Promise.all(files.slice(0, hard).map(({ path }) => readModel(path))), time));
  console.log(table(rows));
}

const count = (text) => positive(wholeNumber(text));
await runScript(
  new Command("node bench/serving.mjs")
    .argument("<folder>", "hard models; those with the smallest files are taken")
    .option("--only <regex>", "only the models whose name matches", "")
    .option("--hard <n>", "hard models at once", count, 20)
    .option("--small <n>", "small models at once", count, 200)
    .option("--solves <n>", "solves over which memory is followed", count, 2000)
    .option("--time <seconds>", "the time limit", positive, 2)
    .action(measureAll),
);
