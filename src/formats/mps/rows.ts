// The ROWS, RHS and RANGES sections.
import { grown } from "../../model/grow.js";
import { NameTable } from "../../model/name-table.js";
import { DOLLAR, STAR } from "../ascii.js";
import type { Draft } from "../draft.js";
import { asBound } from "../limits.js";
import { quoted } from "../text.js";
import type { Fields, RecordReader } from "./fields.js";
import { FirstSet } from "./first-set.js";

export const UNKNOWN_ROW = -1;
export const OBJECTIVE_ROW = -2;
const DROPPED_ROW = -3;

const [EQUAL, GREATER, LESS, FREE] = [..."egln"].map((letter) => letter.charCodeAt(0));

export class Rows implements RecordReader {
  /** The row and the value of each pair that `readPairs` last took. */
  readonly pairRow = new Int32Array(2);
  readonly pairValue = new Float64Array(2);
  pairCount = 0;
  private type = new Uint8Array(16);
  /** NaN until the file gives one. */
  private rhs = new Float64Array(16);
  private range = new Float64Array(16);
  private readonly freeRows = new NameTable();
  private objective = 0;
  private secondFreeRowLine = 0;
  private chosenObjective: { name: string; line: number } | undefined;

  constructor(private readonly draft: Draft) {}

  read(fields: Fields): string | undefined {
    const { bytes, start, end } = fields;
    const mark = fields.count > 2 ? bytes[start[2]] : 0;
    if (mark === DOLLAR || (mark === STAR && !fields.fitsFirstName(1))) fields.count = 2;
    if (fields.count !== 2) return `expected a row type and a row name, not ${quoted(fields.rest(0))}`;
    const type = end[0] - start[0] === 1 ? bytes[start[0]] | 32 : 0;
    if (type !== EQUAL && type !== GREATER && type !== LESS && type !== FREE) {
      return `${fields.quoted(0)} is not a row type (N, L, G or E)`;
    }
    const { draft, freeRows } = this;
    const table = type === FREE ? freeRows : draft.rows;
    const other = type === FREE ? draft.rows : freeRows;
    const row = table.count;
    if (table.internBytes(bytes, start[1], end[1]) !== row || other.indexOfBytes(bytes, start[1], end[1]) >= 0) {
      draft.fail(`row ${fields.quoted(1)} is declared twice`);
    }
    draft.checkNewName(bytes, start[1], end[1], row);
    if (type !== FREE) this.add(type);
    else if (row === 1) this.secondFreeRowLine = draft.line;
    return undefined;
  }

  chooseObjective(name: string): void {
    this.chosenObjective = { name, line: this.draft.line };
  }

  /** Called when the coefficients are about to come. */
  settleObjective(): void {
    const { chosenObjective, freeRows, draft } = this;
    if (chosenObjective) {
      this.objective = freeRows.indexOf(chosenObjective.name);
      if (this.objective >= 0) return;
      draft.fail(`OBJNAME names ${quoted(chosenObjective.name)}, which is not an N row`, chosenObjective.line);
    }
    if (freeRows.count < 2) return;
    const message = `the first N row, ${quoted(freeRows.nameAt(0))}, is the objective; the other N rows are dropped`;
    draft.warn("free rows", message, this.secondFreeRowLine);
  }

  /** The index of the row that field `k` names, or one of the three constants. */
  find({ bytes, start, end }: Fields, k: number): number {
    return this.findName(bytes, start[k], end[k]);
  }

  findName(bytes: Uint8Array, start: number, end: number): number {
    const row = this.draft.rows.indexOfBytes(bytes, start, end);
    if (row >= 0) return row;
    const free = this.freeRows.indexOfBytes(bytes, start, end);
    return free < 0 ? UNKNOWN_ROW : free === this.objective ? OBJECTIVE_ROW : DROPPED_ROW;
  }

  /** Reads the fields from `first` on as up to two pairs of a row and a value, or returns why they are not. */
  readPairs(fields: Fields, first: number): string | undefined {
    let pairCount = 0;
    for (let k = first; k < fields.count; k += 2) {
      const row = pairCount < 2 ? this.find(fields, k) : UNKNOWN_ROW;
      if (row === UNKNOWN_ROW) {
        const mark = fields.bytes[fields.start[k]];
        if (mark === DOLLAR || (mark === STAR && pairCount > 0)) {
          this.warnOfComment(fields, k);
          break;
        }
        if (pairCount === 2) return `${fields.quoted(k)} follows two entries, which is all that a line may hold`;
        return `row ${fields.quoted(k)} is not declared in ROWS`;
      }
      if (k + 1 === fields.count) return `row ${fields.quoted(k)} has no value`;
      if (!fields.isNumber(k + 1)) return fields.notANumber(k + 1);
      this.pairRow[pairCount] = row;
      this.pairValue[pairCount++] = fields.numbers.value;
    }
    this.pairCount = pairCount;
    return undefined;
  }

  /** A reader for the RHS or the RANGES section. */
  sides(section: "RHS" | "RANGES"): RecordReader {
    const set = new FirstSet(this.draft, section);
    return {
      read: (fields) => {
        fields.dropComment(2);
        // The set's name may be left out, and may be the name of a row too: a number after it tells which.
        const unnamed =
          fields.count > 1 && fields.isNumber(1) && (fields.count % 2 === 0 || this.find(fields, 1) === UNKNOWN_ROW);
        if (fields.count === 1) return `expected a row and a value in ${section}, not ${fields.quoted(0)}`;
        const fault = this.readPairs(fields, unnamed ? 0 : 1);
        if (fault !== undefined || !(unnamed || set.includes(fields, 0))) return fault;
        for (let k = 0; k < this.pairCount; k++) {
          if (section === "RHS") this.setRhs(this.pairRow[k], this.pairValue[k]);
          else this.setRange(this.pairRow[k], this.pairValue[k]);
        }
        return undefined;
      },
    };
  }

  private warnOfComment(fields: Fields, k: number): void {
    if (k + 1 === fields.count || !fields.isNumber(k + 1)) return;
    this.draft.warn("dollar", `${fields.quoted(k)} names no row, so it starts a comment`);
  }

  private add(type: number): void {
    const row = this.draft.builder.addRow(type === LESS ? -Infinity : 0, type === GREATER ? Infinity : 0);
    if (row === this.type.length) {
      this.type = grown(this.type, row + 1);
      this.rhs = grown(this.rhs, row + 1);
      this.range = grown(this.range, row + 1);
    }
    this.type[row] = type;
    this.rhs[row] = Number.NaN;
    this.range[row] = Number.NaN;
  }

  private setRhs(row: number, value: number): void {
    if (row >= 0) this.setSide(this.rhs, row, value);
    if (row !== OBJECTIVE_ROW) return;
    const { draft } = this;
    draft.checkCoefficient(value);
    draft.builder.offset = 0 - value;
    if (value !== 0) draft.warn("constant", `the objective's RHS of ${value} is read as a constant of ${-value}`);
  }

  private setRange(row: number, value: number): void {
    if (row >= 0) this.setSide(this.range, row, value);
    else this.draft.warn("free range", "a range on an N row is ignored");
  }

  private setSide(side: Float64Array, row: number, value: number): void {
    const { draft } = this;
    if (!Number.isNaN(side[row]) && side[row] !== asBound(value) && draft.isNew("restated side")) {
      draft.warn(
        "restated side",
        `row ${quoted(draft.rows.nameAt(row))} is given a second value, which replaces the first`,
      );
    }
    side[row] = asBound(value);
    const type = this.type[row];
    const rhs = this.rhs[row] || 0;
    const range = this.range[row];
    const width = Number.isNaN(range) ? (type === EQUAL ? 0 : Infinity) : Math.abs(range);
    const below = type === LESS || (type === EQUAL && range < 0);
    const lower = !below ? rhs : width === Infinity ? -Infinity : rhs - width;
    const upper = below ? rhs : width === Infinity ? Infinity : rhs + width;
    draft.checkLimits(lower, upper);
    draft.builder.rowLower[row] = lower;
    draft.builder.rowUpper[row] = upper;
  }
}
