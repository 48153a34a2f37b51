// Which section of an LP file is being read, and whether a keyword at the start of a line opens the next one.
import type { Draft } from "../draft.js";
import { quoted } from "../text.js";
import { Constraints } from "./constraints.js";
import { Domains } from "./domains.js";
import type { Keyword, Section } from "./keywords.js";
import { Objective } from "./objective.js";
import { OrderedSets } from "./ordered-sets.js";
import type { StatementReader } from "./statements.js";

const isObjective = (section: Section | undefined): boolean => section === "minimize" || section === "maximize";

export class Sections {
  current: Section | undefined;
  /** Undefined where no statement may stand. */
  reader: StatementReader | undefined;
  private header = { text: "", line: 0, indent: 0 };
  private readonly constraints: Constraints;
  private readonly domains: Domains;
  private readonly sets: OrderedSets;

  constructor(private readonly draft: Draft) {
    this.constraints = new Constraints(draft);
    this.domains = new Domains(draft);
    this.sets = new OrderedSets(draft);
  }

  /** False when the keyword is a variable here. */
  isHeader({ section, text, isWord, rest }: Keyword, indent: number): boolean {
    const { draft, current } = this;
    const isVariable = draft.variables.indexOf(text.split(/[\s-]/)[0]) >= 0;
    if (!isWord) return !(isVariable && this.inList() && indent > this.header.indent);
    if (/^[<>=]/.test(rest) || (current === "bounds" && /^free\b/i.test(rest))) return false;
    const isIndented = indent > this.header.indent;
    if (this.reader?.needsName()) return !isVariable && !isIndented && rest === "";
    const opensRows = section === "constraints" && isObjective(current);
    if (rest !== "") {
      if (isVariable || isObjective(section)) return false;
      // Only a row or a bound can start with a sign, and only on a header's line if that header is due.
      return !/^[+-]/.test(rest) || (!isIndented && (opensRows || section === "bounds"));
    }
    if (!isVariable) return !(isIndented && isObjective(current) && isObjective(section));
    if (isObjective(section) || (isIndented && !opensRows)) return false;
    if (this.inList() && section !== "end") {
      draft.warn("keyword", `${quoted(text)} is also a variable, but starts a section here; indent it to list it`);
    }
    return true;
  }

  open({ section, text, rest }: Keyword, indent: number): void {
    const { draft } = this;
    if (this.current === undefined && !isObjective(section)) this.rejectText(text);
    if (this.current !== undefined && isObjective(section)) draft.refuse("several objectives");
    if (isObjective(section) && /^multi-objectives?\b/i.test(rest)) draft.refuse("several objectives");
    this.reader?.close();
    this.current = section;
    this.header = { text, line: draft.line, indent };
    if (section === "minimize" || section === "maximize") {
      draft.maximize = section === "maximize";
      this.reader = new Objective(draft);
    } else if (section === "constraints") this.reader = this.constraints;
    else if (section === "sos") this.reader = this.sets;
    else if (section === "end" || section === "unsupported") this.reader = undefined;
    else {
      this.domains.section = section;
      this.reader = this.domains;
    }
  }

  /** Takes `->`. */
  readArrow(): void {
    if (this.reader !== this.constraints) this.draft.fail("an indicator (->) belongs among the rows, after Subject To");
    this.constraints.arrow();
  }

  /** Takes `S1::` or `S2::`. */
  readSetType(type: 1 | 2): void {
    if (this.reader !== this.sets)
      this.draft.fail(`a special ordered set (S${type}::) belongs in a section headed SOS`);
    this.sets.startSet(type);
  }

  /** Whether `inf` here is the number, and not a variable of that name. */
  readsNumber(isVariable: boolean): boolean {
    if (this.current === "bounds") return !this.domains.needsName();
    if (this.reader === this.constraints && this.constraints.needsValue()) return true;
    return !isVariable && !this.inList() && !this.reader?.hasCoefficient();
  }

  /** Deals with text where there is no reader. It is harmless only after End. */
  rejectText(text: string): void {
    const { draft, header } = this;
    if (this.current === "end") draft.warn("after end", "the text after End is ignored");
    else if (this.current === "unsupported") draft.refuse(`${quoted(header.text)} sections`, header.line);
    else draft.fail(`this is not an LP or MPS model: expected Minimize, Maximize, NAME or ROWS, not ${quoted(text)}`);
  }

  finish(): void {
    const { draft } = this;
    if (this.current === undefined) draft.fail("the file holds only comments, and no model", 1);
    this.reader?.close();
    this.constraints.nameRows();
    this.domains.finish();
    if (this.current !== "end") draft.warn("no end", "there is no End, so the file may be cut off", draft.contentLine);
  }

  private inList(): boolean {
    return this.reader === this.domains && this.current !== "bounds";
  }
}
