// The BOUNDS section, and the defaults that depend on what it left unsaid.
import { grown } from "../../model/grow.js";
import type { Draft } from "../draft.js";
import { asBound } from "../limits.js";
import { quoted } from "../text.js";
import { type Fields, opensComment, type RecordReader } from "./fields.js";
import { FirstSet } from "./first-set.js";

interface BoundType {
  /** "value" is the record's own number. */
  readonly lower: number | "value" | undefined;
  readonly upper: number | "value" | undefined;
  readonly integer: boolean;
  /** The variable may be 0 too. Such a record may leave its value out. */
  readonly semi?: true;
}

const keyOf = (first: number, second: number): number => ((first | 32) << 8) | second | 32;
const TYPES = new Map<number, BoundType>(
  Object.entries<BoundType>({
    UP: { lower: undefined, upper: "value", integer: false },
    LO: { lower: "value", upper: undefined, integer: false },
    FX: { lower: "value", upper: "value", integer: false },
    FR: { lower: -Infinity, upper: Infinity, integer: false },
    MI: { lower: -Infinity, upper: undefined, integer: false },
    PL: { lower: undefined, upper: Infinity, integer: false },
    BV: { lower: 0, upper: 1, integer: true },
    LI: { lower: "value", upper: undefined, integer: true },
    UI: { lower: undefined, upper: "value", integer: true },
    SC: { lower: undefined, upper: "value", integer: false, semi: true },
    SI: { lower: undefined, upper: "value", integer: true, semi: true },
  }).map(([name, type]) => [keyOf(name.charCodeAt(0), name.charCodeAt(1)), type]),
);

const LOWER_GIVEN = 1;
const UPPER_GIVEN = 2;

export class Bounds implements RecordReader {
  private given = new Uint8Array(16);
  private readonly set: FirstSet;
  /** The line of each negative upper bound that came with no lower bound. */
  private readonly negativeUppers = new Map<number, number>();

  constructor(private readonly draft: Draft) {
    this.set = new FirstSet(draft, "BOUNDS");
  }

  read(fields: Fields): string | undefined {
    const { bytes, start, end } = fields;
    const type = end[0] - start[0] === 2 ? TYPES.get(keyOf(bytes[start[0]], bytes[start[0] + 1])) : undefined;
    if (!type) return `${fields.quoted(0)} is not a bound type (UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI)`;
    fields.dropComment(3);
    if (fields.count > 4 && opensComment(bytes[start[4]])) fields.count = 4;
    const needsValue = (type.lower === "value" || type.upper === "value") && !type.semi;
    const { count } = fields;
    if (count > 4 || count < (needsValue ? 3 : 2)) {
      return `expected a bound type, a set, a column${needsValue ? " and a value" : ""}, not ${quoted(fields.rest(0))}`;
    }
    // Three fields are a set and a column, or a column and a value, which even BV, MI, PL and FR may carry.
    const hasValue = count === 4 || (count === 3 && (needsValue || this.isColumnAndValue(fields)));
    if (hasValue && count === 3 && !this.isColumn(fields, 1) && this.isColumn(fields, 2)) {
      return `the bound on ${fields.quoted(2)} has no value`;
    }
    if (hasValue && !fields.isNumber(count - 1)) return fields.notANumber(count - 1);
    const name = hasValue ? count - 2 : count - 1;
    const column = this.draft.variables.indexOfBytes(bytes, start[name], end[name]);
    if (column < 0 && this.namesFixedColumn(fields)) return "the column's name holds a space";
    if (name !== 1 && !this.set.includes(fields, 1)) return undefined;
    const j = column < 0 ? this.addColumn(fields, name) : column;
    this.apply(type, j, hasValue ? fields.numbers.value : this.draft.builder.upper[j]);
    return undefined;
  }

  /** `markerLine` is that of the first integer marker. */
  finish(markerLine: number): void {
    const { draft } = this;
    const { lower, upper, isInteger, variableCount } = draft.builder;
    const given = grown(this.given, variableCount);
    for (const [column, line] of this.negativeUppers) {
      if (given[column] & LOWER_GIVEN || upper[column] >= 0) continue;
      lower[column] = -Infinity;
      const message = `${draft.variableName(column)} has a negative upper bound and no lower bound, which becomes -infinity`;
      draft.warn("negative upper", message, line);
    }
    for (let column = 0; column < variableCount; column++) {
      if (!isInteger[column] || given[column] !== 0) continue;
      upper[column] = 1;
      if (!draft.isNew("unbounded integer")) continue;
      const message = `integer columns with no entry in BOUNDS, such as ${draft.variableName(column)}, are read as 0..1`;
      draft.warn("unbounded integer", message, markerLine);
    }
  }

  private isColumn({ bytes, start, end }: Fields, k: number): boolean {
    return this.draft.variables.indexOfBytes(bytes, start[k], end[k]) >= 0;
  }

  private isColumnAndValue(fields: Fields): boolean {
    return fields.isNumber(2) && this.isColumn(fields, 1) && !(this.isColumn(fields, 2) && this.set.is(fields, 1));
  }

  /** Whether the fixed format finds a known column where splitting at white space found a new one. */
  private namesFixedColumn(fields: Fields): boolean {
    const { count } = fields;
    if (!fields.splitFixed()) return false;
    const found = fields.count < count && [1, 2].some((k) => k < fields.count && this.isColumn(fields, k));
    if (fields.count !== count) fields.split(fields.lineStart);
    return found;
  }

  private addColumn({ bytes, start, end }: Fields, k: number): number {
    const { draft } = this;
    const column = draft.variable(bytes, start[k], end[k]);
    draft.warn("only in bounds", `column ${draft.variableName(column)} is not in COLUMNS; it is added with no entries`);
    return column;
  }

  private apply(type: BoundType, column: number, value: number): void {
    if (column >= this.given.length) this.given = grown(this.given, column + 1);
    const { draft, given } = this;
    const { lower, upper, isInteger } = draft.builder;
    const before = given[column];
    let replaced = false;
    if (type.lower !== undefined) {
      const bound = type.lower === "value" ? asBound(value) : type.lower;
      replaced = (before & LOWER_GIVEN) !== 0 && lower[column] !== bound;
      lower[column] = bound;
      given[column] |= LOWER_GIVEN;
    }
    if (type.upper !== undefined) {
      const bound = type.upper === "value" ? asBound(value) : type.upper;
      replaced ||= (before & UPPER_GIVEN) !== 0 && upper[column] !== bound;
      upper[column] = bound;
      given[column] |= UPPER_GIVEN;
      if (bound < 0 && !(given[column] & LOWER_GIVEN)) this.negativeUppers.set(column, draft.line);
    }
    if (type.integer) isInteger[column] = 1;
    if (type.semi) draft.builder.logic.semis.add(column);
    if (type.semi && value === 0) {
      const name = draft.variableName(column);
      draft.warn("zero semi", `the upper bound of the semi-continuous ${name} is 0; for none, write 1e30`);
    }
    draft.checkLimits(lower[column], upper[column]);
    if (replaced && draft.isNew("restated bound")) {
      draft.warn("restated bound", `this bound on ${draft.variableName(column)} replaces an earlier one`);
    }
  }
}
