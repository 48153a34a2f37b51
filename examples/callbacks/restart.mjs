// Restarts from the best solution with a tenth of the binaries flipped, and with fresh weights.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

let restarts = 0;

function restart({ shared, random, setValue, resetWeights }) {
  restarts++;
  for (const variable of shared.model.binaryVariables) {
    const value = shared.hasSolution ? shared.bestValue(variable) : shared.value(variable);
    setValue(variable, random.float() < 0.1 ? 1 - value : value);
  }
  resetWeights();
}

const result = await solve(model, { callbacks: { restart }, restartStep: 200, stepLimit: 2000 });
console.log(`${restarts} restarts`);
report(result);
