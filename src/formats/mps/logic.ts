// The INDICATORS and SOS sections.
import { COLON } from "../ascii.js";
import type { Draft } from "../draft.js";
import { quoted } from "../text.js";
import type { Fields, RecordReader } from "./fields.js";
import { type Rows, UNKNOWN_ROW } from "./rows.js";

function columnAt({ variables }: Draft, { bytes, start, end }: Fields, k: number): number {
  return variables.indexOfBytes(bytes, start[k], end[k]);
}

const notAColumn = (fields: Fields, k: number): string => `column ${fields.quoted(k)} is not declared in COLUMNS`;

/** What field `k` says, if it is S1 or S2. */
export function setTypeAt(fields: Fields, k: number): 1 | 2 | undefined {
  const word = fields.end[k] - fields.start[k] === 2 ? fields.text(k).toUpperCase() : "";
  return word === "S1" ? 1 : word === "S2" ? 2 : undefined;
}

/** `IF row column value`. */
export class Indicators implements RecordReader {
  constructor(
    private readonly draft: Draft,
    private readonly rows: Rows,
  ) {}

  read(fields: Fields): string | undefined {
    const { draft } = this;
    const type = fields.text(0).toUpperCase();
    if (type === "IFF" || type === "FI") draft.refuse(`indicators that follow from their row (${type})`);
    fields.dropComment(4);
    if (type !== "IF" || fields.count !== 4) {
      return `expected IF, a row, a binary column and 0 or 1, not ${quoted(fields.rest(0))}`;
    }
    const row = this.rows.find(fields, 1);
    if (row === UNKNOWN_ROW) return `row ${fields.quoted(1)} is not declared in ROWS`;
    if (row < 0) return `${fields.quoted(1)} is an N row, which cannot have an indicator`;
    const column = columnAt(draft, fields, 2);
    if (column < 0) return notAColumn(fields, 2);
    if (!fields.isNumber(3)) return fields.notANumber(3);
    draft.logic.addIndicator(row, column, fields.numbers.value);
    return undefined;
  }
}

/** A line `S1 [SOS] [name] [priority]`, and then lines `[name] column [weight]` or `[name] column:weight`. */
export class OrderedSets implements RecordReader {
  constructor(private readonly draft: Draft) {}

  read(fields: Fields): string | undefined {
    const { draft } = this;
    for (let k = fields.count - 1; k > 0; k--) fields.dropComment(k);
    const type = setTypeAt(fields, 0);
    // A column or a set may itself be called S1, but only a type stands at the start of its line.
    const isName = columnAt(draft, fields, 0) >= 0 || fields.text(0) === draft.logic.setName;
    const looksLikeMember = isName && (fields.count === 1 || fields.isNumber(1) || columnAt(draft, fields, 1) >= 0);
    if (!type || (looksLikeMember && fields.start[0] - fields.lineStart > 1)) return this.readMembers(fields);
    const name = fields.count > 2 && fields.text(1).toUpperCase() === "SOS" ? 2 : 1;
    draft.logic.startSet(type, name < fields.count ? fields.text(name) : undefined);
    return undefined;
  }

  private readMembers(fields: Fields): string | undefined {
    const { draft } = this;
    const { count } = fields;
    const first = count > 1 && (count % 2 === 1 || !fields.isNumber(1)) ? 1 : 0;
    if (first === 1 && fields.text(0) !== draft.logic.setName) {
      if (count === 2 && columnAt(draft, fields, 0) >= 0) return fields.notANumber(1);
      return `expected S1, S2, or a column and its weight, not ${quoted(fields.rest(0))}`;
    }
    const members: [column: number, weight: number | undefined][] = [];
    for (let k = first; k < count; k += 2) {
      const hasWeight = k + 1 < count;
      if (columnAt(draft, fields, k) < 0 && !hasWeight) this.splitAtColon(fields, k);
      const column = columnAt(draft, fields, k);
      if (column < 0) return notAColumn(fields, k);
      if (k + 1 < fields.count && !fields.isNumber(k + 1)) return fields.notANumber(k + 1);
      members.push([column, k + 1 < fields.count ? fields.numbers.value : undefined]);
    }
    for (const [column, weight] of members) draft.logic.addMember(column, weight);
    return undefined;
  }

  /** Makes two fields of a last one that reads `column:weight`. */
  private splitAtColon(fields: Fields, k: number): void {
    const { bytes, start, end } = fields;
    const colon = start[k] + bytes.subarray(start[k], end[k]).lastIndexOf(COLON);
    if (colon <= start[k] || colon + 1 === end[k]) return;
    start[k + 1] = colon + 1;
    end[k + 1] = end[k];
    end[k] = colon;
    fields.count++;
  }
}
