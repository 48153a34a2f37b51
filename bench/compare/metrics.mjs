// The figures of a comparison. A cost is an objective turned into one to minimise; Infinity is no solution.

const signOf = (model) => (model.sense === "max" ? -1 : 1);
const costOf = (result, model) => (result.status === "feasible" ? signOf(model) * result.objective : Infinity);
const beats = (a, b) => a < b && (b === Infinity || b - a > 1e-5 * Math.max(1, Math.abs(a)));

const defined = (values) => values.filter((value) => value !== undefined);
const unlessEmpty = (summarise) => (values) => (defined(values).length > 0 ? summarise(defined(values)) : undefined);
const mean = unlessEmpty((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
export const geometricMean = unlessEmpty((values) => Math.exp(mean(values.map(Math.log))));
const greatest = unlessEmpty((values) => Math.max(...values));
export const median = unlessEmpty((values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
});

export function primalGap(cost, best) {
  if (cost === Infinity) return 1;
  return beats(best, cost) ? Math.min(1, (cost - best) / Math.max(Math.abs(cost), Math.abs(best))) : 0;
}

/**
 * `[seconds, gap, technique]` steps from time 0, falling to the checked solution's gap by the limit.
 * A log earns nothing without a valid solution, nor beyond it.
 */
function gapCurve(result, model, best, timeLimit) {
  const finalGap = primalGap(costOf(result, model), best);
  const curve = [[0, 1]];
  for (const [seconds, objective, technique] of result.trace) {
    const gap = Math.max(finalGap, primalGap(signOf(model) * objective, best));
    if (gap < curve.at(-1)[1]) curve.push([Math.min(seconds, timeLimit), gap, technique]);
  }
  if (finalGap < curve.at(-1)[1]) curve.push([Math.min(result.seconds, timeLimit), finalGap]);
  return curve;
}

function areaUnder(curve, end) {
  return curve.reduce((area, [from, gap], k) => area + gap * ((curve[k + 1]?.[0] ?? end) - from), 0);
}

function scoreResult(result, model, best, timeLimit) {
  const cost = costOf(result, model);
  const score = { ...result, cost, gap: primalGap(cost, best) };
  if (!result.trace) return score;
  const searchSeconds = Math.min(result.searchSeconds ?? result.seconds, timeLimit);
  const curve = gapCurve(result, model, best, timeLimit);
  return {
    ...score,
    curve,
    integral: areaUnder(curve, timeLimit),
    stepRate: result.steps > 0 && searchSeconds > 0 ? result.steps / searchSeconds : undefined,
    firstSeconds: cost < Infinity ? (result.trace[0]?.[0] ?? result.seconds) : undefined,
    overrun: Math.max(0, result.seconds - (result.readSeconds ?? 0) - timeLimit),
  };
}

function summarise({ label, timeLimit }, rows, firstRows) {
  const count = (test) => rows.filter(test).length;
  const ratio = (row, k) => row.stepRate && firstRows[k].stepRate && firstRows[k].stepRate / row.stepRate;
  return {
    label,
    timeLimit,
    rows,
    feasible: count((row) => row.status === "feasible"),
    invalid: count((row) => row.status === "invalid"),
    meanGap: mean(rows.map((row) => row.gap)),
    integral: mean(rows.map((row) => row.integral)),
    firstWins: count((row, k) => beats(firstRows[k].cost, row.cost)),
    firstLosses: count((row, k) => beats(row.cost, firstRows[k].cost)),
    stepRate: geometricMean(rows.map((row) => row.stepRate)),
    firstStepRatio: geometricMean(rows.map(ratio)),
    peakMegabytes: greatest(rows.map((row) => row.peakMegabytes)),
    firstSeconds: median(rows.map((row) => row.firstSeconds)),
    overrun: greatest(rows.map((row) => row.overrun)),
  };
}

/** One summary a run, with one row a model. Wins and the speed ratio are those of the first run against each. */
export function scoreRuns(runs, models) {
  const bests = models.map((model) =>
    model.bestKnown === undefined
      ? Math.min(...runs.map((run) => costOf(run.results[model.name], model)))
      : signOf(model) * model.bestKnown,
  );
  const rows = runs.map((run) =>
    models.map((model, k) => scoreResult(run.results[model.name], model, bests[k], run.timeLimit)),
  );
  return runs.map((run, k) => summarise(run, rows[k], rows[0]));
}

export function meanGapAt(score, seconds) {
  return mean(score.rows.map(({ curve }) => curve.findLast(([from]) => from <= seconds)[1]));
}

/** By technique: the models on which it found the first and the last solution, and its part of the mean gap closed. */
export function creditTechniques({ rows }) {
  const credits = new Map();
  const credit = (technique, field, amount) => {
    if (!technique) return;
    if (!credits.has(technique)) credits.set(technique, { technique, first: 0, last: 0, closed: 0 });
    credits.get(technique)[field] += amount;
  };
  for (const { trace = [], curve = [] } of rows) {
    credit(trace[0]?.[2], "first", 1);
    credit(trace.at(-1)?.[2], "last", 1);
    for (let k = 1; k < curve.length; k++) credit(curve[k][2], "closed", (curve[k - 1][1] - curve[k][1]) / rows.length);
  }
  return [...credits.values()].sort((a, b) => b.closed - a.closed);
}
