// Shares one object between callbacks: the weight update counts trouble, and each restart builds where it was worst.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

const callbacks = {
  weight({ shared, setWeight, userData }) {
    const violated = shared.violatedRows();
    for (const row of violated) userData.trouble.set(row, (userData.trouble.get(row) ?? 0) + 1);
    for (const row of violated.length > 0 ? violated : [0]) setWeight(row, shared.weight(row) + 1);
  },

  restart({ shared, random, setValue, resetWeights, userData }) {
    const [worst] = [...userData.trouble].sort((a, b) => b[1] - a[1]);
    if (worst === undefined) return;
    const sites = shared.model.row(worst[0]).variables;
    setValue(sites[random.below(sites.length)], 1);
    resetWeights();
    userData.hardestRow = shared.model.rowName(worst[0]);
  },
};

const userData = { trouble: new Map(), hardestRow: undefined };
const result = await solve(model, { callbacks, userData, restartStep: 200, stepLimit: 2000 });
console.log(`hardest row: ${userData.hardestRow}`);
report(result);
