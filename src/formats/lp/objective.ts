import { decodeBytes } from "../../model/encoding.js";
import type { Draft } from "../draft.js";
import { quoted } from "../text.js";
import { Expression } from "./expression.js";
import type { StatementReader } from "./statements.js";

export class Objective implements StatementReader {
  private readonly sum: Expression;
  private labelled = false;

  constructor(private readonly draft: Draft) {
    this.sum = new Expression(draft);
  }

  label(bytes: Uint8Array, start: number, end: number): void {
    if (this.labelled || !this.sum.isEmpty) {
      const name = quoted(decodeBytes(bytes, start, end));
      this.draft.fail(`${name} starts a second objective, which is not supported; is "Subject To" missing?`);
    }
    this.labelled = true;
  }

  name(bytes: Uint8Array, start: number, end: number): void {
    this.sum.name(bytes, start, end);
  }

  number(value: number): void {
    this.sum.number(value);
  }

  sign(negative: boolean): void {
    this.sum.sign(negative);
  }

  relation(): void {
    this.draft.fail('the objective holds a comparison; is "Subject To" missing?');
  }

  needsName(): boolean {
    return this.sum.hasSign && !this.sum.hasNumber;
  }

  hasCoefficient(): boolean {
    return this.sum.hasNumber;
  }

  openSum(): Expression | undefined {
    return this.sum.isBetweenTerms ? this.sum : undefined;
  }

  close(): void {
    this.sum.end(this.draft.contentLine);
    this.draft.builder.offset = this.sum.constant;
  }
}
