// The truth about a small model, in exact arithmetic. It shares no code with the solver.
//
// A model is `{ maximize, offset, variables: [{ lower, upper, cost, isInteger }], rows: [{ factors, lower, upper }] }`
// in plain numbers, each of which stands for the decimal that it prints as. Objectives here are minimised: those of a
// model that maximises are negated. It may also have logic, which logic.js describes.
import { solveExactLp } from "./exact-simplex.js";
import { hasLogic, piecesAt, piecesOf } from "./logic.js";
import * as Q from "./rational.js";

/** Integers with wide bounds cannot all be enumerated. Past this, the oracle says that it does not know. */
const MOST_NODES = 1500;

const limit = (number) => (Number.isFinite(number) ? Q.decimal(number) : undefined);

function toExact({ maximize, offset, variables, rows }, tolerance = 0) {
  const minimised = (number) => Q.decimal(maximize ? -number : number);
  const widened = (side, by) => (Number.isFinite(side) ? Q.add(Q.decimal(side), Q.decimal(by)) : undefined);
  return {
    offset: minimised(offset),
    cost: variables.map(({ cost }) => minimised(cost)),
    lower: variables.map(({ lower }) => limit(lower)),
    upper: variables.map(({ upper }) => limit(upper)),
    isInteger: variables.map(({ isInteger }) => isInteger),
    rows: rows.map(({ factors, lower, upper }) => ({
      factors: factors.map(Q.decimal),
      lower: widened(lower, -tolerance),
      upper: widened(upper, tolerance),
    })),
  };
}

/** A row of integers alone takes only multiples of its factors' divisor, which settles parity with no enumeration. */
function roundSides(row, isInteger) {
  if (row.factors.some(({ n }, j) => n !== 0n && !isInteger[j])) return row;
  const d = Q.commonDenominator(row.factors);
  const n = row.factors.reduce((divisor, factor) => Q.gcd(divisor, factor.n * (d / factor.d)), 0n);
  if (n === 0n) return row;
  const rounded = (side, round) => side && { n: n * round(Q.multiply(side, { n: d, d: n })), d };
  return { ...row, lower: rounded(row.lower, Q.ceil), upper: rounded(row.upper, Q.floor) };
}

/** Enumerates the integers, splitting a domain at a time, and skips what an exact LP shows to be no better. */
function enumerate(exact) {
  const rows = exact.rows.map((row) => roundSides(row, exact.isInteger));
  const open = [{ ...exact, rows }];
  let best;
  for (let nodes = 0; open.length > 0 && nodes < MOST_NODES; nodes++) {
    const node = open.shift();
    const lp = solveExactLp(node);
    if (lp.status === "infeasible" || (best && !Q.isLess(lp.objective, best))) continue;
    const j = lp.values.findIndex((value, j) => exact.isInteger[j] && !Q.isWhole(value));
    if (j < 0) best = lp.objective;
    else {
      open.push({ ...node, upper: node.upper.with(j, Q.whole(Q.floor(lp.values[j]))) });
      open.push({ ...node, lower: node.lower.with(j, Q.whole(Q.ceil(lp.values[j]))) });
    }
  }
  return { best, isComplete: open.length === 0 };
}

const withoutCosts = (exact) => ({ ...exact, cost: exact.cost.map(() => Q.ZERO) });

/**
 * Whether some direction improves the objective for ever. With rational data, the integers can follow it. With logic,
 * it must start from a point that meets the rows to this tolerance.
 */
export function hasRay(model, tolerance = 0) {
  if (hasLogic(model)) return piecesOf(model).some((piece) => hasRay(piece) && hasPoint(piece, tolerance) !== false);
  const { cost, lower, upper, rows } = toExact(model);
  const atZero = (side) => side && Q.ZERO;
  const cone = rows.map((row) => ({ ...row, lower: atZero(row.lower), upper: atZero(row.upper) }));
  return solveExactLp({ cost, lower: lower.map(atZero), upper: upper.map(atZero), rows: cone }).status === "unbounded";
}

/** Whether a point with whole integers, within its bounds, meets the rows to this tolerance. Undefined if unknown. */
export function hasPoint(model, tolerance) {
  if (hasLogic(model)) {
    const answers = piecesOf(model).map((piece) => hasPoint(piece, tolerance));
    return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
  }
  const { best, isComplete } = enumerate(withoutCosts(toExact(model, tolerance)));
  if (best) return true;
  return isComplete ? false : undefined;
}

/**
 * Solves with no tolerance. The status is "optimal", "infeasible", "unbounded" or "undecided". `best` is the objective
 * of the best point found, offset included, which an undecided model may have too.
 */
export function solveExactly(model) {
  if (hasLogic(model)) return bestOf(piecesOf(model).map(solveExactly));
  if (hasRay(model)) return { status: { true: "unbounded", false: "infeasible" }[hasPoint(model, 0)] ?? "undecided" };
  const exact = toExact(model);
  const { best, isComplete } = enumerate(exact);
  const status = best ? "optimal" : "infeasible";
  return { status: isComplete ? status : "undecided", best: best && Q.add(best, exact.offset) };
}

function bestOf(truths) {
  const status = ["unbounded", "undecided", "optimal"].find((one) => truths.some((truth) => truth.status === one));
  const best = truths.reduce(
    (least, { best }) => (best && (!least || Q.isLess(best, least)) ? best : least),
    undefined,
  );
  return { status: status ?? "infeasible", best: status === "unbounded" ? undefined : best };
}

/** Whether the continuous variables can meet the rows exactly, with the integers and the logic as at these values. */
export function canComplete(model, values) {
  if (hasLogic(model)) return piecesAt(model, values).every((piece) => canComplete(piece, values));
  const fixed = (variable, j) => (variable.isInteger ? { ...variable, lower: values[j], upper: values[j] } : variable);
  return hasPoint({ ...model, variables: model.variables.map(fixed) }, 0);
}
