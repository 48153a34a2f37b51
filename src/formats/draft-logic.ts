// The indicators and ordered sets of a file as they are read, with the checks that both formats make of them.
import { canIndicate, orderedSetFault } from "../model/logic-builder.js";
import type { NameTable } from "../model/name-table.js";
import type { ProblemBuilder } from "../model/problem-builder.js";
import { quoted } from "./text.js";

interface OpenSet {
  readonly name: string;
  readonly type: 1 | 2;
  readonly variables: number[];
  readonly weights: number[];
}

/** What it needs of the model so far. */
interface Draft {
  readonly builder: ProblemBuilder;
  readonly rows: NameTable;
  readonly line: number;
  fail(reason: string, line?: number): never;
  variableName(variable: number): string;
}

export class DraftLogic {
  private readonly indicatorLines = new Map<number, number>();
  private readonly setLines: number[] = [];
  private openSet: OpenSet | undefined;

  constructor(private readonly draft: Draft) {}

  /** Of the set that members are being added to. */
  get setName(): string | undefined {
    return this.openSet?.name;
  }

  addIndicator(row: number, variable: number, value: number): void {
    const { draft } = this;
    if (value !== 0 && value !== 1) {
      draft.fail(`the indicator ${draft.variableName(variable)} must be compared with 0 or 1, not ${value}`);
    }
    if (this.indicatorLines.has(row)) draft.fail("the row has an indicator already, and can have only one");
    draft.builder.logic.indicators.set(row, { variable, value: value ? 1 : 0 });
    this.indicatorLines.set(row, draft.line);
  }

  /** A set with no name is called set1, set2, ... by its place. */
  startSet(type: 1 | 2, name: string | undefined): void {
    const { builder, line } = this.draft;
    this.setLines.push(line);
    this.openSet = { name: name ?? `set${this.setLines.length}`, type, variables: [], weights: [] };
    builder.logic.sets.push(this.openSet);
  }

  /** With no weight, its place is its weight. */
  addMember(variable: number, weight: number | undefined): void {
    const { draft } = this;
    const set = this.openSet ?? draft.fail(`${draft.variableName(variable)} comes before its set's type, S1 or S2`);
    set.variables.push(variable);
    set.weights.push(weight ?? set.variables.length);
  }

  /** Called once the types and bounds of all variables are known. */
  finish(): void {
    const { draft } = this;
    const { logic, isInteger, lower, upper } = draft.builder;
    for (const [row, { variable: j }] of logic.indicators) {
      if (canIndicate(isInteger[j] === 1, lower[j], upper[j])) continue;
      const domain = isInteger[j] ? `an integer in [${lower[j]}, ${upper[j]}]` : "continuous";
      const place = `the indicator ${draft.variableName(j)} of row ${quoted(draft.rows.nameAt(row))}`;
      draft.fail(`${place} must be binary, but is ${domain}`, this.indicatorLines.get(row));
    }
    logic.sets.forEach((set, index) => {
      const fault = orderedSetFault(set, (j) => draft.variableName(j));
      if (fault) draft.fail(`set ${quoted(set.name)}: ${fault}`, this.setLines[index]);
    });
  }
}
