// Restates all logic in one form: plain rows over the user's variables and some added binaries, and inequalities that
// must hold unless binaries release them. How a release is written is left to the caller.
import { heaviestWindow, type Logic } from "../../model/logic.js";
import type { Problem } from "../../model/problem.js";
import { ProblemBuilder } from "../../model/problem-builder.js";
import { alwaysHolds } from "./relaxation.js";

/** The sum of these binaries, which is 0 or 1; with `isNegated`, one minus that. */
export interface Release {
  readonly binaries: readonly number[];
  readonly isNegated: boolean;
}

/** `terms <= side` if `sign` is 1 and `terms >= side` if it is -1, unless released. */
export interface Switch {
  readonly variables: ArrayLike<number>;
  readonly coefficients: ArrayLike<number>;
  readonly sign: 1 | -1;
  readonly side: number;
  readonly release: Release;
}

const UNIT = [1];

export class Restatement {
  /** The user's variables come first, under their own indices. */
  readonly builder = new ProblemBuilder();
  /** By variable: the binary without which it is zero. Its gap and all its sets of type 1 share the one. */
  private readonly permits = new Map<number, number>();
  /** By set of type 2: the binary that chooses each pair of neighbours. */
  private readonly pairs = new Map<number, number[]>();

  /** `relaxed` is the problem without its logic. */
  constructor(
    private readonly problem: Problem,
    private readonly logic: Logic,
    private readonly relaxed: Problem,
  ) {}

  /** Fills the builder, but for the switches, which it yields where their rows belong. */
  *switches(): Generator<Switch> {
    const { problem, logic, relaxed, builder } = this;
    builder.offset = problem.offset;
    for (let j = 0; j < problem.variableCount; j++) {
      builder.addVariable(relaxed.lower[j], relaxed.upper[j], problem.cost[j], problem.isInteger[j] === 1);
    }
    for (let row = 0; row < problem.rowCount; row++) {
      if (alwaysHolds(problem, logic, row)) this.copyRow(row);
      else yield* this.ofIndicator(row);
    }
    for (let j = 0; j < problem.variableCount; j++) if (logic.isSemi[j]) yield* this.ofSemi(j);
    const { type, start, variable } = logic.sets;
    for (let set = 0; set < type.length; set++) {
      const members = Array.from(variable.subarray(start[set], start[set + 1]));
      if (members.length > type[set]) yield* type[set] === 1 ? this.ofSos1(members) : this.ofSos2(set, members);
    }
  }

  /** Makes a function that extends the user's values by the added binaries. What depends on a NaN is NaN. */
  lifter(): (values: Float64Array) => Float64Array {
    const { permits, pairs, logic } = this;
    const { variableCount } = this.builder;
    const { start, variable } = logic.sets;
    return (values) => {
      const lifted = new Float64Array(variableCount);
      lifted.set(values);
      for (const [j, binary] of permits) lifted[binary] = Math.abs(Math.sign(values[j]));
      for (const [set, binaries] of pairs) {
        const isOpen = variable.subarray(start[set], start[set + 1]).some((j) => Number.isNaN(values[j]));
        const chosen = heaviestWindow(logic.sets, set, values) - start[set];
        for (const [pair, binary] of binaries.entries()) lifted[binary] = isOpen ? NaN : Number(pair === chosen);
      }
      return lifted;
    };
  }

  private copyRow(row: number): void {
    const { start, index, value } = this.problem.rows;
    const copy = this.builder.addRow(this.problem.rowLower[row], this.problem.rowUpper[row]);
    for (let k = start[row]; k < start[row + 1]; k++) this.builder.addEntry(copy, index[k], value[k]);
  }

  private *ofIndicator(row: number): Generator<Switch> {
    const { rows, rowLower, rowUpper, lower, upper } = this.problem;
    const binary = this.logic.indicator[row];
    if (lower[binary] === upper[binary] && !this.logic.isSemi[binary]) return;
    const variables = rows.index.subarray(rows.start[row], rows.start[row + 1]);
    const coefficients = rows.value.subarray(rows.start[row], rows.start[row + 1]);
    const release = { binaries: [binary], isNegated: this.logic.activeValue[row] === 1 };
    if (rowUpper[row] < Infinity) yield { variables, coefficients, sign: 1, side: rowUpper[row], release };
    if (rowLower[row] > -Infinity) yield { variables, coefficients, sign: -1, side: rowLower[row], release };
  }

  private *ofSemi(j: number): Generator<Switch> {
    const { builder } = this;
    const [lower, upper] = [this.problem.lower[j], this.problem.upper[j]];
    const leastGap = this.problem.isInteger[j];
    if (lower > upper || (lower <= leastGap && upper >= -leastGap)) return;
    const binary = yield* this.permitOf(j);
    const row = lower > 0 ? builder.addRow(0, Infinity) : builder.addRow(-Infinity, 0);
    builder.addEntry(row, j, 1);
    builder.addEntry(row, binary, lower > 0 ? -lower : -upper);
  }

  private *ofSos1(members: readonly number[]): Generator<Switch> {
    const binaries: number[] = [];
    for (const j of members) binaries.push(yield* this.permitOf(j));
    this.addChoice(-Infinity, binaries);
  }

  private *ofSos2(set: number, members: readonly number[]): Generator<Switch> {
    const pairs = members.slice(1).map(() => this.addBinary());
    this.pairs.set(set, pairs);
    this.addChoice(1, pairs);
    for (const [k, j] of members.entries()) yield* this.zeroUnless(j, pairs.slice(Math.max(0, k - 1), k + 1));
  }

  /** A binary is its own permit. */
  private *permitOf(j: number): Generator<Switch, number> {
    const { isInteger, lower, upper } = this.relaxed;
    let binary = isInteger[j] && lower[j] >= 0 && upper[j] <= 1 ? j : this.permits.get(j);
    if (binary !== undefined) return binary;
    binary = this.addBinary();
    this.permits.set(j, binary);
    yield* this.zeroUnless(j, [binary]);
    return binary;
  }

  private addChoice(least: number, binaries: readonly number[]): void {
    const row = this.builder.addRow(least, 1);
    for (const binary of binaries) this.builder.addEntry(row, binary, 1);
  }

  private *zeroUnless(j: number, binaries: readonly number[]): Generator<Switch> {
    const rest = { variables: [j], coefficients: UNIT, side: 0, release: { binaries, isNegated: false } };
    if (this.relaxed.upper[j] > 0) yield { ...rest, sign: 1 };
    if (this.relaxed.lower[j] < 0) yield { ...rest, sign: -1 };
  }

  private addBinary(): number {
    return this.builder.addVariable(0, 1, 0, true);
  }
}
