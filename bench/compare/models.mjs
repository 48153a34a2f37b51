import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { inProject } from "../command-line.mjs";
import { readTsv } from "./results.mjs";

const MODEL_ENDING = /\.(mps|lp)(\.gz)?$/i;

/** `{ name, path }` for each model, with `sense`, `bestKnown` and `half` where index.tsv gives them. */
export function listModels(folder, keepsEndings = false) {
  const indexPath = join(folder, "index.tsv");
  const index = new Map((existsSync(indexPath) ? readTsv(indexPath) : []).map((row) => [row.name, row]));
  const models = new Map();
  for (const file of readdirSync(folder).sort()) {
    if (!MODEL_ENDING.test(file)) continue;
    const model = { name: keepsEndings ? file : file.replace(MODEL_ENDING, ""), path: join(folder, file) };
    if (models.has(model.name)) throw new Error(`two models in ${folder} are named ${model.name}`);
    const { sense, best_known: bestKnown, half } = index.get(model.name) ?? {};
    if (sense) model.sense = /^max/i.test(sense) ? "max" : "min";
    if (half) model.half = half;
    if (bestKnown) model.bestKnown = Number(bestKnown);
    if (Number.isNaN(model.bestKnown)) throw new Error(`${indexPath}: best_known of ${model.name} is not a number`);
    models.set(model.name, model);
  }
  return [...models.values()];
}

/**
 * `{ sense }`, and for a solution either `objective` or `error`. A process of its own does the work, so that
 * reading a large model never delays the clock or the kill of another job.
 */
export async function inspect(...modelAndSolution) {
  const script = inProject("bench/compare/inspect.mjs");
  const run = promisify(execFile)(process.execPath, [script, ...modelAndSolution]);
  const { stdout } = await run.catch((error) => Promise.reject(new Error(error.stderr?.trim() || error.message)));
  return JSON.parse(stdout);
}

export async function withSenses(models) {
  const complete = [];
  for (const model of models) complete.push(model.sense ? model : { ...model, ...(await inspect(model.path)) });
  return complete;
}
