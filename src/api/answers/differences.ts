// What it means for two solutions to differ, and the rows that keep a search away from those already chosen.
import type { Problem } from "../../model/problem.js";
import type { BuiltModel } from "../built-model.js";
import { type Extended, Extension, type Term } from "./extension.js";

/** Beyond this a big M weakens the rows too much, and an indicator takes its place. */
const WIDEST_RANGE = 1e4;

/** The user's integers, and the semi-continuous variables, of which it counts only whether they are 0. */
export function decisionsOf({ problem, ownVariableCount }: BuiltModel): number[] {
  const { isInteger, logic, lower, upper } = problem;
  const decisions: number[] = [];
  for (let j = 0; j < ownVariableCount; j++) {
    if (isInteger[j] || (logic?.isSemi[j] && (lower[j] > 0 || upper[j] < 0))) decisions.push(j);
  }
  return decisions;
}

function isOn({ lower, upper }: Problem, j: number, value: number): boolean {
  return Math.abs(value) > Math.min(Math.abs(lower[j]), Math.abs(upper[j])) / 2;
}

export function differenceOf(problem: Problem, decisions: readonly number[], a: Float64Array, b: Float64Array): number {
  let count = 0;
  for (const j of decisions) {
    if (problem.isInteger[j] ? a[j] !== b[j] : isOn(problem, j, a[j]) !== isOn(problem, j, b[j])) count++;
  }
  return count;
}

/** The nearest values below and above this one that count as different. One may lie outside the bounds. */
function neighboursOf(problem: Problem, j: number, value: number): [below: number, above: number] {
  if (problem.isInteger[j]) return [value - 1, value + 1];
  const isPositive = problem.lower[j] > 0;
  if (isOn(problem, j, value)) return isPositive ? [0, Infinity] : [-Infinity, 0];
  return isPositive ? [-Infinity, problem.lower[j]] : [problem.upper[j], Infinity];
}

/** The model's points, less those near the solutions that have been excluded. */
export class Exclusions {
  private readonly extension: Extension;
  /** Solutions often agree on a variable, and then share its switches. */
  private readonly switches = new Map<string, number>();

  constructor(
    private readonly whole: Extended,
    private readonly decisions: readonly number[],
    private readonly minDifference: number,
  ) {
    this.extension = new Extension(whole);
  }

  /** Returns what is left. */
  exclude(values: Float64Array): Extended {
    const { isInteger, lower, upper, logic } = this.whole.problem;
    const terms: Term[] = [];
    let side = this.minDifference;
    for (const j of this.decisions) {
      const least = logic?.isSemi[j] ? Math.min(0, lower[j]) : lower[j];
      const most = logic?.isSemi[j] ? Math.max(0, upper[j]) : upper[j];
      if (least === most) continue;
      const value = values[j];
      // The distance from a bound is linear, and will do wherever one step is all that can count.
      const isStepEnough = isInteger[j] && (this.minDifference === 1 || most - least === 1);
      if (isStepEnough && (value === least || value === most)) {
        const direction = value === least ? 1 : -1;
        terms.push([j, direction]);
        side += direction * value;
        continue;
      }
      const [below, above] = neighboursOf(this.whole.problem, j, value);
      if (below >= least && below > -Infinity) terms.push([this.switchFor(j, -1, below, most), 1]);
      if (above <= most && above < Infinity) terms.push([this.switchFor(j, 1, above, least), 1]);
    }
    this.extension.addRow(side, Infinity, terms);
    return this.extension.build();
  }

  /** A binary that can be 1 only if the variable is at `limit` or beyond it. `far` is its bound on the other side. */
  private switchFor(j: number, direction: 1 | -1, limit: number, far: number): number {
    const { extension, switches } = this;
    const key = `${j} ${direction} ${limit}`;
    const known = switches.get(key);
    if (known !== undefined) return known;
    const binary = extension.addVariable(1, 0, true, (values) => Number(direction * (values[j] - limit) >= 0));
    switches.set(key, binary);
    const range = Math.abs(limit - far);
    const terms: Term[] = [[j, direction]];
    if (range <= WIDEST_RANGE) extension.addRow(direction * far, Infinity, [...terms, [binary, -range]]);
    else {
      const row = extension.addRow(direction * limit, Infinity, terms);
      extension.builder.logic.indicators.set(row, { variable: binary, value: 1 });
    }
    return binary;
  }
}
