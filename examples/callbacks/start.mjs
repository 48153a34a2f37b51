// Starts from a greedy cover: each uncovered district gets the cheapest station that reaches it.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

function start({ shared, setValue }) {
  const { cost, row: termsOf, rowCount } = shared.model;
  let built = 0;
  // Row 0 is the objective.
  for (let row = 1; row < rowCount; row++) {
    const sites = termsOf(row).variables;
    if (sites.some((site) => shared.value(site) === 1)) continue;
    const cheapest = sites.reduce((best, site) => (cost(site) < cost(best) ? site : best));
    setValue(cheapest, 1);
    built++;
  }
  console.log(`greedy start with ${built} stations`);
}

report(await solve(model, { callbacks: { start }, stepLimit: 2000 }));
