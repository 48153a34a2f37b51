// Free and fixed MPS, line by line. A line is split at white space; only when that does not give a valid record is
// it read again by the fixed columns, where names may hold spaces. So neither format has to be guessed in advance.
import { decodeBytes } from "../../model/encoding.js";
import { afterLineEnd, findLineEnd, STAR } from "../ascii.js";
import type { Draft, FormatParser } from "../draft.js";
import { quoted } from "../text.js";
import { Bounds } from "./bounds.js";
import { Columns } from "./columns.js";
import { Fields, type RecordReader } from "./fields.js";
import { Indicators, OrderedSets } from "./logic.js";
import { Rows } from "./rows.js";

const QUADRATIC = "quadratic terms";
const UNSUPPORTED = new Map([
  ["QUADOBJ", QUADRATIC],
  ["QMATRIX", QUADRATIC],
  ["QSECTION", QUADRATIC],
  ["QCMATRIX", QUADRATIC],
  ["CSECTION", "cones"],
  ["REFROW", "weights of ordered sets from a row"],
  ["GENCONS", "general constraints"],
  ["PWLOBJ", "piecewise-linear objectives"],
  ["PWLCON", "piecewise-linear constraints"],
  ["SCENARIOS", "scenarios"],
]);
const ROW_SECTIONS = ["ROWS", "LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"];
/** These may have their value on the header's line. */
const VALUE_SECTIONS = ["NAME", "OBJSENSE", "OBJSENS", "OBJNAME"];
const LOGIC_SECTIONS = ["SOS", "SETS", "INDICATORS"];
const OTHER_SECTIONS = ["COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"];
const SECTIONS = new Set([...VALUE_SECTIONS, ...ROW_SECTIONS, ...LOGIC_SECTIONS, ...OTHER_SECTIONS]);

export class MpsParser implements FormatParser {
  private readonly fields: Fields;
  private readonly rows: Rows;
  private readonly rhs: RecordReader;
  private readonly ranges: RecordReader;
  private readonly bounds: Bounds;
  private columns: Columns | undefined;
  private section = "";
  private sectionLine = 0;
  /** Undefined in a section that has no records of its own. */
  private records: RecordReader | undefined;
  private ended = false;
  private senseGiven = false;
  private maximizeCommentLine = 0;

  constructor(private readonly draft: Draft) {
    this.fields = new Fields(draft);
    this.rows = new Rows(draft);
    this.rhs = this.rows.sides("RHS");
    this.ranges = this.rows.sides("RANGES");
    this.bounds = new Bounds(draft);
  }

  parse(bytes: Uint8Array, start: number, end: number): void {
    this.fields.bytes = bytes;
    for (let at = start; at < end; this.draft.line++) {
      if (this.columns && this.records === this.columns) at = this.columns.readPlainLines(bytes, at, end);
      if (at === end) return;
      at = afterLineEnd(bytes, this.readLine(bytes, at, end), end);
    }
  }

  finish(): void {
    const { draft } = this;
    if (!this.ended) draft.fail("the file ends without ENDATA, so it may be cut off", draft.contentLine || 1);
    this.bounds.finish(this.columns?.firstMarkerLine ?? 0);
    if (this.senseGiven || this.maximizeCommentLine === 0) return;
    draft.maximize = true;
    draft.warn("sense", "maximising, as this comment says; most solvers ignore it", this.maximizeCommentLine);
  }

  /** Returns the position of the line break. */
  private readLine(bytes: Uint8Array, start: number, end: number): number {
    if (bytes[start] === STAR) return this.readComment(bytes, start, end);
    const { fields, records } = this;
    const lineEnd = fields.split(start);
    if (fields.count === 0) return lineEnd;
    const mayBeHeader = fields.count === 1 || fields.start[0] === start;
    if (records === undefined || mayBeHeader) {
      if (bytes[fields.start[0]] === STAR) return this.readComment(bytes, fields.start[0], end);
      this.readOddLine();
    } else {
      const fault = records.read(fields);
      if (fault !== undefined) this.recover(records, fault);
    }
    if (!this.ended) this.draft.contentLine = this.draft.line;
    return lineEnd;
  }

  private readComment(bytes: Uint8Array, start: number, end: number): number {
    const lineEnd = findLineEnd(bytes, start, end);
    if (this.records === undefined) {
      const comment = decodeBytes(bytes, start + 1, Math.min(lineEnd, start + 1024));
      if (/^\s*SENSE\s*:\s*max/i.test(comment)) this.maximizeCommentLine = this.draft.line;
      this.draft.notes.read(comment);
    }
    return lineEnd;
  }

  private recover(records: RecordReader, fault: string): void {
    const { fields } = this;
    if (fields.bytes[fields.start[0]] === STAR) return;
    const word = fields.text(0).toUpperCase();
    const freeCount = fields.count;
    const fixedFault = fields.splitFixed() && fields.count > 0 ? records.read(fields) : fault;
    if (fixedFault === undefined) return;
    const spaced = fields.count < freeCount && fields.count > 2;
    fields.split(fields.lineStart);
    if (UNSUPPORTED.has(word) || (fields.count === 2 && VALUE_SECTIONS.includes(word))) this.startSection(word);
    else if (fields.rest(0).includes("\u00a0")) this.draft.fail("the line holds non-breaking spaces; retype them");
    else this.draft.fail(spaced ? fixedFault : fault);
  }

  /** A header, a section's single value, or a record that is not indented. */
  private readOddLine(): void {
    const { fields, records, draft, section } = this;
    const word = fields.text(0).toUpperCase();
    const indented = fields.start[0] > fields.lineStart;
    const isValue = indented && section === "OBJNAME" && draft.contentLine === this.sectionLine;
    if (!isValue && this.isHeader(word)) this.startSection(word);
    else if (this.ended) draft.warn("after end", "the text after ENDATA is ignored");
    else if (UNSUPPORTED.has(section)) draft.refuse(`${UNSUPPORTED.get(section)} (${section})`, this.sectionLine);
    else if (records && (indented || fields.count > 1)) {
      const fault = records.read(fields);
      if (fault !== undefined) this.recover(records, fault);
    } else if (VALUE_SECTIONS.includes(section) && draft.contentLine === this.sectionLine) this.readValue(0);
    else if (section === "") draft.fail(`this is not an MPS file: expected NAME or ROWS, not ${fields.quoted(0)}`);
    else draft.fail(`${fields.quoted(0)} is not an MPS section`);
  }

  private isHeader(word: string): boolean {
    const { fields } = this;
    if (!SECTIONS.has(word) && !UNSUPPORTED.has(word)) return false;
    fields.dropComment(1);
    if (fields.count === 1 || this.records === undefined) return true;
    // An unindented record may open with a set or a column that is called RHS, but it has more fields.
    return fields.count === 2 && !fields.isNumber(1);
  }

  private startSection(section: string): void {
    const { draft, fields } = this;
    this.section = section;
    this.sectionLine = draft.line;
    this.records = undefined;
    if (this.ended) {
      // Some writers put the quadratic terms after a first ENDATA.
      if (UNSUPPORTED.has(section)) draft.refuse(`${UNSUPPORTED.get(section)} (${section})`);
      if (LOGIC_SECTIONS.includes(section)) draft.fail(`${section} must come before ENDATA`);
      if (section !== "ENDATA") draft.warn("after end", "the text after ENDATA is ignored");
    } else if (section === "ENDATA") this.ended = true;
    else if (section === "RHS") this.records = this.rhs;
    else if (section === "RANGES") this.records = this.ranges;
    else if (section === "BOUNDS") this.records = this.bounds;
    else if (section === "INDICATORS") this.records = new Indicators(draft, this.rows);
    else if (LOGIC_SECTIONS.includes(section)) this.records = new OrderedSets(draft);
    else if (section === "COLUMNS") {
      this.rows.settleObjective();
      this.columns ??= new Columns(draft, this.rows);
      this.records = this.columns;
    } else if (this.columns && (ROW_SECTIONS.includes(section) || section === "OBJNAME")) {
      draft.fail(`${section} must come before COLUMNS`);
    } else if (ROW_SECTIONS.includes(section)) this.records = this.rows;
    else if (VALUE_SECTIONS.includes(section) && fields.count > 1) this.readValue(1);
  }

  private readValue(field: number): void {
    const { draft, fields, section } = this;
    const value = fields.rest(field);
    this.sectionLine = -1;
    if (section === "NAME") {
      if (field === 0 && fields.start[0] === fields.lineStart) draft.fail(`${fields.quoted(0)} is not an MPS section`);
      draft.name = value.replace(/(^|\s)FREE$/, "").trim();
    } else if (section === "OBJNAME") this.rows.chooseObjective(value);
    else {
      const sense = /^(max|min)(imi[sz]e|imum)?(\s+[$*].*)?$/i.exec(value);
      if (!sense) this.draft.fail(`OBJSENSE must be MAX or MIN, not ${quoted(value)}`);
      draft.maximize = sense[1].toLowerCase() === "max";
      this.senseGiven = true;
    }
  }
}
