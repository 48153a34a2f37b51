// A model taken apart into what a conflict can name, and the problem that some of those parts make on their own.
import { orderedSetAt } from "../../model/logic-builder.js";
import type { Problem } from "../../model/problem.js";
import { ProblemBuilder } from "../../model/problem-builder.js";
import type { BuiltModel } from "../built-model.js";
import type { Conflict, ConflictBound, ConflictRow, ConflictRule, Side } from "./types.js";

/** One side of a row, one bound of a variable, or a rule. */
export interface Part {
  readonly rows: number[];
  /** The variables whose domains it holds. */
  readonly domains: number[];
  /** Undefined for a rule, which holds both sides of all that it has. */
  readonly side?: Side;
  readonly rule?: ConflictRule;
  readonly set?: number;
}

export interface Subproblem {
  readonly problem: Problem;
  /** From the model's indexes to those here. */
  readonly columnOf: ReadonlyMap<number, number>;
  readonly rowOf: ReadonlyMap<number, number>;
}

const SIDES = ["lower", "upper"] as const;

export class Parts {
  /** Soft rows are not among them, as they can always give way. */
  readonly all: Part[] = [];
  /** By variable: it stays within 0 and 1 whatever is left out. */
  private readonly isBinary: Uint8Array;

  constructor(private readonly model: BuiltModel) {
    const { isInteger, lower, upper, logic } = model.problem;
    this.isBinary = isInteger.map((flag, j) => Number(flag === 1 && lower[j] === 0 && upper[j] === 1));
    for (const j of logic?.indicator ?? []) if (j >= 0) this.isBinary[j] = 1;
    this.addRows();
    this.addHelpers();
    this.addDomains();
  }

  /** Those that a part constrains together. */
  variablesOf({ rows, set }: Part): number[] {
    const { rows: matrix, logic } = this.model.problem;
    if (logic && set !== undefined) return [...orderedSetAt(logic.sets, set).variables];
    return rows.flatMap((row) => [
      ...matrix.index.subarray(matrix.start[row], matrix.start[row + 1]),
      ...(logic && logic.indicator[row] >= 0 ? [logic.indicator[row]] : []),
    ]);
  }

  /** Leaves out the bounds of variables that nothing else speaks of, unless they cross. */
  withoutIdleBounds(parts: readonly Part[]): Part[] {
    const { lower, upper } = this.model.problem;
    const used = new Set(parts.flatMap((part) => this.variablesOf(part)));
    return parts.filter((part) => !isDomain(part) || part.domains.some((j) => used.has(j) || lower[j] > upper[j]));
  }

  subproblem(parts: readonly Part[]): Subproblem {
    const { isInteger, lower, upper, rowLower, rowUpper, rows, logic } = this.model.problem;
    const builder = new ProblemBuilder();
    const columnOf = new Map<number, number>();
    const rowOf = new Map<number, number>();
    const column = (j: number): number => {
      const [least, most] = this.widest(j);
      if (!columnOf.has(j)) columnOf.set(j, builder.addVariable(least, most, 0, isInteger[j] === 1));
      return columnOf.get(j) as number;
    };
    const addRow = (row: number): number => {
      const added = builder.addRow(-Infinity, Infinity);
      rowOf.set(row, added);
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        builder.addEntry(added, column(rows.index[k]), rows.value[k]);
      }
      if (logic && logic.indicator[row] >= 0) {
        const indicator = { variable: column(logic.indicator[row]), value: logic.activeValue[row] ? 1 : 0 } as const;
        builder.logic.indicators.set(added, indicator);
      }
      return added;
    };
    for (const { rows: held, domains, side, set } of parts) {
      for (const row of held) {
        const at = rowOf.get(row) ?? addRow(row);
        if (side !== "upper") builder.rowLower[at] = rowLower[row];
        if (side !== "lower") builder.rowUpper[at] = rowUpper[row];
      }
      for (const j of domains) {
        const at = column(j);
        if (side !== "upper") builder.lower[at] = lower[j];
        if (side !== "lower") builder.upper[at] = upper[j];
        if (logic?.isSemi[j]) builder.logic.semis.add(at);
      }
      if (logic && set !== undefined) {
        const ordered = orderedSetAt(logic.sets, set);
        builder.logic.sets.push({ ...ordered, variables: ordered.variables.map(column) });
      }
    }
    return { problem: builder.build(), columnOf, rowOf };
  }

  /** In the model's order. */
  describe(parts: readonly Part[], isIrreducible: boolean): Conflict {
    const { problem, rowNames, variableNames } = this.model;
    const chosen = new Set(parts);
    const rows = new Map<number, ConflictRow>();
    const bounds: ConflictBound[] = [];
    const rules: ConflictRule[] = [];
    for (const part of this.all) {
      if (!chosen.has(part)) continue;
      if (part.rule) rules.push(part.rule);
      if (!part.side) continue;
      for (const index of part.domains) {
        bounds.push({ name: variableNames.nameAt(index), index, side: part.side, value: problem[part.side][index] });
      }
      for (const index of part.rows) {
        const side = rows.has(index) ? "both" : part.side;
        const lower = side === "upper" ? -Infinity : problem.rowLower[index];
        const upper = side === "lower" ? Infinity : problem.rowUpper[index];
        rows.set(index, { name: rowNames.nameAt(index), index, side, lower, upper });
      }
    }
    return { rows: [...rows.values()], bounds, rules, isIrreducible };
  }

  private widest(j: number): [lower: number, upper: number] {
    return this.isBinary[j] ? [0, 1] : [-Infinity, Infinity];
  }

  private addRows(): void {
    const { problem, rowNames, ownRowCount, softRows } = this.model;
    const soft = new Set(softRows.map(({ row }) => row));
    for (let row = 0; row < ownRowCount; row++) {
      if (soft.has(row)) continue;
      if (problem.logic && problem.logic.indicator[row] >= 0) {
        this.all.push({ rows: [row], domains: [], rule: { kind: "indicator", name: rowNames.nameAt(row) } });
        continue;
      }
      if (problem.rowLower[row] > -Infinity) this.all.push({ rows: [row], domains: [], side: "lower" });
      if (problem.rowUpper[row] < Infinity) this.all.push({ rows: [row], domains: [], side: "upper" });
    }
    problem.logic?.sets.name.forEach((name, set) => {
      this.all.push({ rows: [], domains: [], set, rule: { kind: "sos", name } });
    });
  }

  /** A helper is one part, with the bounds of the variables that it has made. */
  private addHelpers(): void {
    const { problem, ownRowCount, ownVariableCount } = this.model;
    const helpers = new Map<string, Part>();
    const owned = new Set<number>();
    for (let row = ownRowCount; row < problem.rowCount; row++) {
      const name = this.model.ruleOfRow(row);
      const helper = helpers.get(name) ?? { rows: [], domains: [], rule: { kind: "helper", name } };
      if (!helpers.has(name)) this.all.push(helper);
      helpers.set(name, helper);
      helper.rows.push(row);
      for (const j of this.variablesOf({ rows: [row], domains: [] })) {
        if (j < ownVariableCount || owned.has(j)) continue;
        owned.add(j);
        helper.domains.push(j);
      }
    }
    for (let j = ownVariableCount; j < problem.variableCount; j++) {
      // Made by a helper that needed no row, or a soft row's slack, which no part will ever bring in.
      if (!owned.has(j)) this.all.push({ rows: [], domains: [j], rule: { kind: "helper", name: this.nameOf(j) } });
    }
  }

  private addDomains(): void {
    const { problem, ownVariableCount } = this.model;
    for (let j = 0; j < ownVariableCount; j++) {
      if (problem.logic?.isSemi[j]) {
        this.all.push({ rows: [], domains: [j], rule: { kind: "semicontinuous", name: this.nameOf(j) } });
        continue;
      }
      const widest = this.widest(j);
      SIDES.forEach((side, k) => {
        if (problem[side][j] !== widest[k]) this.all.push({ rows: [], domains: [j], side });
      });
    }
  }

  private nameOf(j: number): string {
    return this.model.variableNames.nameAt(j);
  }
}

/** Whether the part is about one variable alone. */
export function isDomain({ rows, set }: Part): boolean {
  return rows.length === 0 && set === undefined;
}
