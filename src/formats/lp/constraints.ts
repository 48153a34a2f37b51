// Rows: `sum <= 5`, `5 >= sum` and `2 <= sum <= 5`, with or without a label, over any number of lines.
// `binary = 1 ->` before any of these makes it an indicator.
import { decodeBytes } from "../../model/encoding.js";
import { NameTable } from "../../model/name-table.js";
import type { Draft } from "../draft.js";
import { quoted, unusedName } from "../text.js";
import { lpBound } from "./bound.js";
import { Expression } from "./expression.js";
import { flipped, type Relation, type StatementReader } from "./statements.js";

/** "middle" follows a number and a comparison; "value" follows the comparison after the variables. */
type Part = "none" | "left" | "middle" | "value";

export class Constraints implements StatementReader {
  private readonly sum: Expression;
  private part: Part = "none";
  private leftValue = 0.5;
  private leftRelation: Relation | undefined;
  private rightRelation: Relation = "=";
  private negative = false;
  /** The line of the last right-hand side, after which only a label may follow on that line. */
  private valueLine = 0;
  /** How many entries the model had when the current row began. */
  private firstEntry = 0;
  /** The rows with no label of their own, in order, and the label that a repeated one asked for. */
  private readonly unlabelled: number[] = [];
  private readonly repeated = new Map<number, string>();

  constructor(private readonly draft: Draft) {
    this.sum = new Expression(draft);
  }

  label(bytes: Uint8Array, start: number, end: number): void {
    this.close();
    const { draft } = this;
    const known = draft.rows.count;
    const isNew = draft.rows.internBytes(bytes, start, end) === known;
    this.startRow(isNew);
    draft.checkNewName(bytes, start, end, this.sum.row);
    if (isNew) return;
    const name = decodeBytes(bytes, start, end);
    this.repeated.set(this.sum.row, name);
    draft.warn("repeated label", `a second row is called ${quoted(name)}; both are kept, and this one is renamed`);
  }

  name(bytes: Uint8Array, start: number, end: number, opensLine: boolean): void {
    if (this.part !== "left") {
      if (this.part === "value" || this.followsValue()) {
        const name = quoted(decodeBytes(bytes, start, end));
        this.draft.fail(`the variable ${name} is on the right-hand side; move it to the left`);
      }
      this.prepareTerm(opensLine && (this.sum.needsSign || this.isComparisonOfNumbers()));
    }
    this.sum.name(bytes, start, end);
  }

  number(value: number, opensLine: boolean): void {
    if (this.part === "value") {
      this.limit(this.rightRelation, this.negative ? -value : value);
      this.endRow();
      this.valueLine = this.draft.line;
      return;
    }
    if (this.part !== "left") this.prepareTerm(opensLine && (this.sum.needsSign || this.sum.hasNumber));
    this.sum.number(value);
  }

  sign(negative: boolean, opensLine: boolean): void {
    if (this.part === "value") {
      this.negative = this.negative !== negative;
      return;
    }
    if (this.part !== "left") this.prepareTerm(opensLine && this.isComparisonOfNumbers());
    this.sum.sign(negative);
  }

  relation(relation: Relation): void {
    const { sum, draft } = this;
    if (this.part === "value" || this.followsValue())
      draft.fail(`expected a right-hand side or a new row, not ${relation}`);
    if (this.part === "none") draft.fail(`${relation} has no row before it`);
    sum.end(draft.line);
    if (this.part === "left" && !sum.hasVariable && !sum.isEmpty) {
      this.leftValue = sum.constant;
      this.leftRelation = relation;
      this.part = "middle";
      sum.reset();
      return;
    }
    if (this.part === "middle" && (relation !== this.leftRelation || relation === "=" || sum.isEmpty)) {
      draft.fail("a two-sided row must read low <= terms <= high, or high >= terms >= low");
    }
    this.rightRelation = relation;
    this.negative = false;
    this.part = "value";
  }

  /** What has just been read as a row was the condition of an indicator, and the row itself follows. */
  arrow(): void {
    const { draft, sum } = this;
    const { builder } = draft;
    const { row, lastUnit } = sum;
    const isOneTerm = builder.entryCount === this.firstEntry + 1 && lastUnit >= 0;
    if (builder.logic.indicators.has(row)) draft.fail("the row has an indicator already, and can have only one");
    if (this.part !== "none" || !isOneTerm || builder.rowLower[row] !== builder.rowUpper[row]) {
      draft.fail('expected a condition such as "open = 1" or "open = 0" before ->');
    }
    draft.logic.addIndicator(row, lastUnit, builder.rowLower[row]);
    builder.addEntry(row, lastUnit, -1);
    builder.rowLower[row] = -Infinity;
    builder.rowUpper[row] = Infinity;
    this.valueLine = 0;
    this.part = "left";
  }

  needsName(): boolean {
    return this.sum.hasSign && !this.sum.hasNumber ? true : this.part === "left" && this.sum.hasNumber;
  }

  needsValue(): boolean {
    return this.part === "value";
  }

  hasCoefficient(): boolean {
    return this.part !== "none" && this.sum.hasNumber;
  }

  openSum(): Expression | undefined {
    return this.part === "left" && this.sum.isBetweenTerms ? this.sum : undefined;
  }

  close(): void {
    const { draft, sum, part } = this;
    if (part === "none") return;
    if (part === "left" && sum.isEmpty && draft.builder.logic.indicators.has(sum.row)) {
      draft.fail("-> has no row after it", draft.contentLine);
    }
    if (part === "left") draft.fail("the row ends with no comparison and no right-hand side", draft.contentLine);
    if (part === "value" || sum.isEmpty) draft.fail("the row ends with no right-hand side", draft.contentLine);
    sum.end(draft.contentLine);
    if (!sum.hasVariable && this.leftRelation) {
      // Two numbers: the left one is the empty sum's constant.
      const right = sum.constant;
      sum.constant = this.leftValue;
      draft.checkCoefficient(sum.constant);
      this.limit(this.leftRelation, right);
      this.leftRelation = undefined;
    }
    this.endRow();
  }

  /** Rows with no label are called c1, c2, ... by their place, once it is known which names are taken. */
  nameRows(): void {
    const { draft, unlabelled } = this;
    if (unlabelled.length === 0) return;
    const labels = draft.rows;
    const names = new NameTable();
    const isTaken = (name: string): boolean => labels.indexOf(name) >= 0 || names.indexOf(name) >= 0;
    for (let row = 0, skipped = 0; row < draft.builder.rowCount; row++) {
      if (unlabelled[skipped] !== row) names.intern(labels.nameAt(row - skipped));
      else {
        const label = this.repeated.get(row);
        names.intern(unusedName(label === undefined ? `c${row + 1}` : `${label}_${row + 1}`, isTaken));
        skipped++;
      }
    }
    draft.rows = names;
  }

  followsValue(): boolean {
    return this.part === "none" && this.valueLine === this.draft.line;
  }

  private isComparisonOfNumbers(): boolean {
    return this.sum.hasNumber && !this.sum.hasVariable;
  }

  /** A row with its number on the left has no last token: it ends when a new line cannot continue it. */
  private prepareTerm(endsMiddle: boolean): void {
    if (this.followsValue()) this.draft.fail("the right-hand side must be one number; move the rest to the left");
    if (this.part === "middle" && endsMiddle) this.close();
    if (this.part === "none") this.startRow(false);
  }

  private startRow(labelled: boolean): void {
    this.sum.reset();
    this.sum.row = this.draft.builder.addRow(-Infinity, Infinity);
    this.firstEntry = this.draft.builder.entryCount;
    if (!labelled) this.unlabelled.push(this.sum.row);
    this.leftRelation = undefined;
    this.part = "left";
  }

  private endRow(): void {
    if (this.leftRelation) this.limit(flipped(this.leftRelation), this.leftValue);
    this.sum.reset();
    this.part = "none";
  }

  private limit(relation: Relation, value: number): void {
    const { draft } = this;
    const { row, constant } = this.sum;
    const { rowLower, rowUpper } = draft.builder;
    if (constant !== 0) {
      draft.checkCoefficient(constant);
      draft.warn("left constant", "a constant among a row's terms is moved to the other side");
    }
    const bound = lpBound(draft, lpBound(draft, value) - constant);
    if (relation !== "<=") rowLower[row] = bound;
    if (relation !== ">=") rowUpper[row] = bound;
    draft.checkLimits(rowLower[row], rowUpper[row]);
  }
}
