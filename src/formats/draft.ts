// The model so far and the place in its file: what the MPS and LP parsers have in common.
import { decodeBytes } from "../model/encoding.js";
import { ParseError } from "../model/errors.js";
import { NameTable } from "../model/name-table.js";
import { ProblemBuilder } from "../model/problem-builder.js";
import { DraftLogic } from "./draft-logic.js";
import { MAX_COEFFICIENT, MAX_NAME_BYTES, MAX_NAMES } from "./limits.js";
import { Notes } from "./notes.js";
import { quoted } from "./text.js";

export interface FormatParser {
  /** `bytes[end - 1]` is white space. It ends a line, unless the format can go on in the middle of one. */
  parse(bytes: Uint8Array, start: number, end: number): void;
  /** Checks that the file is whole and completes the draft. */
  finish(): void;
}

export class Draft {
  name = "";
  maximize = false;
  readonly builder = new ProblemBuilder();
  readonly variables = new NameTable();
  rows = new NameTable();
  readonly notes = new Notes();
  readonly logic: DraftLogic = new DraftLogic(this);
  line = 1;
  /** The last line that held more than a comment. */
  contentLine = 0;
  private readonly warned = new Set<string>();

  constructor(
    readonly fileName: string,
    private readonly onWarning: ((message: string) => void) | undefined,
  ) {}

  fail(reason: string, line = this.line): never {
    throw new ParseError(this.fileName, line, reason);
  }

  refuse(what: string, line = this.line): never {
    this.fail(`${what} are not supported`, line);
  }

  failOnZeroByte(): never {
    this.fail("the line holds a zero byte: the file is binary or damaged");
  }

  /** Whether no warning of this kind has been given yet. Asking first spares a hot loop the message. */
  isNew(kind: string): boolean {
    return !this.warned.has(kind);
  }

  /** Reports only the first case of each kind. */
  warn(kind: string, message: string, line = this.line): void {
    if (!this.isNew(kind)) return;
    this.warned.add(kind);
    this.onWarning?.(`${this.fileName}:${line}: ${message}`);
  }

  /** The variable with this name; a new one is continuous from 0 up. */
  variable(bytes: Uint8Array, start: number, end: number): number {
    const variable = this.variables.internBytes(bytes, start, end);
    if (variable === this.builder.variableCount) {
      this.checkNewName(bytes, start, end, variable);
      this.builder.addVariable(0, Infinity, 0, false);
    }
    return variable;
  }

  warnOfUnused(variable: number): void {
    if (!this.isNew("unused")) return;
    this.warn("unused", `${this.variableName(variable)} is in no row and not in the objective; it is added`);
  }

  checkNewName(bytes: Uint8Array, start: number, end: number, index: number): void {
    if (end - start > MAX_NAME_BYTES) {
      this.fail(
        `the name ${quoted(decodeBytes(bytes, start, start + 99))} is over the limit of ${MAX_NAME_BYTES} bytes`,
      );
    }
    if (index >= MAX_NAMES) this.fail(`the model is over the limit of ${MAX_NAMES} rows or variables`);
  }

  checkCoefficient(value: number): void {
    if (Math.abs(value) <= MAX_COEFFICIENT) return;
    this.fail(`${value} cannot be a coefficient or a constant: the limit is ${MAX_COEFFICIENT} in magnitude`);
  }

  /** No point meets a lower limit of +infinity, so it can only be a slip. */
  checkLimits(lower: number, upper: number): void {
    if (lower === Infinity) this.fail("a lower limit cannot be +infinity, nor a number so large that it stands for it");
    if (upper === -Infinity)
      this.fail("an upper limit cannot be -infinity, nor a number so large that it stands for it");
  }

  variableName(variable: number): string {
    return quoted(this.variables.nameAt(variable));
  }
}
