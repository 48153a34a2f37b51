// Solves LPs with solveSync and with npm highs, side by side. See docs/benchmarking.md.
import { Command } from "commander";
import loadHighs from "highs";
import { positive, runScript } from "./command-line.mjs";
import { geometricMean } from "./compare/metrics.mjs";
import { listModels } from "./compare/models.mjs";
import { table } from "./compare/tables.mjs";
import { inUserSense, readModelFile } from "./internals.mjs";
import { toHighsModel } from "./peers/highs-model.mjs";
import { isClose, timeInTurns } from "./side-by-side.mjs";

const AGREEMENT = 1e-7;
const PROVED = ["optimal", "infeasible", "unbounded"];

function solveWithHighs(highs, problem, seconds) {
  const model = toHighsModel(highs, problem);
  try {
    model.options.set({ time_limit: seconds });
    model.run();
    const code = model.getModelStatus();
    const status = Object.entries(highs.constants.modelStatus).find(([, value]) => value === code)?.[0];
    return { status, objective: model.getObjectiveValue() };
  } finally {
    model.dispose();
  }
}

function verdictOn(ours, theirs) {
  if (!PROVED.includes(ours.status)) return "unsolved";
  if (theirs.status === "unboundedOrInfeasible") return ours.status === "optimal" ? "DIFFER" : "agree";
  if (!PROVED.includes(theirs.status)) return "unchecked";
  const isSameValue = ours.status !== "optimal" || isClose(ours.objective, theirs.objective, AGREEMENT);
  return ours.status === theirs.status && isSameValue ? "agree" : "DIFFER";
}

async function compare(folders, options) {
  const { Model, solveSync } = await import("../dist/index.js");
  const highs = await loadHighs();
  const only = new RegExp(options.only ?? "");
  const rows = [];
  for (const { name, path } of folders.flatMap((folder) => listModels(folder, true))) {
    if (!only.test(name)) continue;
    let frozen;
    let model;
    try {
      frozen = await readModelFile(path);
      const { cost, offset, lower, upper, rowLower, rowUpper, columns } = frozen.problem;
      if (columns.index.length > options.nonzeros) continue;
      const matrix = { format: "csc", ...columns };
      model = Model.fromArrays({ cost, offset, lower, upper, rowLower, rowUpper, matrix });
    } catch (error) {
      console.error(`${name} is left out: ${error.message}`);
      continue;
    }
    const { nonzeros } = model.summary();
    const problem = { ...frozen.problem, isInteger: new Uint8Array(frozen.problem.variableCount) };
    const calls = [
      () => solveSync(model, { timeLimit: options.time }),
      () => solveWithHighs(highs, problem, options.time),
    ];
    const sides = timeInTurns(calls, { seconds: 0.5, rounds: 5 });
    const [ours, theirs] = sides;
    const shown = ({ answer }) =>
      answer.status === "optimal" ? inUserSense(frozen, answer.objective).toPrecision(11) : answer.status;
    const [verdict, ratio] = [verdictOn(ours.answer, theirs.answer), ours.milliseconds / theirs.milliseconds];
    const times = sides.map(({ milliseconds }) => milliseconds.toFixed(1));
    rows.push({ verdict, ratio, cells: [name, nonzeros, ...sides.map(shown), verdict, ...times, ratio.toFixed(2)] });
    console.error(rows.at(-1).cells.join(" "));
  }
  if (rows.length === 0) throw new Error("there is no model to compare on");
  const header = ["model", "nonzeros", "ours", "highs", "answers", "ours ms", "highs ms", "ratio"];
  console.log(table([header, ...rows.map((row) => row.cells)]));
  const count = (verdict) => rows.filter((row) => row.verdict === verdict).length;
  console.log(
    `\n${rows.length} LPs: ${count("agree")} agree to ${AGREEMENT}, ${count("DIFFER")} differ, ` +
      `${count("unsolved")} unsolved by us, ${count("unchecked")} solved by us alone`,
  );
  console.log(
    `geometric mean of our time over that of highs: ${geometricMean(rows.map((row) => row.ratio)).toFixed(2)}`,
  );
  if (count("DIFFER") + count("unsolved") > 0) process.exitCode = 1;
}

await runScript(
  new Command("node bench/lp.mjs")
    .argument("<folders...>", "MPS or LP files, plain or gzipped; integrality is dropped")
    .option("--time <seconds>", "time limit of each solve", positive, 10)
    .option("--only <regex>", "only the models whose name matches")
    .option("--nonzeros <n>", "only the models with at most this many", positive)
    .action(compare),
);
