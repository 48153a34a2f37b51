// Our time to read each model beside that of HiGHS. Every reading is the first one of a new process.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { Command } from "commander";
import { inProject, positive, runScript, temporaryFolder, wholeNumber } from "./command-line.mjs";
import { median } from "./compare/metrics.mjs";
import { listModels } from "./compare/models.mjs";
import { table } from "./compare/tables.mjs";

const inNewProcess = (reader, path) =>
  JSON.parse(execFileSync(process.execPath, [inProject("bench/read-once.mjs"), reader, path]));

/** From its banner to the first line about the model, so that neither start-up nor solving counts. */
async function nativeMilliseconds(executable, path, folder) {
  const child = spawn(executable, ["--time_limit", "0", path], { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  let log = "";
  let began;
  let milliseconds;
  child.stdout.on("data", (text) => {
    log += text;
    began ??= performance.now();
    if (milliseconds !== undefined || !/ has \d+ rows?;/.test(log)) return;
    milliseconds = performance.now() - began;
    child.kill("SIGKILL");
  });
  await once(child, "close");
  if (milliseconds === undefined) throw new Error(`${executable} did not read ${path}:\n${log}`);
  return milliseconds;
}

/** Not every build of HiGHS reads gzip, so all readers get the plain file. */
function unzipped(path, folder) {
  const [, format] = /\.(mps|lp)\.gz$/i.exec(path) ?? [];
  if (!format) return resolve(path);
  const plain = join(folder, `model.${format}`);
  writeFileSync(plain, gunzipSync(readFileSync(path)));
  return plain;
}

async function measureReading(models, { highs, minNonzeros, repeats }) {
  const folder = temporaryFolder();
  const readers = [
    ["local-mip", (path) => inNewProcess("local-mip", path).milliseconds],
    ["npm highs", (path) => inNewProcess("highs", path).milliseconds],
    ...(highs ? [["native HiGHS", (path) => nativeMilliseconds(resolve(highs), path, folder)]] : []),
  ];
  const results = [];
  for (const model of listModels(models)) {
    const path = unzipped(model.path, folder);
    const { nonzeros } = inNewProcess("local-mip", path);
    if (nonzeros < minNonzeros) continue;
    const times = readers.map(() => []);
    for (let round = 0; round < repeats; round++) {
      for (const [k, [, read]] of readers.entries()) times[k].push(await read(path));
    }
    results.push({ name: model.name, nonzeros, times: times.map(median) });
  }
  if (results.length === 0) throw new Error(`no model in ${models} has ${minNonzeros} nonzeros or more`);
  results.sort((a, b) => a.nonzeros - b.nonzeros);
  const rows = results.map(({ name, nonzeros, times }) => [name, nonzeros, ...times.map((time) => time.toFixed(0))]);
  console.log(`${table([["model", "nonzeros", ...readers.map(([name]) => `${name} ms`)], ...rows])}\n`);
  for (let k = 1; k < readers.length; k++) {
    const ratios = results.map(({ times }) => times[k] / times[0]);
    const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    const wins = ratios.filter((ratio) => ratio >= 1).length;
    console.log(
      `${readers[k][0]} takes ${mean.toFixed(2)} times as long (geometric mean); we are faster on ${wins} of ${ratios.length}`,
    );
  }
}

await runScript(
  new Command("node bench/read.mjs")
    .argument("<folder>", "MPS or LP models, plain or gzipped")
    .option("--highs <path>", "a native highs executable")
    .option("--min-nonzeros <n>", "leave out smaller models", wholeNumber, 100_000)
    .option("--repeats <n>", "readings of each model by each reader; the median counts", positive, 3)
    .action(measureReading),
);
