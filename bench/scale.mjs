// How the command's time and memory grow when a model is ten times larger. Peak memory needs Linux.
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { inProject, positive, runScript, temporaryFolder } from "./command-line.mjs";
import { measure } from "./compare/measure.mjs";
import { table } from "./compare/tables.mjs";
import { Random } from "./internals.mjs";
import { writeCovering, writeLongRow } from "./scale-models.mjs";

const GIVE_UP_SECONDS = 900;

async function run(write, path, nonzeros, steps) {
  write(path, nonzeros, new Random(1));
  const fileMegabytes = statSync(path).size / 1e6;
  const options = ["--engine", "classic", "--threads", "1", "--step_limit", steps, "-t", GIVE_UP_SECONDS];
  const result = await measure(
    [process.execPath, inProject("dist/cli.js"), path, ...options.map(String)],
    GIVE_UP_SECONDS,
  );
  rmSync(path);
  if (result.note) throw new Error(`the run on ${nonzeros} nonzeros failed: ${result.note}`);
  return { ...result, nonzeros, fileMegabytes };
}

const COLUMNS = [
  ["nonzeros", "nonzeros", 0],
  ["file MB", "fileMegabytes", 0],
  ["read s", "readSeconds", 2],
  ["total s", "seconds", 2],
  ["peak MB", "peakMegabytes", 0],
];
const shown = (value, digits) => (Number.isFinite(value) ? value.toFixed(digits) : "-");

async function measureScale({ nonzeros, terms, steps }) {
  const folder = temporaryFolder();
  for (const [title, write, file, size] of [
    ["covering, MPS", writeCovering, "covering.mps", nonzeros],
    ["one long row, LP", writeLongRow, "long-row.lp", terms],
  ]) {
    const small = await run(write, join(folder, file), Math.ceil(size / 10), steps);
    const large = await run(write, join(folder, file), Math.ceil(size), steps);
    const row = (label, result) => [
      label,
      ...COLUMNS.map(([, key, digits]) => shown(result[key], digits)),
      shown((1e6 * result.peakMegabytes) / result.nonzeros, 0),
    ];
    const growth = ["growth", ...COLUMNS.map(([, key]) => shown(large[key] / small[key], 1)), ""];
    const header = [title, ...COLUMNS.map(([name]) => name), "bytes/nonzero"];
    console.log(`${table([header, row("small", small), row("large", large), growth])}\n`);
  }
}

await runScript(
  new Command("node bench/scale.mjs")
    .option("--nonzeros <n>", "size of the larger covering model, which takes 40 bytes of disk each", positive, 2e7)
    .option("--terms <n>", "length of the longer row", positive, 1e6)
    .option("--steps <n>", "search steps in each run", positive, 1000)
    .action(measureScale),
);
