// Ranks lift moves by gain per row touched: of two needless stations, the one that covers less for its cost closes.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

let scored = 0;

function liftScoring(context, variable, delta) {
  scored++;
  const { cost, column } = context.shared.model;
  const score = (-cost(variable) * delta) / column(variable).rows.length;
  if (score > context.bestScore) {
    context.bestVariable = variable;
    context.bestDelta = delta;
    context.bestScore = score;
  }
}

const result = await solve(model, { callbacks: { liftScoring }, start: "random", stepLimit: 2000 });
console.log(`${scored} lifts scored`);
report(result);
