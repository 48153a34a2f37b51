// Variables and rows as they are added: numbers in a ProblemBuilder, two lists of names, and the rules that both obey.
import type { FrozenModel } from "../model/frozen-model.js";
import { INFINITE_BOUND, ProblemBuilder } from "../model/problem-builder.js";
import { notFinite, show } from "./arguments.js";
import { NameList } from "./name-list.js";

const WHOLE_TOLERANCE = 1e-6;

export type Kind = "binary" | "integer" | "continuous";

export interface Column {
  readonly kind: Kind;
  readonly lower: number;
  readonly upper: number;
  readonly cost: number;
  readonly semi?: boolean;
}

export function widened(bound: number): number {
  return Math.abs(bound) >= INFINITE_BOUND ? bound * Infinity : bound;
}

/** An integer's bounds, rounded inward. */
export function wholeBounds(lower: number, upper: number): [lower: number, upper: number] {
  return [Math.ceil(lower - WHOLE_TOLERANCE) + 0, Math.floor(upper + WHOLE_TOLERANCE)];
}

export function boundsFault(lower: unknown, upper: unknown): string | undefined {
  if (typeof lower !== "number" || !(lower < INFINITE_BOUND)) return `the lower bound cannot be ${show(lower)}`;
  if (typeof upper !== "number" || !(upper > -INFINITE_BOUND)) return `the upper bound cannot be ${show(upper)}`;
  return lower > upper ? `the lower bound ${lower} is above the upper bound ${upper}` : undefined;
}

export function columnFault({ kind, lower, upper, cost, semi = false }: Column): string | undefined {
  const fault = boundsFault(lower, upper);
  if (fault) return fault;
  if (typeof semi !== "boolean") return `semi must be true or false, not ${show(semi)}`;
  if (kind === "binary" && (lower < 0 || upper > 1)) return `a binary's bounds lie in [0, 1], not [${lower}, ${upper}]`;
  if (kind !== "continuous") {
    const [least, most] = wholeBounds(lower, upper);
    if (least > most) return `no integer lies between its bounds ${lower} and ${upper}`;
  }
  return Number.isFinite(cost) ? undefined : notFinite("the cost", cost).message;
}

/** Adding checks nothing, so that a caller can check all of its input first and never leave half of it behind. */
export class Draft {
  maximize = false;
  readonly builder = new ProblemBuilder();
  readonly variableNames = new NameList("variable", "_x");
  readonly rowNames = new NameList("constraint", "_c");

  constructor(readonly name: string) {}

  checkVariable(name: string | undefined, column: Column): void {
    this.variableNames.checkNew(name);
    const fault = columnFault(column);
    if (fault) throw this.variableNames.fault(name, fault);
  }

  checkRow(name: string | undefined, lower: number, upper: number): void {
    this.rowNames.checkNew(name);
    const fault = boundsFault(lower, upper);
    if (fault) throw this.rowNames.fault(name, fault);
  }

  /** Its name is added to `variableNames` apart from this. */
  addColumn({ kind, lower, upper, cost }: Column): number {
    return this.builder.addVariable(widened(lower), widened(upper), cost, kind !== "continuous");
  }

  addRow(name: string | undefined, lower: number, upper: number): number {
    this.rowNames.add(name);
    return this.builder.addRow(widened(lower), widened(upper));
  }

  freeze(): FrozenModel {
    return {
      name: this.name,
      maximize: this.maximize,
      problem: this.builder.build(this.maximize),
      variableNames: this.variableNames.snapshot(),
      rowNames: this.rowNames.snapshot(),
    };
  }
}
