// The assignment formulation, with the weights and capacity of Falkenauer's uniform instances.
import { sum } from "../../dist/index.js";

const CAPACITY = 150;

/** The bins that first fit needs: the model has that many, so it is feasible but has little room to spare. */
function firstFitCount(weights) {
  const loads = [];
  for (const weight of weights) {
    const bin = loads.findIndex((load) => load + weight <= CAPACITY);
    if (bin < 0) loads.push(weight);
    else loads[bin] += weight;
  }
  return loads.length;
}

export function binPacking(model, random, { items }) {
  const weights = Array.from({ length: items }, () => 20 + random.below(81));
  const bins = firstFitCount(weights);
  const used = model.binaries("used", [bins], { cost: 1 });
  const inBin = model.binaries("in", [items, bins]);
  for (let item = 0; item < items; item++) model.constrain(sum(inBin[item]), "=", 1, `packed(${item})`);
  for (let bin = 0; bin < bins; bin++) {
    const load = sum(weights.map((weight, item) => inBin[item][bin].times(weight)));
    model.constrain(load, "<=", used[bin].times(CAPACITY), `capacity(${bin})`);
  }
}
