// Adds a neighbour of our own in front of the built-in ones: it offers to close the dearest open station.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

let offers = 0;

const closeDearest = {
  name: "close_dearest",
  generate({ shared, addMove }) {
    const { binaryVariables, cost } = shared.model;
    // Tabu does not bind a custom neighbour unless it asks.
    const open = binaryVariables.filter((site) => shared.value(site) === 1 && !shared.isTabu(site, -1));
    if (open.length === 0) return;
    const dearest = open.reduce((best, site) => (cost(site) > cost(best) ? site : best));
    addMove(dearest, -1);
    offers++;
  },
};

const result = await solve(model, {
  neighbors: [closeDearest, "unsat_mtm_bm", "unsat_mtm_bm_random"],
  stepLimit: 2000,
});
console.log(`${offers} closures offered`);
report(result);
