// Runs solvers side by side on a folder of models and compares them. See docs/benchmarking.md.
import { writeFileSync } from "node:fs";
import { Command, Option } from "commander";
import { positive, runScript, wholeNumber } from "./command-line.mjs";
import { creditTechniques, scoreRuns } from "./compare/metrics.mjs";
import { listModels, withSenses } from "./compare/models.mjs";
import { comparePaired } from "./compare/paired.mjs";
import { plotMeanGap } from "./compare/plot.mjs";
import { exportTsvs, loadResults, mergeRuns, saveResults } from "./compare/results.mjs";
import { runAll } from "./compare/runner.mjs";
import { parseSolver, without } from "./compare/solvers.mjs";
import { modelTable, pairedTable, summaryTable, techniqueTable } from "./compare/tables.mjs";
// Bundled once here, for all the checkers and peers that this process starts.
import "./internals.mjs";

const DEFAULT_SOLVERS = ["auto", "highs"];

const collect = (value, earlier = []) => [...earlier, value];

function report(runs, models, options) {
  const scores = scoreRuns(runs, models);
  const [first, ...others] = scores;
  const comparisons = others
    .flatMap((other) =>
      ["gap", "integral"].map((measure) => ({ label: other.label, measure, ...comparePaired(first, other, measure) })),
    )
    .filter(({ difference }) => difference);
  return [
    ...(options.rows ? [modelTable(scores, models)] : []),
    ...(options.techniques ? scores.map((score) => techniqueTable(score.label, creditTechniques(score))) : []),
    summaryTable(scores, models),
    ...(comparisons.length > 0 ? [pairedTable(first.label, comparisons)] : []),
  ].join("\n\n");
}

async function benchmark(folder, options) {
  const loaded = (options.load ?? []).map(loadResults);
  if (!folder && (options.solver || loaded.length === 0)) throw new Error("no folder of models is given");
  const solvers = (options.solver ?? (options.load ? [] : DEFAULT_SOLVERS)).map(parseSolver);
  if (options.without && solvers.length === 0) throw new Error("--without needs a --solver to leave techniques out of");
  solvers.push(...(options.without ?? []).map((techniques) => without(solvers[0], techniques)));
  const labels = solvers.map((solver) => solver.label);
  if (new Set(labels).size < labels.length) throw new Error("two solvers have one label; write LABEL=SOLVER");

  const known = new Map(loaded.flatMap((file) => file.models).map((model) => [model.name, model]));
  const listed = folder ? listModels(folder) : [...known.values()];
  const only = new RegExp(options.only ?? "");
  const described = listed.map((model) => ({ ...known.get(model.name), ...model }));
  if (options.half && !described.some(({ half }) => half)) throw new Error("--half needs a half column in index.tsv");
  const chosen = described.filter(({ name, half }) => only.test(name) && (!options.half || half === options.half));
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
  // Never pooled: a figure on the models that were tuned on would hide in one that confirms it.
  const halves = [...new Set(shared.map(({ half }) => half))].sort().reverse();
  const reports = halves.map((half) => {
    const text = report(
      runs,
      shared.filter((model) => model.half === half),
      options,
    );
    return half ? `The ${half} half\n\n${text}` : text;
  });
  console.log(reports.join("\n\n"));
  if (options.plot) writeFileSync(options.plot, plotMeanGap(scoreRuns(runs, shared)));
}

await runScript(
  new Command("npm run bench --")
    .argument("[folder]", "MPS or LP files, plain or gzipped, and optionally index.tsv")
    .option(
      "--solver <spec>",
      "[LABEL=]auto|local|classic[@COMMIT]|highs|glpk.js|yalps|PATH [FLAGS]; repeatable",
      collect,
    )
    .option(
      "--without <techniques>",
      "also run the first solver without these, separated by commas; repeatable",
      collect,
    )
    .option("--load <file>", "[LABEL=]FILE: add the runs in a saved .json or a .tsv; repeatable", collect)
    .option("--time <seconds>", "time limit", positive, 10)
    .option("--grace <seconds>", "kill a solver this long past the limit", positive, 10)
    .option("--memory <MB>", "kill a solver that grows past this (default: its share of half the machine's)", positive)
    .option("--jobs <n>", "solvers running at once", (text) => positive(wholeNumber(text)), 1)
    .option("--only <regex>", "only the models whose name matches")
    .addOption(new Option("--half <half>", "only this half, by index.tsv").choices(["tune", "check"]))
    .option("--seed <n>", "random seed", wholeNumber, 0)
    .option("--rows", "also print each model's gaps")
    .option("--techniques", "also print what each technique found")
    .option("--save <file>", "save the raw results and traces as JSON")
    .option("--tsv <folder>", "write each run as LABEL.tsv")
    .option("--keep <folder>", "keep the solutions as LABEL/MODEL.sol")
    .option("--plot <file>", "draw mean gap against time as SVG")
    .action(benchmark),
);
