// The overhead of a job is its time at the client less the time of the search, as the worker reports that.
import { readModel, solve } from "../../dist/index.js";
import { inProject } from "../command-line.mjs";
import { median } from "../compare/metrics.mjs";
import { table } from "../compare/tables.mjs";
import { withCluster } from "./cluster.mjs";

async function timeSolves(count, solveOnce) {
  const [totals, overheads] = [[], []];
  for (let k = 0; k < count; k++) {
    const began = performance.now();
    const { status, statistics } = await solveOnce();
    if (status !== "optimal") throw new Error(`a solve ended as ${status}`);
    totals.push(performance.now() - began);
    overheads.push(totals[k] - 1000 * statistics.seconds);
  }
  const percentile95 = overheads.toSorted((a, b) => a - b)[Math.ceil(0.95 * count) - 1];
  return [median(totals), median(overheads), percentile95, overheads[0]].map((time) => time.toFixed(1));
}

export async function measureOverhead({ jobs }) {
  const model = await readModel(inProject("examples/models/bakery.lp"));
  await withCluster(1, async ({ client }) => {
    const rows = [
      [`${jobs} solves, ms`, "median time", "median overhead", "95th percentile", "first call"],
      ["as jobs", ...(await timeSolves(jobs, () => client.solve(model)))],
      ["in this process", ...(await timeSolves(jobs, () => solve(model, { threads: 1 })))],
    ];
    console.log(table(rows));
  });
}
