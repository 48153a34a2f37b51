// Raises the weight of a violated row faster when few variables can mend it.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

let updates = 0;

function weight({ shared, setWeight }) {
  updates++;
  for (const row of shared.violatedRows()) {
    setWeight(row, shared.weight(row) + 10 / shared.model.row(row).variables.length);
  }
  if (shared.violatedCount === 0) setWeight(0, shared.weight(0) + 1);
}

const result = await solve(model, { callbacks: { weight }, stepLimit: 2000 });
console.log(`${updates} weight updates`);
report(result);
