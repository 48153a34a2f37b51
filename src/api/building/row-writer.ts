// What a helper writes its columns and rows with. It works out every big M from the bounds as they are at the solve.
import type { ProblemBuilder } from "../../model/problem-builder.js";
import { added, type Form, scaled, unitForm } from "./form.js";
import type { Recipe } from "./recipes.js";

/** Beyond this, a row gets an indicator: its big M would leave too few digits for the tolerance. */
const LARGEST_BIG_M = 1e6;
const SMALLEST_BIG_M = 1e-3;

/** The helper that made a row or a column. */
export interface Origin {
  readonly name: string;
  /** For one that has no name of the user's: it is shown as this call. */
  readonly call?: { readonly kind: string; readonly inputs: readonly Form[] };
}

export class RowWriter {
  origin: Origin = { name: "" };
  /** By added row, and by added column. */
  readonly rowOrigins: Origin[] = [];
  readonly columnOrigins: Origin[] = [];
  readonly recipes: Recipe[] = [];
  readonly #shared = new Map<string, { column: number; rows: [from: number, to: number] }>();

  constructor(readonly builder: ProblemBuilder) {}

  column(lower: number, upper: number, isInteger: boolean): number {
    this.columnOrigins.push(this.origin);
    return this.builder.addVariable(lower, upper, 0, isInteger);
  }

  binaries(count: number): number[] {
    return Array.from({ length: count }, () => this.column(0, 1, true));
  }

  /** A binary that is 1 where the form is at most 0. Only the caller's rows make it so. */
  switchFor(of: Form): Form {
    const column = this.column(0, 1, true);
    this.recipes.push({ kind: "isAtMostZero", column, of });
    return unitForm(column);
  }

  row(lower: number, { keys, factors, constant }: Form, upper: number): number {
    const row = this.builder.addRow(lower - constant, upper - constant);
    this.rowOrigins.push(this.origin);
    for (let k = 0; k < keys.length; k++) this.builder.addEntry(row, keys[k], factors[k]);
    return row;
  }

  /** While all the conditions hold, `form <= 0`. */
  implies(given: readonly Form[], form: Form): void {
    const most = this.range(form)[1];
    if (most <= 0 || given.some(({ keys, constant }) => keys.length === 0 && constant === 0)) return;
    const conditions = given.filter(({ keys }) => keys.length > 0);
    if (conditions.length === 0 || most <= LARGEST_BIG_M) {
      const bigM = Math.max(most, SMALLEST_BIG_M);
      this.row(-Infinity, added([form, ...conditions.map((condition) => scaled(condition, bigM, -bigM))]), 0);
      return;
    }
    const { keys, factors } = conditions.length === 1 ? conditions[0] : this.#conjunction(conditions);
    this.builder.logic.indicators.set(this.row(-Infinity, form, 0), {
      variable: keys[0],
      value: factors[0] > 0 ? 1 : 0,
    });
  }

  /** The least and the most that the bounds allow. */
  range({ keys, factors, constant }: Form): [least: number, most: number] {
    const { lower, upper, logic } = this.builder;
    let least = constant;
    let most = constant;
    for (let k = 0; k < keys.length; k++) {
      const j = keys[k];
      const isSemi = logic.semis.has(j);
      const atLower = factors[k] * (isSemi ? Math.min(0, lower[j]) : lower[j]);
      const atUpper = factors[k] * (isSemi ? Math.max(0, upper[j]) : upper[j]);
      least += Math.min(atLower, atUpper);
      most += Math.max(atLower, atUpper);
    }
    return [least, most];
  }

  isWhole({ keys, factors, constant }: Form): boolean {
    const { isInteger } = this.builder;
    return Number.isInteger(constant) && keys.every((j, k) => isInteger[j] === 1 && Number.isInteger(factors[k]));
  }

  /** Writes once what several helpers need, and gives its first column. Rows that two use belong to neither. */
  shared(kind: string, of: Form, write: () => number): number {
    const key = `${kind} ${of.keys} ${of.factors} ${of.constant}`;
    const known = this.#shared.get(key);
    if (known) {
      this.rowOrigins.fill({ name: this.origin.name, call: { kind, inputs: [of] } }, ...known.rows);
      return known.column;
    }
    const from = this.rowOrigins.length;
    const column = write();
    this.#shared.set(key, { column, rows: [from, this.rowOrigins.length] });
    return column;
  }

  #conjunction(conditions: readonly Form[]): Form {
    const column = this.column(0, 1, true);
    this.recipes.push({ kind: "min", column, of: conditions });
    this.row(-Infinity, added([...conditions, scaled(unitForm(column), -1)]), conditions.length - 1);
    return unitForm(column);
  }
}
