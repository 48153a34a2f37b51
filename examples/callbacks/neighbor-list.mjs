// Reorders and sizes the built-in neighbours. The last one always moves, so it is the way out of a local optimum.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

const lists = {
  default: undefined,
  "small samples": [{ name: "unsat_mtm_bm", rows: 2, moves: 8 }, "unsat_mtm_bm_random"],
  "flips first": [{ name: "flip", moves: 12 }, "unsat_mtm_bm", "unsat_mtm_bm_random"],
};

for (const [label, neighbors] of Object.entries(lists)) {
  console.log(`${label} list`);
  report(await solve(model, { engine: "classic", threads: 1, neighbors, stepLimit: 2000 }));
}
