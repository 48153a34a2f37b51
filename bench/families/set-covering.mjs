// Random set covering: choose sets of least cost so that each element is in one of them.
import { sum } from "../../dist/index.js";
import { drawDistinct } from "./draw.mjs";

export function setCovering(model, random, { elements, sets, setsPerElement, maxCost }) {
  const chosen = model.binaries("chosen", [sets], { cost: () => 1 + random.below(maxCost) });
  for (let element = 0; element < elements; element++) {
    const covering = drawDistinct(random, setsPerElement, sets).map((set) => chosen[set]);
    model.constrain(sum(covering), ">=", 1, `covered(${element})`);
  }
}
