// CPLEX LP: splits the text into tokens, follows the sections, and hands each token to its section's reader.
// All state lives in fields, so the text may stop between any two tokens and go on in the next call.
import { decodeBytes } from "../../model/encoding.js";
import {
  afterLineEnd,
  BACKSLASH,
  COLON,
  DOT,
  EQUALS,
  findLineEnd,
  GREATER,
  isBlank,
  isDigit,
  isLineEnd,
  LESS,
  MINUS,
  PLUS,
  SPACE,
  STAR,
  skipBlanks,
  spells,
} from "../ascii.js";
import type { Draft, FormatParser } from "../draft.js";
import { NumberScanner, spellsInfinity } from "../numbers.js";
import { quoted } from "../text.js";
import { keywordAt } from "./keywords.js";
import { LP_SOLVE_DIALECT, mayBeSlip, nameEnd, oddLabelEnd, slipIn } from "./names.js";
import { Sections } from "./sections.js";
import type { StatementReader } from "./statements.js";

const OPENING_BRACKET = 91;

export class LpParser implements FormatParser {
  private readonly sections: Sections;
  private readonly numbers = new NumberScanner(false);
  private opensLine = true;
  private inComment = false;
  /** Where the current line starts in the bytes being parsed. */
  private lineStart = 0;
  /** A * has joined a coefficient to a variable that is still to come. */
  private multiplying = false;

  constructor(private readonly draft: Draft) {
    this.sections = new Sections(draft);
  }

  parse(bytes: Uint8Array, start: number, end: number): void {
    const { draft } = this;
    this.lineStart = start;
    let at = this.inComment ? this.skipComment(bytes, start, end) : start;
    while (at < end) {
      const byte = bytes[at];
      if (byte === SPACE || isBlank(byte)) at++;
      else if (isLineEnd(byte)) {
        at = this.lineStart = afterLineEnd(bytes, at, end);
        draft.line++;
        this.opensLine = true;
      } else if (byte === BACKSLASH) at = this.readComment(bytes, at, end);
      else {
        const reader = this.sections.reader;
        at = reader ? this.readToken(reader, bytes, at, end) : this.readOutside(bytes, at, end);
        if (this.sections.current !== "end") draft.contentLine = draft.line;
      }
    }
  }

  finish(): void {
    this.sections.finish();
  }

  private readComment(bytes: Uint8Array, start: number, end: number): number {
    const lineEnd = this.skipComment(bytes, start, end);
    if (this.sections.current === undefined) {
      const comment = decodeBytes(bytes, start + 1, Math.min(lineEnd, start + 1024));
      this.draft.name = /^\*?\s*Problem(?: name)?:(.*?)(?:\*\\)?$/.exec(comment.trim())?.[1].trim() ?? this.draft.name;
      this.draft.notes.read(comment);
    }
    return lineEnd;
  }

  private skipComment(bytes: Uint8Array, start: number, end: number): number {
    const lineEnd = findLineEnd(bytes, start, end);
    this.inComment = lineEnd === end;
    return lineEnd;
  }

  /** Before the objective, after End, or in a section that we refuse unless it is empty. */
  private readOutside(bytes: Uint8Array, start: number, end: number): number {
    const keyword = keywordAt(bytes, start, nameEnd(bytes, start), end);
    const text = decodeBytes(bytes, start, findLineEnd(bytes, start, Math.min(end, start + 200)));
    if (this.sections.current === undefined && /^\/[*/]|^(max|min)[a-z]*\s*:/i.test(text)) {
      this.draft.fail(LP_SOLVE_DIALECT);
    }
    if (keyword && !keyword.rest.startsWith(":") && this.sections.current !== "end") {
      this.sections.open(keyword, start - this.lineStart);
      this.opensLine = false;
      return start + keyword.text.length;
    }
    this.sections.rejectText(text);
    return this.skipComment(bytes, start, end);
  }

  private readToken(reader: StatementReader, bytes: Uint8Array, start: number, end: number): number {
    const byte = bytes[start];
    const opensLine = this.opensLine;
    this.opensLine = false;
    if (this.multiplying) this.checkProduct(bytes, start);
    if (byte === PLUS || byte === MINUS) {
      const next = reader.openSum()?.readPlainTerms(bytes, start, end) ?? start;
      if (next > start) return next;
      if (byte === MINUS && bytes[start + 1] === GREATER) {
        this.sections.readArrow();
        return start + 2;
      }
      reader.sign(byte === MINUS, opensLine);
      return start + 1;
    }
    if (byte >= LESS && byte <= GREATER) return this.readRelation(reader, bytes, start, opensLine);
    const labelEnd = opensLine ? oddLabelEnd(bytes, start) : -1;
    if (labelEnd > start) return this.readLabel(reader, bytes, start, labelEnd, labelEnd);
    const numberEnd = isDigit(byte) || byte === DOT ? this.numbers.scan(bytes, start) : start;
    if (numberEnd > start) {
      reader.number(this.numbers.value, opensLine);
      return numberEnd;
    }
    if (byte === STAR && reader.hasCoefficient()) {
      this.multiplying = true;
      return start + 1;
    }
    return this.readWord(reader, bytes, start, end, opensLine);
  }

  private readLabel(reader: StatementReader, bytes: Uint8Array, start: number, end: number, colon: number): number {
    const setType = spells(bytes, start, end, "s1") ? 1 : spells(bytes, start, end, "s2") ? 2 : undefined;
    const next = setType ? skipBlanks(bytes, colon + 1, bytes.length) : colon;
    if (setType && bytes[next] === COLON) {
      this.sections.readSetType(setType);
      return next + 1;
    }
    reader.label(bytes, start, end);
    return colon + 1;
  }

  private checkProduct(bytes: Uint8Array, start: number): void {
    this.multiplying = false;
    if (nameEnd(bytes, start) === start || isDigit(bytes[start])) this.draft.fail("expected a variable after *");
  }

  private readRelation(reader: StatementReader, bytes: Uint8Array, start: number, opensLine: boolean): number {
    const first = bytes[start];
    const second = bytes[start + 1];
    if (first === LESS && second === MINUS && bytes[start + 2] === GREATER)
      this.draft.refuse("indicators that follow from their row (<->)");
    // Elsewhere `<-` may be a comparison with a negative number.
    if (first === LESS && second === MINUS && reader.followsValue?.())
      this.draft.refuse("indicators that follow from their row (<-)");
    const isPair = second >= LESS && second <= GREATER && (first === EQUALS || second === EQUALS);
    const direction = first === EQUALS && isPair ? second : first;
    reader.relation(direction === LESS ? "<=" : direction === GREATER ? ">=" : "=", opensLine);
    return start + (isPair ? 2 : 1);
  }

  private readWord(reader: StatementReader, bytes: Uint8Array, start: number, end: number, opensLine: boolean): number {
    const wordEnd = nameEnd(bytes, start);
    if (wordEnd === start || bytes[start] === OPENING_BRACKET) this.rejectSymbol(bytes[start]);
    const next = skipBlanks(bytes, wordEnd, end);
    if (next < end && bytes[next] === COLON) return this.readLabel(reader, bytes, start, wordEnd, next);
    const keyword = opensLine ? keywordAt(bytes, start, wordEnd, end) : undefined;
    if (keyword && this.sections.isHeader(keyword, start - this.lineStart)) {
      this.sections.open(keyword, start - this.lineStart);
      const after = skipBlanks(bytes, start + keyword.text.length, end);
      return keyword.rest.startsWith(":") ? after + 1 : after;
    }
    const isInfinity =
      spellsInfinity(bytes, start, wordEnd) &&
      this.sections.readsNumber(this.draft.variables.indexOfBytes(bytes, start, wordEnd) >= 0);
    if (isInfinity) reader.number(Infinity, opensLine);
    else this.readName(reader, bytes, start, wordEnd, opensLine);
    return next;
  }

  private readName(reader: StatementReader, bytes: Uint8Array, start: number, end: number, opensLine: boolean): void {
    const { draft } = this;
    const isNan = spells(bytes, start, end, "nan") && !reader.hasCoefficient();
    if ((isNan || mayBeSlip(bytes, start, end)) && draft.variables.indexOfBytes(bytes, start, end) < 0) {
      const name = decodeBytes(bytes, start, end);
      const fault = isNan ? "is not a usable number" : slipIn(name);
      if (fault) draft.fail(`${quoted(name)} ${fault}`);
    }
    reader.name(bytes, start, end, opensLine);
  }

  private rejectSymbol(byte: number): never {
    if (byte === 0) this.draft.failOnZeroByte();
    if (byte === COLON) this.draft.fail("a colon must follow a row's name, which cannot hold spaces");
    const hint = byte === STAR ? "; a coefficient goes before its variable" : "";
    this.draft.fail(`quadratic terms (${String.fromCharCode(byte)}) are not supported${hint}`);
  }
}
