// A dense simplex with no rounding at all. The tableau holds BigInts over one common denominator, so a pivot needs no
// greatest common divisor, and Bland's rule keeps it from cycling.
import { add, commonDenominator, dot, isLess, negate, subtract, ZERO } from "./rational.js";

/** Each row says `denominator * basic = row[0] + sum(row[k] * nonbasic[k])`. All variables are at least 0. */
class Tableau {
  denominator = 1n;

  constructor(rows, objective) {
    this.rows = rows;
    this.objective = objective;
    this.nonbasic = objective.map((_, k) => k);
    this.basic = rows.map((_, i) => objective.length + i);
  }

  pivot(i, k) {
    const pivotRow = this.rows[i];
    const pivot = pivotRow[k];
    const sign = pivot < 0n ? -1n : 1n;
    for (const row of [...this.rows, this.objective]) {
      if (row === pivotRow) continue;
      const factor = row[k];
      for (let c = 0; c < row.length; c++) row[c] = (sign * (row[c] * pivot - factor * pivotRow[c])) / this.denominator;
      row[k] = sign * factor;
    }
    for (let c = 0; c < pivotRow.length; c++) pivotRow[c] *= -sign;
    pivotRow[k] = sign * this.denominator;
    this.denominator = sign * pivot;
    [this.basic[i], this.nonbasic[k]] = [this.nonbasic[k], this.basic[i]];
  }

  /** The dual simplex with no costs. Returns false if there is no point. */
  becomeFeasible() {
    for (;;) {
      const i = firstBy(this.basic, (i) => this.rows[i][0] < 0n);
      if (i < 0) return true;
      const k = firstBy(this.nonbasic, (k) => k > 0 && this.rows[i][k] > 0n);
      if (k < 0) return false;
      this.pivot(i, k);
    }
  }

  /** The primal simplex. Returns false if there is no least objective. */
  minimize() {
    for (;;) {
      const k = firstBy(this.nonbasic, (k) => k > 0 && this.objective[k] < 0n);
      if (k < 0) return true;
      const ratios = this.rows.map((row) => (row[k] < 0n ? { n: row[0], d: -row[k] } : undefined));
      const least = ratios.reduce((least, ratio) => (!least || (ratio && isLess(ratio, least)) ? ratio : least), null);
      const i = firstBy(this.basic, (i) => ratios[i] && !isLess(least, ratios[i]));
      if (i < 0) return false;
      this.pivot(i, k);
    }
  }

  valueOf(label) {
    const i = this.basic.indexOf(label);
    return i < 0 ? ZERO : { n: this.rows[i][0], d: this.denominator };
  }
}

/** The position of the least label among the eligible positions, or -1. */
function firstBy(labels, isEligible) {
  let first = -1;
  for (let at = 0; at < labels.length; at++)
    if ((first < 0 || labels[at] < labels[first]) && isEligible(at)) first = at;
  return first;
}

function inWholeNumbers(fractions) {
  const common = commonDenominator(fractions);
  return fractions.map(({ n, d }) => n * (common / d));
}

/**
 * Minimises `cost·x` over `rows` (`{ factors, lower, upper }`) and the bounds. Every number is a fraction, and a missing
 * bound is undefined. Gives `{ status }`, and with status "optimal" also `values` and `objective`.
 */
export function solveExactLp({ cost, lower, upper, rows }) {
  // Each variable is its origin, plus a part that goes up from there, minus a part that goes down.
  const origin = cost.map((_, j) => lower[j] ?? upper[j] ?? ZERO);
  const parts = cost.flatMap((_, j) => (lower[j] ? [[j, 1]] : upper[j] ? [[j, -1]] : [1, -1].map((way) => [j, way])));
  const inParts = (factors) => parts.map(([j, way]) => (way > 0 ? factors[j] : negate(factors[j])));
  const inequalities = [];
  for (const row of rows) {
    const [atOrigin, factors] = [dot(row.factors, origin), inParts(row.factors)];
    if (row.lower) inequalities.push([subtract(atOrigin, row.lower), ...factors]);
    if (row.upper) inequalities.push([subtract(row.upper, atOrigin), ...factors.map(negate)]);
  }
  for (const [k, [j]] of parts.entries()) {
    if (!lower[j] || !upper[j]) continue;
    inequalities.push([subtract(upper[j], lower[j]), ...parts.map((_, c) => (c === k ? { n: -1n, d: 1n } : ZERO))]);
  }
  const tableau = new Tableau(inequalities.map(inWholeNumbers), inWholeNumbers([ZERO, ...inParts(cost)]));
  if (!tableau.becomeFeasible()) return { status: "infeasible" };
  if (!tableau.minimize()) return { status: "unbounded" };
  const values = [...origin];
  for (const [k, [j, way]] of parts.entries())
    values[j] = (way > 0 ? add : subtract)(values[j], tableau.valueOf(k + 1));
  return { status: "optimal", values, objective: dot(cost, values) };
}
