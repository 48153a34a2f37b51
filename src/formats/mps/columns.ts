// The COLUMNS section, where nearly all of a file's bytes are.
import { APOSTROPHE, afterLineEnd, isLineEnd, MINUS, SPACE, spells } from "../ascii.js";
import type { Draft } from "../draft.js";
import { MAX_COEFFICIENT } from "../limits.js";
import { NumberScanner } from "../numbers.js";
import { quoted } from "../text.js";
import type { Fields, RecordReader } from "./fields.js";
import { setTypeAt } from "./logic.js";
import { OBJECTIVE_ROW, type Rows, UNKNOWN_ROW } from "./rows.js";

/** Where the third field of the fixed format starts. */
const FIXED_ROW_COLUMN = 14;

export class Columns implements RecordReader {
  firstMarkerLine = 0;
  private readonly numbers = new NumberScanner(true);
  private column = -1;
  private integer = false;
  /** Between the markers of an ordered set. */
  private isInSet = false;
  /** One more than the last column with an entry in each row, which shows a repeated entry. */
  private readonly lastColumn: Int32Array;

  constructor(
    private readonly draft: Draft,
    private readonly rows: Rows,
  ) {
    this.lastColumn = new Int32Array(draft.builder.rowCount);
  }

  /**
   * Reads lines for as long as they are plain: indented, split by spaces, with known rows and finite numbers.
   * Returns the start of the first other line, which is left to `read`. One small loop is optimised much sooner than
   * the general path, and that wait is most of the time spent on a file of a few megabytes.
   */
  readPlainLines(bytes: Uint8Array, start: number, end: number): number {
    const { draft, rows, numbers } = this;
    const { pairRow, pairValue } = rows;
    let lineStart = start;
    while (lineStart < end && bytes[lineStart] === SPACE) {
      let at = lineStart;
      let byte = SPACE;
      while (byte === SPACE) byte = bytes[++at];
      const nameStart = at;
      while (byte > SPACE) byte = bytes[++at];
      const nameEnd = at;
      let pairCount = 0;
      for (;;) {
        while (byte === SPACE) byte = bytes[++at];
        if (byte < SPACE || pairCount === 2) break;
        const rowStart = at;
        while (byte > SPACE) byte = bytes[++at];
        const row = rows.findName(bytes, rowStart, at);
        while (byte === SPACE) byte = bytes[++at];
        const sign = byte === MINUS ? -1 : 1;
        const digits = at + (sign < 0 ? 1 : 0);
        at = numbers.scan(bytes, digits);
        byte = bytes[at];
        if (row === UNKNOWN_ROW || at === digits || byte > SPACE) return lineStart;
        pairRow[pairCount] = row;
        pairValue[pairCount++] = sign * numbers.value;
      }
      if (pairCount === 0 || !isLineEnd(byte)) break;
      rows.pairCount = pairCount;
      this.addRecord(bytes, nameStart, nameEnd);
      draft.contentLine = draft.line++;
      lineStart = afterLineEnd(bytes, at, end);
    }
    return lineStart;
  }

  read(fields: Fields): string | undefined {
    const fault = this.rows.readPairs(fields, 1);
    if (fault !== undefined || fields.count === 1) return this.readOddRecord(fields, fault);
    this.addRecord(fields.bytes, fields.start[0], fields.end[0]);
    return undefined;
  }

  private addRecord(bytes: Uint8Array, start: number, end: number): void {
    if (this.column < 0 || !this.draft.variables.matches(this.column, bytes, start, end)) {
      this.startColumn(bytes, start, end);
    }
    this.addPairs();
  }

  private startColumn(bytes: Uint8Array, start: number, end: number): void {
    const { draft } = this;
    const known = draft.builder.variableCount;
    const column = draft.variable(bytes, start, end);
    if (column < known && column !== this.column && draft.isNew("split")) {
      draft.warn("split", `column ${draft.variableName(column)} comes back after another; its entries are added up`);
    }
    if (this.integer) draft.builder.isInteger[column] = 1;
    if (this.isInSet) draft.logic.addMember(column, undefined);
    this.column = column;
  }

  private addPairs(): void {
    const { draft, rows, column, lastColumn } = this;
    const { builder } = draft;
    for (let k = 0; k < rows.pairCount; k++) {
      const row = rows.pairRow[k];
      const value = rows.pairValue[k];
      if (Math.abs(value) > MAX_COEFFICIENT) draft.checkCoefficient(value);
      if (row >= 0) {
        if (lastColumn[row] === column + 1) this.warnOfRepeat(row);
        lastColumn[row] = column + 1;
        builder.addEntry(row, column, value);
      } else if (row === OBJECTIVE_ROW) {
        if (builder.cost[column] !== 0) this.warnOfRepeat(row);
        builder.cost[column] += value;
      }
    }
  }

  private warnOfRepeat(row: number): void {
    const { draft } = this;
    if (!draft.isNew("repeat")) return;
    const place = row >= 0 ? `row ${quoted(draft.rows.nameAt(row))}` : "the objective";
    draft.warn("repeat", `column ${draft.variableName(this.column)} has two entries in ${place}; they are added up`);
  }

  /** A marker, or a fixed-format line whose blank name continues the column before it. */
  private readOddRecord(fields: Fields, fault: string | undefined): string | undefined {
    for (let k = 0; k + 1 < fields.count; k++) {
      const quotes = fields.bytes[fields.start[k]] === APOSTROPHE ? 1 : 0;
      if (!spells(fields.bytes, fields.start[k] + quotes, fields.end[k] - quotes, "marker")) continue;
      const kind = fields
        .text(k + 1)
        .toUpperCase()
        .replaceAll("'", "");
      if (kind === "SOSORG" || kind === "SOSEND") {
        this.isInSet = kind === "SOSORG";
        const type = setTypeAt(fields, 0);
        const name = k > (type ? 1 : 0) ? fields.text(k - 1) : undefined;
        if (this.isInSet) this.draft.logic.startSet(type ?? 1, name);
        return undefined;
      }
      if (kind === "INTORG" || kind === "INTEND") {
        this.integer = kind === "INTORG";
        this.firstMarkerLine ||= this.draft.line;
        return undefined;
      }
      if (quotes && kind !== "MARKER")
        return `${fields.quoted(k + 1)} is not a marker ('INTORG', 'INTEND', 'SOSORG' or 'SOSEND')`;
    }
    const continues =
      this.column >= 0 &&
      fields.start[0] - fields.lineStart === FIXED_ROW_COLUMN &&
      this.rows.find(fields, 0) !== UNKNOWN_ROW &&
      this.rows.readPairs(fields, 0) === undefined;
    if (!continues) return fault ?? `expected a column, a row and a value, not only ${fields.quoted(0)}`;
    this.addPairs();
    return undefined;
  }
}
