// What stating logic costs: each model is solved as given, and with its big-M rows restated as indicators.
import { Command } from "commander";
import { inProject, positive, runScript, wholeNumber } from "./command-line.mjs";
import { listModels } from "./compare/models.mjs";
import { table } from "./compare/tables.mjs";
import { inUserSense, readModelFile } from "./internals.mjs";

const sum = (terms) => terms.map(([j, factor]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} x${j}`).join(" ");

/** A one-sided row whose only integer is a binary with the largest coefficient is taken to say nothing when that is off. */
function restated({ isInteger, lower, upper }, terms, relation, side) {
  const integers = terms.filter(([j]) => isInteger[j]);
  const others = terms.filter(([j]) => !isInteger[j]);
  const [binary, bigM] = integers[0] ?? [];
  const isSwitch = integers.length === 1 && lower[binary] === 0 && upper[binary] === 1 && relation !== "=";
  if (!isSwitch || others.length === 0 || others.some(([, factor]) => Math.abs(factor) >= Math.abs(bigM))) return;
  const value = Number(bigM > 0 === (relation === "<="));
  return `x${binary} = ${value} -> ${sum(others)} ${relation} ${side - value * bigM}`;
}

function asIndicators(model) {
  const { problem } = model;
  const { start, index, value } = problem.rows;
  const rows = Array.from(problem.rowLower).flatMap((lower, i) => {
    const upper = problem.rowUpper[i];
    const terms = Array.from(index.subarray(start[i], start[i + 1]), (j, k) => [j, value[start[i] + k]]);
    const sides = Object.entries(lower === upper ? { "=": lower } : { ">=": lower, "<=": upper });
    return sides
      .filter(([, side]) => Number.isFinite(side))
      .map(([relation, side]) => restated(problem, terms, relation, side) ?? `0 x0 ${sum(terms)} ${relation} ${side}`);
  });
  const columns = [...problem.cost.keys()];
  const costs = sum(columns.map((j) => [j, inUserSense(model, problem.cost[j])]));
  const lines = [
    ...[model.maximize ? "Maximize" : "Minimize", ` ${inUserSense(model, problem.offset)} ${costs}`],
    ...["Subject To", ...rows.map((row, i) => ` r${i}: ${row}`)],
    ...["Bounds", ...columns.map((j) => ` ${problem.lower[j]} <= x${j} <= ${problem.upper[j]}`)],
    ...["Generals", ...columns.filter((j) => problem.isInteger[j]).map((j) => ` x${j}`), "End"],
  ];
  return { text: lines.join("\n"), count: rows.filter((row) => row.includes("->")).length };
}

async function compare(folder, { only, time, steps, threads }) {
  const { Model, readModel, solve } = await import(inProject("dist/index.js"));
  const options = { timeLimit: time, stepLimit: steps, threads };
  const rows = [["model", "indicators", "best known", "with big M", "with indicators", "same structure"]];
  for (const { name, path, bestKnown } of listModels(folder).filter(({ name }) => new RegExp(only).test(name))) {
    const { text, count } = asIndicators(await readModelFile(path));
    if (count === 0) continue;
    const results = [await solve(await readModel(path), options), await solve(Model.parse(text), options)];
    const [given, stated] = results.map(({ statistics }) => statistics.structure);
    const answers = results.map(({ status, objective }) => `${objective?.toFixed(1) ?? ""} ${status}`);
    rows.push([name, count, bestKnown ?? "", ...answers, given === stated ? "yes" : `no: ${given} | ${stated}`]);
  }
  console.log(table(rows));
}

await runScript(
  new Command("node bench/indicators.mjs")
    .argument("<folder>", "MPS or LP models, plain or gzipped")
    .option("--only <regex>", "only the models whose name matches", "")
    .option("--time <seconds>", "time limit of each solve", positive, 10)
    .option("--steps <n>", "step limit of each solve, for a machine that is not idle", wholeNumber, 0)
    .option("--threads <n>", "threads of each solve", wholeNumber, 2)
    .action(compare),
);
