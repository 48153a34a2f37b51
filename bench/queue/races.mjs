// What more workers earn on hard models: measured for two, and estimated for more than the machine has cores.
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { readModel } from "../../dist/index.js";
import { scoreRuns } from "../compare/metrics.mjs";
import { listModels, withSenses } from "../compare/models.mjs";
import { comparePaired } from "../compare/paired.mjs";
import { readTsv } from "../compare/results.mjs";
import { table } from "../compare/tables.mjs";
import { withCluster } from "./cluster.mjs";

const ESTIMATED_WORKERS = [1, 2, 8, 32];

function chooseModels(folder, { group, models }) {
  const index = group && readTsv(join(folder, "index.tsv"));
  const isInGroup = ({ name }) => !index || index.some((row) => row.name === name && row.group === group);
  const bySize = (a, b) => statSync(a.path).size - statSync(b.path).size;
  const chosen = listModels(folder).filter(isInGroup).sort(bySize).slice(0, models);
  if (chosen.length === 0) throw new Error(`${folder} has no such model`);
  return withSenses(chosen);
}

/** In the form of the runs of bench/run.mjs. The client has checked every solution against the model. */
function asResult({ hasSolution, objective, trace, statistics }) {
  return {
    status: hasSolution ? "feasible" : "none",
    objective,
    seconds: statistics.seconds,
    trace: trace.map((point) => [point.seconds, point.objective]),
  };
}

/** `solveAll(client, model)` gives a result for each label. Returns the labels' scores. */
async function score(models, labels, workerCount, timeLimit, solveAll) {
  const runs = labels.map((label) => ({ label, timeLimit, results: {} }));
  await withCluster(workerCount, async ({ client }) => {
    for (const { name, path } of models) {
      const model = await readModel(path);
      // So that no worker's first measured job pays for compiling the search.
      if (name === models[0].name) await client.solve(model, { timeLimit: 1, jobs: workerCount });
      const results = await solveAll(client, model);
      for (const [k, result] of results.entries()) runs[k].results[name] = asResult(result);
      console.error(`${name}: ${results.map(({ objective }) => objective ?? "none").join(" ")}`);
    }
  });
  return scoreRuns(runs, models);
}

export async function measureRace(folder, options) {
  const models = await chooseModels(folder, options);
  const timeLimit = options.time;
  const scores = await score(models, ["one worker", "two workers"], 2, timeLimit, async (client, model) => [
    await client.solve(model, { timeLimit, jobs: 1 }),
    await client.solve(model, { timeLimit, jobs: 2 }),
  ]);
  const rows = scores.map((one) => [one.label, one.feasible, one.meanGap.toFixed(3), one.integral.toFixed(2)]);
  console.log(table([[`${models.length} models, ${timeLimit} s`, "feasible", "mean gap", "integral s"], ...rows]));
  console.log(`\ntwo are better on ${scores[1].firstLosses} models, and worse on ${scores[1].firstWins}`);
  const { value, interval } = comparePaired(...scores, "gap")?.difference ?? {};
  if (interval) {
    console.log(`mean gap ${value.toFixed(3)}, 95% interval ${interval.map((end) => end.toFixed(3)).join(" to ")}`);
  }
}

/** The mean of the least of `count` values, over every way to draw that many from the samples. */
export function meanOfLeast(samples, count) {
  const { length } = samples;
  // The chance that the sample at this rank is drawn, and none before it.
  let chance = count / length;
  let mean = 0;
  for (const [rank, sample] of samples.toSorted((a, b) => a - b).entries()) {
    mean += chance * sample;
    chance *= Math.max(0, length - rank - count) / Math.max(1, length - rank - 1);
  }
  return mean;
}

export async function estimateWorkers(folder, options) {
  const models = await chooseModels(folder, options);
  const { time: timeLimit, seeds } = options;
  const labels = Array.from({ length: seeds }, (_, seed) => `seed ${seed}`);
  const scores = await score(models, labels, availableParallelism(), timeLimit, (client, model) =>
    Promise.all(labels.map((_, randomSeed) => client.solve(model, { timeLimit, randomSeed }))),
  );
  const total = (count, measure) =>
    models.reduce(
      (sum, _, k) =>
        sum +
        meanOfLeast(
          scores.map(({ rows }) => measure(rows[k])),
          count,
        ),
      0,
    );
  const rows = ESTIMATED_WORKERS.filter((count) => count <= seeds).map((count) => [
    `best of ${count}`,
    (models.length - total(count, ({ status }) => (status === "feasible" ? 0 : 1))).toFixed(1),
    (total(count, ({ gap }) => gap) / models.length).toFixed(3),
  ]);
  console.log(table([[`estimate: ${models.length} models, ${timeLimit} s`, "feasible", "mean gap"], ...rows]));
}
