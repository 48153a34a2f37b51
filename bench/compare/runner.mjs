// Runs every solver on every model and checks what each one leaves behind.
import { copyFileSync, createReadStream, createWriteStream, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { temporaryFolder } from "../command-line.mjs";
import { measure } from "./measure.mjs";
import { inspect } from "./models.mjs";
import { fileNameOf } from "./results.mjs";

/** Not every solver reads gzip, and none should be timed on it. */
async function unzipped(path, folder) {
  if (!/\.gz$/i.test(path)) return path;
  const plain = join(folder, basename(path).slice(0, -3));
  await pipeline(createReadStream(path), createGunzip(), createWriteStream(plain));
  return plain;
}

function keepSolution(solutionPath, folder, name) {
  const kept = join(folder, `${name}.sol`);
  mkdirSync(folder, { recursive: true });
  if (existsSync(solutionPath)) copyFileSync(solutionPath, kept);
  else rmSync(kept, { force: true });
}

async function runOne(solver, model, { time, grace, memory, jobs, seed, keep }, scratch) {
  const folder = mkdtempSync(join(scratch, "job-"));
  const [modelPath, solutionPath] = [await unzipped(model.path, folder), join(folder, "out.sol")];
  const flags = ["-i", modelPath, "-t", String(time), "-s", solutionPath, ...(seed ? ["-S", String(seed)] : [])];
  const megabytes = memory ?? totalmem() / 2e6 / jobs;
  const measured = await measure([...solver.command, ...flags], time + grace, megabytes, solver.environment);
  const { objective, error } = existsSync(solutionPath) ? await inspect(modelPath, solutionPath) : {};
  if (keep) keepSolution(solutionPath, join(keep, fileNameOf(solver.label)), model.name);
  rmSync(folder, { recursive: true });
  if (error) return { ...measured, status: "invalid", note: error };
  return { ...measured, status: objective === undefined ? "none" : "feasible", objective };
}

/** Takes the models in turn, all solvers on each, so that a change in the machine's load hits them alike. */
export async function runAll(solvers, models, options, onResult) {
  const { time, seed, jobs } = options;
  const machine = `${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}`;
  const runs = solvers.map(({ label }) => ({ label, timeLimit: time, seed, jobs, machine, results: {} }));
  const queue = models.flatMap((model) => solvers.map((solver, k) => ({ model, solver, run: runs[k] })));
  const total = queue.length;
  const scratch = temporaryFolder();

  let done = 0;
  async function work() {
    while (queue.length > 0) {
      const { model, solver, run } = queue.shift();
      const result = await runOne(solver, model, options, scratch);
      run.results[model.name] = result;
      const outcome = `${result.objective ?? result.status}${result.note && ` (${result.note})`}`;
      console.error(`[${++done}/${total}] ${model.name}, ${solver.label}: ${outcome}`);
      onResult(runs);
    }
  }
  await Promise.all(Array.from({ length: jobs }, work));
  return runs;
}
