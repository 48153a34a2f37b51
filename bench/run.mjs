// Runs solvers side by side on a folder of models and compares them. See docs/benchmarking.md.
import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { positive, runScript, wholeNumber } from "./command-line.mjs";
import { creditTechniques, scoreRuns } from "./compare/metrics.mjs";
import { listModels, withSenses } from "./compare/models.mjs";
import { plotMeanGap } from "./compare/plot.mjs";
import { exportTsvs, loadResults, mergeRuns, saveResults } from "./compare/results.mjs";
import { runAll } from "./compare/runner.mjs";
import { parseSolver } from "./compare/solvers.mjs";
import { modelTable, summaryTable, techniqueTable } from "./compare/tables.mjs";
// Bundled once here, for all the checkers and peers that this process starts.
import "./internals.mjs";

const DEFAULT_SOLVERS = ["auto", "highs"];

const collect = (value, earlier = []) => [...earlier, value];

async function benchmark(folder, options) {
  const loaded = (options.load ?? []).map(loadResults);
  if (!folder && (options.solver || loaded.length === 0)) throw new Error("no folder of models is given");
  const solvers = (options.solver ?? (options.load ? [] : DEFAULT_SOLVERS)).map(parseSolver);
  const labels = solvers.map((solver) => solver.label);
  if (new Set(labels).size < labels.length) throw new Error("two solvers have one label; write LABEL=SOLVER");

  const known = new Map(loaded.flatMap((file) => file.models).map((model) => [model.name, model]));
  const listed = folder ? listModels(folder) : [...known.values()];
  const only = new RegExp(options.only ?? "");
  const chosen = listed.filter(({ name }) => only.test(name)).map((model) => ({ ...known.get(model.name), ...model }));
  if (chosen.length === 0) throw new Error("there is no model to compare on");
  const models = await withSenses(chosen);

  const save = (runs) => options.save && saveResults(options.save, models, runs);
  const recorded = mergeRuns(loaded.flatMap((file) => file.runs));
  const clash = recorded.find((run) => labels.includes(run.label));
  if (clash) throw new Error(`a loaded run is also labelled ${clash.label}; write LABEL=SOLVER`);
  // Saved after every model, so that an interrupted benchmark keeps what it has.
  const fresh = await runAll(solvers, models, options, (runs) => save([...runs, ...recorded]));
  const runs = [...fresh, ...recorded];
  save(runs);
  if (options.tsv) exportTsvs(options.tsv, runs);

  const shared = models.filter(({ name }) => runs.every((run) => Object.hasOwn(run.results, name)));
  if (shared.length === 0) throw new Error("no model has a result in every run");
  if (shared.length < models.length)
    console.log(`${models.length - shared.length} models are left out: not in every run\n`);
  const scores = scoreRuns(runs, shared);
  if (options.rows) console.log(`${modelTable(scores, shared)}\n`);
  for (const score of options.techniques ? scores : []) {
    console.log(`${techniqueTable(score.label, creditTechniques(score))}\n`);
  }
  console.log(summaryTable(scores, shared));
  if (options.plot) writeFileSync(options.plot, plotMeanGap(scores));
}

await runScript(
  new Command("npm run bench --")
    .argument("[folder]", "MPS or LP files, plain or gzipped, and optionally index.tsv")
    .option("--solver <spec>", "[LABEL=]auto|local|classic|highs|glpk.js|yalps|PATH [FLAGS]; repeatable", collect)
    .option("--load <file>", "add the runs in a saved .json or a .tsv; repeatable", collect)
    .option("--time <seconds>", "time limit", positive, 10)
    .option("--grace <seconds>", "kill a solver this long past the limit", positive, 10)
    .option("--memory <MB>", "kill a solver that grows past this (default: its share of half the machine's)", positive)
    .option("--jobs <n>", "solvers running at once", (text) => positive(wholeNumber(text)), 1)
    .option("--only <regex>", "only the models whose name matches")
    .option("--seed <n>", "random seed", wholeNumber, 0)
    .option("--rows", "also print each model's gaps")
    .option("--techniques", "also print what each technique found")
    .option("--save <file>", "save the raw results and traces as JSON")
    .option("--tsv <folder>", "write each run as LABEL.tsv")
    .option("--keep <folder>", "keep the solutions as LABEL/MODEL.sol")
    .option("--plot <file>", "draw mean gap against time as SVG")
    .action(benchmark),
);
