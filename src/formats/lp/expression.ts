import { decodeBytes } from "../../model/encoding.js";
import { isLineEnd, MINUS, PLUS, SPACE } from "../ascii.js";
import type { Draft } from "../draft.js";
import { MAX_COEFFICIENT } from "../limits.js";
import { NumberScanner } from "../numbers.js";
import { quoted } from "../text.js";
import { plainNameEnd } from "./names.js";

export const OBJECTIVE = -1;

const followsTerm = (byte: number): boolean => byte === PLUS || byte === MINUS || isLineEnd(byte);

/** A sum of terms, read token by token. Each variable goes straight into the model; numbers alone add up. */
export class Expression {
  /** The row that takes the terms, or `OBJECTIVE`. */
  row = OBJECTIVE;
  constant = 0.5;
  hasVariable = false;
  isEmpty = true;
  /** The term being read: its signs, and its number if it has one. */
  hasSign = false;
  hasNumber = false;
  /** The last variable read, if its coefficient was 1; else -1. */
  lastUnit = -1;
  private factor = 0.5;
  private readonly numbers = new NumberScanner(false);

  constructor(private readonly draft: Draft) {
    this.reset();
  }

  reset(): void {
    this.constant = 0;
    this.hasVariable = false;
    this.isEmpty = true;
    this.startTerm();
  }

  /** Whether the last term is whole, so that only a sign can continue the sum. */
  get needsSign(): boolean {
    return !this.isEmpty && this.isBetweenTerms;
  }

  get isBetweenTerms(): boolean {
    return !this.hasSign && !this.hasNumber;
  }

  sign(negative: boolean): void {
    if (this.hasNumber) this.takeConstant();
    if (negative) this.factor = -this.factor;
    this.hasSign = true;
    this.isEmpty = false;
  }

  number(value: number): void {
    if (this.hasNumber || this.needsSign) this.draft.fail(`expected +, - or a comparison before the number ${value}`);
    this.factor *= value;
    this.hasNumber = true;
    this.isEmpty = false;
  }

  name(bytes: Uint8Array, start: number, end: number): void {
    const { draft, factor } = this;
    if (this.needsSign) draft.fail(`expected +, - or a comparison before ${quoted(decodeBytes(bytes, start, end))}`);
    if (Math.abs(factor) > MAX_COEFFICIENT) draft.checkCoefficient(factor);
    const variable = draft.variable(bytes, start, end);
    if (this.row === OBJECTIVE) draft.builder.cost[variable] += factor;
    else draft.builder.addEntry(this.row, variable, factor);
    this.lastUnit = factor === 1 ? variable : -1;
    this.hasVariable = true;
    this.isEmpty = false;
    this.startTerm();
  }

  /**
   * Reads terms such as `+ 3 x` for as long as they are plain, and returns the start of the first other token.
   * It spares the bulk of a file the dispatch of each token, and is optimised much sooner than that path.
   */
  readPlainTerms(bytes: Uint8Array, start: number, end: number): number {
    const { numbers } = this;
    let next = start;
    while (next < end && (bytes[next] === PLUS || bytes[next] === MINUS)) {
      let at = next + 1;
      while (at < end && bytes[at] === SPACE) at++;
      if (at === end) break;
      const nameOrNumber = at;
      at = numbers.scan(bytes, at);
      const hasNumber = at > nameOrNumber;
      while (at < end && bytes[at] === SPACE) at++;
      const nameStart = at;
      at = at < end ? plainNameEnd(bytes, at) : at;
      const nameEnd = at;
      while (at < end && bytes[at] === SPACE) at++;
      if (nameEnd === nameStart || at === end || !followsTerm(bytes[at])) break;
      this.factor = (bytes[next] === MINUS ? -1 : 1) * (hasNumber ? numbers.value : 1);
      this.hasSign = true;
      this.name(bytes, nameStart, nameEnd);
      next = at;
    }
    return next;
  }

  /** Completes `constant`. */
  end(line: number): void {
    if (this.hasNumber) this.takeConstant();
    if (this.hasSign) this.draft.fail("a + or - has no term after it", line);
    if (this.hasVariable || this.row === OBJECTIVE || Number.isNaN(this.constant)) {
      this.draft.checkCoefficient(this.constant);
    }
  }

  private takeConstant(): void {
    this.constant += this.factor;
    this.startTerm();
  }

  private startTerm(): void {
    this.factor = 1;
    this.hasSign = false;
    this.hasNumber = false;
  }
}
