// One line of an MPS file as fields: split at white space, or again by the columns of the fixed format.
import { decodeBytes } from "../../model/encoding.js";
import { DOLLAR, isBlank, isLineEnd, isSpace, SPACE, STAR } from "../ascii.js";
import type { Draft } from "../draft.js";
import { NumberScanner } from "../numbers.js";
import { quoted } from "../text.js";

/** More than any record has; what lies beyond can only be a comment or a fault. */
const MAX_FIELDS = 8;
/** From and to, counted from 0. The last number may run on, as nothing follows it. */
const FIXED_COLUMNS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 72],
] as const;

export const opensComment = (byte: number): boolean => byte === DOLLAR || byte === STAR;

export class Fields {
  bytes: Uint8Array = new Uint8Array(0);
  count = 0;
  readonly start = new Int32Array(MAX_FIELDS + 1);
  readonly end = new Int32Array(MAX_FIELDS + 1);
  lineStart = 0;
  lineEnd = 0;
  readonly numbers = new NumberScanner(true);

  constructor(private readonly draft: Draft) {}

  /** Splits the line at `lineStart` and returns the position of its line break. */
  split(lineStart: number): number {
    const { bytes, start, end } = this;
    let count = 0;
    let at = lineStart;
    let byte = bytes[at];
    for (;;) {
      while (byte === SPACE) byte = bytes[++at];
      if (byte < SPACE) {
        if (isLineEnd(byte)) break;
        if (isBlank(byte)) {
          byte = bytes[++at];
          continue;
        }
      }
      start[count] = at;
      for (;;) {
        while (byte > SPACE) byte = bytes[++at];
        if (byte === SPACE || isSpace(byte)) break;
        if (byte === 0) this.draft.failOnZeroByte();
        byte = bytes[++at];
      }
      end[count] = at;
      if (count < MAX_FIELDS) count++;
    }
    this.count = count;
    this.lineStart = lineStart;
    this.lineEnd = at;
    return at;
  }

  /** Splits the line by columns, leaving out blank fields. False, with nothing changed, if it is not laid out so. */
  splitFixed(): boolean {
    const { bytes, lineStart } = this;
    let lineEnd = this.lineEnd;
    while (isBlank(bytes[lineEnd - 1])) lineEnd--;
    const found: number[] = [];
    let at = lineStart;
    for (const [from, to] of FIXED_COLUMNS) {
      for (; at < Math.min(lineStart + from, lineEnd); at++) if (bytes[at] !== SPACE) return false;
      let first = at;
      let last = Math.min(lineStart + to, lineEnd);
      at = last;
      while (first < last && bytes[first] === SPACE) first++;
      while (last > first && isBlank(bytes[last - 1])) last--;
      if (first === last) continue;
      found.push(first, last);
      if (opensComment(bytes[first]) && (from === 14 || from === 39) && this.isCommentAt(first, last)) {
        at = lineEnd;
        break;
      }
    }
    // A field that runs past its columns was not written for them.
    if (at < lineEnd && !isBlank(bytes[at]) && !isBlank(bytes[at - 1])) return false;
    this.count = found.length / 2;
    for (let k = 0; k < this.count; k++) {
      this.start[k] = found[2 * k];
      this.end[k] = found[2 * k + 1];
    }
    return true;
  }

  /** Drops field `k` and all after it if it opens with a $ or a * and is no name. */
  dropComment(k: number): void {
    if (k >= this.count || !opensComment(this.bytes[this.start[k]])) return;
    if (this.isCommentAt(this.start[k], this.end[k])) this.count = k;
  }

  /** Whether all from field `k` on lies within the fixed format's first name, which may hold spaces. */
  fitsFirstName(k: number): boolean {
    const [from, to] = FIXED_COLUMNS[1];
    return this.start[k] >= this.lineStart + from && this.end[this.count - 1] <= this.lineStart + to;
  }

  /** Whether field `k` is a number, which is then in `numbers.value`. */
  isNumber(k: number): boolean {
    return this.numbers.readField(this.bytes, this.start[k], this.end[k]);
  }

  text(k: number): string {
    return decodeBytes(this.bytes, this.start[k], this.end[k]);
  }

  quoted(k: number): string {
    return quoted(this.text(k));
  }

  /** From field `k` to the end of the line. */
  rest(k: number): string {
    return k < this.count ? decodeBytes(this.bytes, this.start[k], this.lineEnd).trim() : "";
  }

  notANumber(k: number): string {
    const hint = /^[+-]?\d+,\d/.test(this.text(k)) ? "; use a decimal point and no thousands separator" : "";
    return `${this.quoted(k)} is not a number${hint}`;
  }

  private isCommentAt(start: number, end: number): boolean {
    const { rows, variables } = this.draft;
    return rows.indexOfBytes(this.bytes, start, end) < 0 && variables.indexOfBytes(this.bytes, start, end) < 0;
  }
}

/** Reads the records of one section. */
export interface RecordReader {
  /** Takes the line's fields as a record, or changes nothing and returns why they are not one. */
  read(fields: Fields): string | undefined;
}
