// What each claim of a result promises, and whether the oracle bears it out.
import { piecesAt } from "./logic.js";
import { canComplete, hasPoint, hasRay, solveExactly } from "./oracle.js";
import * as Q from "./rational.js";
import { padded, solveCase } from "./solve-case.js";

export const PROVED = ["optimal", "infeasible", "unbounded"];

/** "A few units in the last place", relative to the terms of a sum. */
const ROUNDING = 8 * Number.EPSILON;

const sumOf = (items, term) => items.reduce((total, item, k) => total + term(item, k), 0);
const largestOf = (items, size) => items.reduce((largest, item) => Math.max(largest, Math.abs(size(item))), 0);
const outside = (value, { lower, upper }) => Math.max(lower - value, value - upper, 0);

/** Each product is rounded, as in the solver's own check, and their sum is compensated. */
function activityOf({ terms }, values) {
  let [sum, lost] = [0, 0];
  for (const [j, factor] of terms) {
    const term = factor * values[j];
    const next = sum + term;
    lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }
  return sum + lost;
}

const sizeOf = ({ terms }, values) => sumOf(terms, ([j, factor]) => Math.abs(factor * values[j]));

function objectiveSize({ variables, offset }, values) {
  return Math.abs(offset) + sumOf(variables, ({ cost }, j) => Math.abs(cost * values[j]));
}

function* solutionFaults(whole, { values, objective }, tolerance) {
  for (const [j, variable] of whole.variables.entries()) {
    const isInDomain = outside(values[j], variable) === 0 && (!variable.isInteger || Number.isInteger(values[j]));
    if (!isInDomain) yield ["bad solution", `x${j} is ${values[j]}`];
  }
  for (const [i, row] of whole.rows.entries()) {
    const activity = activityOf(row, values);
    // As in the solver's own check: the tolerance, and the rounding of a large side or of terms up to 1e13.
    const room = tolerance + Number.EPSILON * Math.max(5 * Math.abs(activity), Math.min(sizeOf(row, values), 1e13));
    if (!(outside(activity, row) <= room)) yield ["bad solution", `r${i} is off by ${outside(activity, row)}`];
  }
  const terms = [[0, whole.offset], ...whole.variables.map(({ cost }, j) => [j + 1, cost])];
  const actual = activityOf({ terms }, [1, ...values]);
  if (!(Math.abs(objective - actual) <= Number.EPSILON * terms.length * objectiveSize(whole, values))) {
    yield ["wrong objective", `it says ${objective}, and the values give ${actual}`];
  }
}

function* disagreements(result, { mipGap }) {
  const { status, stopReason, hasSolution, objective, bound, gap } = result;
  const hasGap = objective !== undefined && bound !== undefined;
  const expectedGap = Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound)) || 0;
  const rules = {
    "proved exactly with a proved status": (stopReason === "proved") === PROVED.includes(status),
    "a solution exactly with such a status": hasSolution === ["optimal", "feasible", "unbounded"].includes(status),
    "an objective exactly with a solution": hasSolution === (objective !== undefined),
    "every number is finite": [objective ?? 0, bound ?? 0, gap ?? 0, ...result.values].every(Number.isFinite),
    "an optimum is its own bound": status !== "optimal" || (bound === objective && gap === 0),
    "a closed gap is an optimum": gap !== 0 || status === "optimal",
    "no bound on an unbounded or infeasible model":
      !["unbounded", "infeasible"].includes(status) || bound === undefined,
    "the gap follows from objective and bound": hasGap ? Math.abs(gap - expectedGap) <= 1e-12 : gap === undefined,
    "a stop at the gap has reached it": stopReason !== "mipGap" || gap <= mipGap,
  };
  for (const [rule, holds] of Object.entries(rules)) {
    if (!holds) yield ["disagreement", `${rule}: ${JSON.stringify({ status, stopReason, objective, bound, gap })}`];
  }
}

/** `claimed` says that nothing is better. Returns what is, if the oracle has a point that is better by the margin. */
function betterThan(claimed, whole, truth, values) {
  if (truth.status === "unbounded") return "the model is unbounded";
  if (!truth.best) return undefined;
  const sense = whole.maximize ? -1 : 1;
  const best = Q.add(truth.best, Q.multiply(Q.decimal(whole.cover.cost), Q.decimal(whole.cover.count)));
  const largestCost = largestOf(whole.variables, ({ cost }) => cost);
  const margin = 1e-6 * Math.min(1, largestCost) + ROUNDING * Math.max(Math.abs(claimed), objectiveSize(whole, values));
  const lead = Q.toNumber(Q.subtract(Q.decimal(sense * claimed), best));
  return lead > margin ? `${sense * Q.toNumber(best)} can be reached` : undefined;
}

/** A row that is missed by more than rounding explains, although the same integers allow an exact point. */
function* leaning(model, whole, values) {
  for (const [i, row] of whole.rows.entries()) {
    const largestFactor = largestOf(row.terms, ([, factor]) => factor);
    const amount = outside(activityOf(row, values), row);
    if (amount <= 1e-9 * Math.min(1, largestFactor) + 8 * ROUNDING * sizeOf(row, values)) continue;
    if (canComplete(model, values)) yield ["leans on the tolerance", `r${i} is off by ${amount}`];
    return;
  }
}

function* rayFaults(whole, ray) {
  const leaves = (change, { lower, upper }, noise) =>
    (change > noise && upper < Infinity) || (change < -noise && lower > -Infinity);
  const gain = sumOf(whole.variables, ({ cost }, j) => cost * ray[j]) * (whole.maximize ? 1 : -1);
  if (!(gain > 0)) yield ["bad ray", `it gains ${gain}`];
  for (const [j, variable] of whole.variables.entries()) {
    if (leaves(ray[j], variable, 0)) yield ["bad ray", `x${j} leaves its bounds`];
  }
  for (const [i, row] of whole.rows.entries()) {
    const noise = 1e-9 * sizeOf(row, ray);
    if (leaves(activityOf(row, ray), row, noise)) yield ["bad ray", `it leaves r${i}`];
  }
}

/** Prices prove an optimum if they add up to the costs, and only a side that is met has one, of the right sign. */
function* priceFaults(whole, { values, duals, reducedCosts }, tolerance) {
  const sense = whole.maximize ? -1 : 1;
  const rest = whole.variables.map(({ cost }, j) => ({ sum: cost - reducedCosts[j], size: Math.abs(cost) }));
  for (const [i, { terms }] of whole.rows.entries()) {
    for (const [j, factor] of terms) {
      rest[j].sum -= factor * duals[i];
      rest[j].size += Math.abs(factor * duals[i]);
    }
  }
  for (const [j, { sum, size }] of rest.entries()) {
    if (!(Math.abs(sum) <= 1e-7 * size + 1e-300)) yield ["bad prices", `the cost of x${j} is off by ${sum}`];
  }
  const priced = [
    ...whole.rows.map((row, i) => [`r${i}`, row, activityOf(row, values), duals[i]]),
    ...whole.variables.map((variable, j) => [`x${j}`, variable, values[j], reducedCosts[j]]),
  ];
  for (const [name, { lower, upper }, value, price] of priced) {
    const side = sense * price > 0 ? lower : upper;
    const distance = Math.abs(value - side) - tolerance - 1e-9 * Math.abs(value);
    const loss = Math.abs(price) * Math.min(distance, 1);
    if (loss > 1e-6 * largestOf(whole.variables, ({ cost }) => cost) + 1e-9 * objectiveSize(whole, values)) {
      yield ["bad prices", `${name} has the price ${price}, but is at ${value} and not at ${side}`];
    }
  }
}

/** Yields `[fault, detail]` for each promise that is broken. */
export function* falseClaims(drawn, truth, { result, incumbents = [], reports = [] }) {
  const { model, options } = drawn;
  const { status, values } = result;
  const whole = padded(drawn);
  /** The faults of a point in the piece of the logic that suits it best. */
  const inPiece = (point, faultsIn) => {
    const faults = piecesAt(model, point).map((piece) => [...faultsIn(padded({ ...drawn, model: piece }))]);
    return faults.sort((a, b) => a.length - b.length)[0] ?? [["bad solution", `${point} breaks a bound or a set`]];
  };
  yield* disagreements(result, options);
  for (const solution of result.hasSolution ? [result, ...incumbents] : incumbents) {
    yield* inPiece(solution.values, (piece) => solutionFaults(piece, solution, options.feasTolerance));
  }
  // At the very edge of the tolerance, rounding decides.
  if (status === "infeasible" && hasPoint(model, 0.999 * options.feasTolerance)) {
    yield ["false infeasible", `the oracle says ${truth.status} at no tolerance, and has a point within it`];
  }
  if (status === "unbounded" && !hasRay(model, options.feasTolerance)) yield ["false unbounded", "there is no ray"];
  if (result.ray) yield* inPiece(values, (piece) => rayFaults(piece, result.ray));
  if (result.duals) yield* priceFaults(whole, result, options.feasTolerance);
  if (status === "optimal") {
    const better = betterThan(result.objective, whole, truth, values);
    if (better) yield ["false optimal", `it says ${result.objective}, but ${better}`];
    if (options.engine !== "classic") yield* inPiece(values, (piece) => leaning(model, piece, values));
  }
  for (const { bound } of [result, ...incumbents, ...reports]) {
    const better = Number.isFinite(bound) && betterThan(bound, whole, truth, values);
    if (better) yield ["false bound", `it says ${bound}, but ${better}`];
  }
}

/** Solves a case both ways. `fault` and `detail` tell of the first false claim, if there is one. */
export async function judgeCase(library, drawn) {
  const truth = solveExactly(drawn.model);
  let answer;
  try {
    answer = await solveCase(library, drawn);
  } catch (error) {
    return { truth, fault: "throws", detail: String(error.cause?.stack ?? error.stack) };
  }
  const [fault, detail] = falseClaims(drawn, truth, answer).next().value ?? [];
  return { truth, result: answer.result, fault, detail };
}
