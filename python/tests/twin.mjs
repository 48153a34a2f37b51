// The callbacks of test_parity.py in the TypeScript API: `node twin.mjs MODEL OPTIONS_JSON CALLBACK...`.
import { readModel, solve } from "../../dist/index.js";

const [path, options, ...chosen] = process.argv.slice(2);

/** Records every field of the shared context, at places that the generator picks. */
function observe({ shared, random, userData }) {
  const { model } = shared;
  const j = random.below(model.variableCount);
  const i = random.below(model.rowCount);
  const column = model.column(j);
  const row = model.row(i);
  userData.push([
    [shared.step, shared.lastImprovementStep, shared.hasSolution, shared.isBreakthrough],
    shared.hasSolution ? [shared.bestObjective, shared.bestValue(j), shared.rhs(i)] : null,
    [shared.value(j), model.cost(j), shared.isTabu(j, 1), shared.isTabu(j, -1)],
    [shared.lastIncreaseStep(j), shared.lastDecreaseStep(j), shared.allowIncreaseStep(j), shared.allowDecreaseStep(j)],
    [shared.activity(i), shared.weight(i), model.isEquality(i), shared.violatedPosition(i)],
    [shared.violatedRows(), shared.satisfiedRows()],
    [model.objectiveVariables.length, model.binaryVariables.length, model.nonFixedVariables.length],
    [model.variableName(j), model.kind(j), model.lower(j), model.upper(j), column.rows, column.coefficients],
    [model.rowName(i), row.variables, row.coefficients, model.variableIndex("r2")],
  ]);
}

function start(context) {
  for (const j of context.shared.model.binaryVariables) context.setValue(j, context.random.below(2));
  observe(context);
}

function restart(context) {
  const { shared, random } = context;
  observe(context);
  for (const j of shared.model.binaryVariables) {
    if (random.float() < 0.1) context.setValue(j, 1 - shared.value(j));
  }
  context.resetWeights();
  context.setWeight(0, shared.weight(0) + 2);
  observe(context);
}

function weight(context) {
  const { shared, random } = context;
  for (const i of shared.violatedRows()) context.setWeight(i, shared.weight(i) + 1 + random.below(3));
  if (shared.violatedCount === 0) context.setWeight(0, shared.weight(0) + 0.5);
  observe(context);
}

function generate(context) {
  const { shared, random } = context;
  const binaries = shared.model.binaryVariables;
  for (let k = 0; k < 3; k++) {
    const j = binaries[random.below(binaries.length)];
    if (k === 1 && random.float() < 0.5) context.clearMoves();
    context.addMove(j, 1 - 2 * shared.value(j));
  }
  observe(context);
}

function neighborScoring(context, j, delta) {
  const { shared, random } = context;
  if (shared.model.kind(j) === "binary") {
    if (context.isScored(j)) return;
    context.markScored(j);
  }
  const { rows, coefficients } = shared.model.column(j);
  let score = 0;
  for (const [k, i] of rows.entries()) {
    const excess = shared.activity(i) - shared.rhs(i);
    if (excess > 1e-6) score += coefficients[k] * delta < 0 ? shared.weight(i) : -shared.weight(i);
    else if (excess + coefficients[k] * delta > 1e-6) score -= shared.weight(i);
  }
  const subscore = random.float();
  if (score > context.bestScore || (score === context.bestScore && subscore > context.bestSubscore)) {
    Object.assign(context, { bestVariable: j, bestDelta: delta, bestScore: score, bestSubscore: subscore });
    context.userData.push([j, context.candidates.count]);
  }
}

function liftScoring(context, j, delta) {
  const { shared, random } = context;
  const score = -shared.model.cost(j) * delta + random.below(2);
  const age = Math.max(shared.lastIncreaseStep(j), shared.lastDecreaseStep(j));
  if (score > context.bestScore || (score === context.bestScore && age < context.bestAge)) {
    Object.assign(context, { bestVariable: j, bestDelta: delta, bestScore: score, bestAge: age });
    observe(context);
  }
}

const all = Object.entries({ start, restart, weight, neighborScoring, liftScoring });
const mixedIn = [{ name: "flips", generate }, { name: "unsat_mtm_bm", rows: 4, moves: 9 }, "unsat_mtm_bm_random"];
const seen = [];
const result = await solve(await readModel(path), {
  ...JSON.parse(options),
  callbacks: Object.fromEntries(all.filter(([name]) => chosen.includes(name))),
  neighbors: chosen.includes("neighbor") ? mixedIn : undefined,
  userData: seen,
});
const trace = result.trace.map(({ objective }) => objective);
console.log(JSON.stringify({ values: [...result.values], steps: result.statistics.steps, trace, seen }));
