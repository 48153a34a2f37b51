// Scores a move by the weighted violation that it removes, then by its cost, then by age.
import { solve } from "local-mip";
import { model, report } from "./stations.mjs";

let scored = 0;

function neighborScoring(context, variable, delta) {
  // Every variable here is binary, so a second offer of one is the same move.
  if (context.isScored(variable)) return;
  context.markScored(variable);
  scored++;

  const { shared } = context;
  const { rows, coefficients } = shared.model.column(variable);
  let score = 0;
  for (const [k, row] of rows.entries()) {
    const change = coefficients[k] * delta;
    const gap = shared.activity(row) - shared.rhs(row);
    if (row > 0) score += shared.weight(row) * (Math.max(0, gap) - Math.max(0, gap + change));
    else if (shared.hasSolution) score -= shared.weight(0) * Math.sign(change);
  }
  const subscore = -shared.model.cost(variable) * delta;
  const age = Math.max(shared.lastIncreaseStep(variable), shared.lastDecreaseStep(variable));

  if ((score - context.bestScore || subscore - context.bestSubscore || context.bestAge - age) > 0) {
    context.bestVariable = variable;
    context.bestDelta = delta;
    context.bestScore = score;
    context.bestSubscore = subscore;
    context.bestAge = age;
  }
}

const result = await solve(model, { callbacks: { neighborScoring }, stepLimit: 2000 });
console.log(`${scored} moves scored`);
report(result);
