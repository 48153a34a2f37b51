// The scores, the lift and the weight update written plainly from their definitions, as callbacks.
const TOLERANCE = 1e-6;

const ageOf = (shared, j) => Math.max(shared.lastIncreaseStep(j), shared.lastDecreaseStep(j));

function isHalfOfEquality(shared, rows, row) {
  const isTwin = (other) => other !== row && shared.model.rowName(other) === shared.model.rowName(row);
  return rows.some((other) => isTwin(other) && shared.rhs(other) === -shared.rhs(row));
}

export function scoreOf(shared, variable, delta) {
  const { rows, coefficients } = shared.model.column(variable);
  let progress = 0;
  let bonus = 0;
  for (const [k, row] of rows.entries()) {
    const weight = shared.weight(row);
    const change = coefficients[k] * delta;
    if (row === 0) {
      if (!shared.hasSolution) continue;
      progress += change < 0 ? 2 * weight : -2 * weight;
      if (shared.activity(0) + change < shared.bestObjective) bonus += weight;
      continue;
    }
    const gap = shared.activity(row) - shared.rhs(row);
    const isEquality = shared.model.isEquality(row);
    const [before, after] = isEquality ? [Math.abs(gap), Math.abs(gap + change)] : [gap, gap + change];
    const stake = isEquality ? 2 * weight : weight;
    if (before > TOLERANCE && after > TOLERANCE) progress += after < before ? stake : -stake;
    else if (before > TOLERANCE) progress += 2 * stake;
    else if (after > TOLERANCE) progress -= 2 * stake;
    if (after < -TOLERANCE && !isHalfOfEquality(shared, rows, row)) bonus += weight;
  }
  return { progress, bonus };
}

export const neighborScoring = (usesBonus) => (context, variable, delta) => {
  const { progress, bonus } = scoreOf(context.shared, variable, delta);
  const subscore = usesBonus ? bonus : 0;
  const age = ageOf(context.shared, variable);
  if ((progress - context.bestScore || subscore - context.bestSubscore || context.bestAge - age) <= 0) return;
  Object.assign(context, {
    bestVariable: variable,
    bestDelta: delta,
    bestScore: progress,
    bestSubscore: subscore,
    bestAge: age,
  });
};

export function liftScoring(context, variable, delta) {
  const gain = -context.shared.model.cost(variable) * delta;
  const age = ageOf(context.shared, variable);
  if ((gain - context.bestScore || context.bestAge - age || context.bestVariable - variable) <= 0) return;
  Object.assign(context, { bestVariable: variable, bestDelta: delta, bestScore: gain, bestAge: age });
}

export function weight({ shared, setWeight }) {
  for (const row of shared.violatedCount > 0 ? shared.violatedRows() : [0]) setWeight(row, shared.weight(row) + 1);
}
