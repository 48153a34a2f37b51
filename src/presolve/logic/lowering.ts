// Writes a problem's logic as rows, each switch with a big M from the bounds that the other rows imply. Where they imply
// none of a usable size, the M is either guessed, which may lose solutions, or replaced by a slack, which adds some.
import type { Logic } from "../../model/logic.js";
import type { Problem } from "../../model/problem.js";
import type { ProblemBuilder } from "../../model/problem-builder.js";
import type { Box } from "../../proof/certificates.js";
import { impliedBox, withoutLogic } from "./relaxation.js";
import { type Release, Restatement, type Switch } from "./switches.js";

/** A bound up to this makes a big M. A larger one mostly stands for none, and would swamp the rest of its row. */
const USABLE_BOUND = 1e6;
/** The sides of a large model add up to far more than any variable needs. */
const LARGEST_TOTAL = 1e5;

export interface Lowered {
  /** It has no logic. The user's variables come first, under their own indices. */
  readonly problem: Problem;
  /** Extends the user's values by the added binaries. */
  lift(values: Float64Array): Float64Array;
}

/** Each of its solutions is one of the stated problem. */
export interface Restriction extends Lowered {
  /** It has every stated solution within these bounds, which are infinite wherever nothing was guessed. */
  readonly guess: Box;
}

/** A continuous variable by which a switch is violated. It must be zero unless the switch is released. */
export interface Slack {
  readonly variable: number;
  readonly release: Release;
}

/** Its solutions whose slacks keep their rule are exactly those of the stated problem. */
export interface Relaxation extends Lowered {
  readonly slacks: readonly Slack[];
}

/** A first guess at how large a variable with no bound gets: enough for a chain of all rows, as in a schedule. */
export function firstRadius({ lower, upper, rowLower, rowUpper }: Problem, start: Float64Array | undefined): number {
  const size = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);
  let largest = 10;
  let total = 0;
  for (let row = 0; row < rowLower.length; row++) {
    const side = Math.max(size(rowLower[row]), size(rowUpper[row]));
    largest = Math.max(largest, side);
    total += side;
  }
  for (let j = 0; j < lower.length; j++) largest = Math.max(largest, lower[j], -upper[j], size(start?.[j] ?? 0));
  return 10 ** Math.ceil(Math.log10(Math.max(10 * largest, Math.min(total, LARGEST_TOTAL))));
}

/** Takes a variable with no usable bound to stay within `radius` of zero. */
export function lowerWithin(problem: Problem, logic: Logic, radius: number): Restriction {
  const { restatement, box } = prepare(problem, logic);
  const guess = { lower: box.lower.map(() => -Infinity), upper: box.upper.map(() => Infinity) };
  const usable = Math.max(USABLE_BOUND, radius);
  for (const inequality of restatement.switches()) {
    let isGuessed = false;
    const bigM = excessOf(inequality, (j, direction) => {
      const reach = reachOf(box, j, direction);
      if (reach <= usable) return reach;
      isGuessed = true;
      (direction > 0 ? guess.upper : guess.lower)[j] = direction * radius;
      return radius;
    });
    // A row that only the guess makes redundant must stay, for the points beyond the guess.
    if (bigM > 0 || isGuessed) addWithBigM(restatement.builder, inequality, bigM > 0 ? bigM : radius);
  }
  return { problem: restatement.builder.build(), lift: restatement.lifter(), guess };
}

export function lowerWithSlacks(problem: Problem, logic: Logic): Relaxation {
  const { restatement, box } = prepare(problem, logic);
  const { builder } = restatement;
  const slacks: Slack[] = [];
  for (const inequality of restatement.switches()) {
    const bigM = excessOf(inequality, (j, direction) => {
      const reach = reachOf(box, j, direction);
      return reach <= USABLE_BOUND ? reach : Infinity;
    });
    if (bigM === Infinity) {
      const variable = builder.addVariable(0, Infinity, 0, false);
      builder.addEntry(addInequality(builder, inequality, inequality.side), variable, -inequality.sign);
      slacks.push({ variable, release: inequality.release });
    } else if (bigM > 0) addWithBigM(builder, inequality, bigM);
  }
  return { problem: builder.build(), lift: restatement.lifter(), slacks };
}

function prepare(problem: Problem, logic: Logic): { restatement: Restatement; box: Box } {
  const relaxed = withoutLogic(problem, logic);
  return { restatement: new Restatement(problem, logic, relaxed), box: impliedBox(relaxed) ?? relaxed };
}

/** The most that `direction` times the variable can be. */
function reachOf({ lower, upper }: Box, j: number, direction: number): number {
  return direction > 0 ? upper[j] : -lower[j];
}

/** At least the most by which the inequality can be violated; zero or less if it cannot. */
function excessOf(inequality: Switch, reach: (variable: number, direction: number) => number): number {
  const { variables, coefficients, sign, side } = inequality;
  let excess = -sign * side;
  let magnitude = Math.abs(side);
  let smallest = Infinity;
  let isWhole = Number.isInteger(side);
  for (let k = 0; k < variables.length; k++) {
    const size = Math.abs(coefficients[k]);
    const most = reach(variables[k], sign * Math.sign(coefficients[k]));
    excess += size * most;
    magnitude += size * Math.abs(most);
    smallest = Math.min(smallest, size);
    isWhole &&= Number.isInteger(size) && Number.isInteger(most);
  }
  const isOneBound = variables.length === 1 && smallest === 1 && side === 0;
  if (isOneBound || variables.length === 0 || (isWhole && Number.isSafeInteger(magnitude))) return excess;
  excess += (variables.length + 4) * Number.EPSILON * magnitude;
  if (excess <= 0 || excess === Infinity) return excess;
  // A number of few bits, and not tiny beside the row's own, adds to the side with the least rounding.
  const least = Math.max(excess, smallest / 1024);
  const unit = 2 ** (Math.floor(Math.log2(least)) - 10);
  return Math.ceil(least / unit) * unit;
}

function addWithBigM(builder: ProblemBuilder, inequality: Switch, bigM: number): void {
  const { sign, side, release } = inequality;
  const row = addInequality(builder, inequality, release.isNegated ? sign * sumRoundedUp(sign * side, bigM) : side);
  for (const binary of release.binaries) builder.addEntry(row, binary, release.isNegated ? sign * bigM : -sign * bigM);
}

function addInequality(builder: ProblemBuilder, { variables, coefficients, sign }: Switch, side: number): number {
  const row = sign > 0 ? builder.addRow(-Infinity, side) : builder.addRow(side, Infinity);
  for (let k = 0; k < variables.length; k++) builder.addEntry(row, variables[k], coefficients[k]);
  return row;
}

/** Rounded so that the two halves of a switched equality cannot cross. */
function sumRoundedUp(first: number, second: number): number {
  const sum = first + second;
  const isEnough = sum - second >= first && sum - first >= second;
  return isEnough ? sum : sum + Number.EPSILON * Math.abs(sum);
}
