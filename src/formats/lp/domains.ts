// The sections that describe single variables: Bounds, Generals, Binaries, Semi-Continuous and Semi-Integer.
import { decodeBytes } from "../../model/encoding.js";
import { grown } from "../../model/grow.js";
import { COMMA, spells } from "../ascii.js";
import type { Draft } from "../draft.js";
import { quoted } from "../text.js";
import { lpBound } from "./bound.js";
import { flipped, type Relation, type StatementReader } from "./statements.js";

export type DomainSection = "bounds" | "generals" | "binaries" | "semi" | "semiIntegers";

/** The last thing read of a bound such as `1 <= x <= 2`. After "bounded", `1 <= x`, it may end or go on. */
type Step = "none" | "left value" | "left relation" | "variable" | "bounded" | "right relation";

const LOWER_GIVEN = 1;
const BINARY = 2;

export class Domains implements StatementReader {
  section: DomainSection = "bounds";
  private step: Step = "none";
  private hasSign = false;
  private negative = false;
  private value = 0.5;
  private leftRelation: Relation | undefined;
  private rightRelation: Relation = "=";
  private variable = 0;
  private flags = new Uint8Array(16);
  private readonly negativeUppers = new Map<number, number>();

  constructor(private readonly draft: Draft) {}

  label(bytes: Uint8Array, start: number, end: number): void {
    this.unexpected(`the row name ${quoted(decodeBytes(bytes, start, end))}`);
  }

  name(bytes: Uint8Array, start: number, end: number): void {
    const { step, section } = this;
    if (section !== "bounds") this.declare(bytes, start, end);
    else if (step === "variable" && spells(bytes, start, end, "free")) {
      this.limit(">=", -Infinity);
      this.step = "none";
      // CBC writes a variable with only an upper bound as `x <= 5` and then `x Free`.
      if (this.draft.builder.upper[this.variable] < Infinity && this.draft.isNew("free")) {
        this.draft.warn("free", `${this.draft.variableName(this.variable)} is free below and keeps its upper bound`);
      }
    } else if (this.hasSign || (step !== "none" && step !== "bounded" && step !== "left relation")) {
      this.unexpected(quoted(decodeBytes(bytes, start, end)));
    } else {
      this.variable = this.find(bytes, start, end);
      if (step !== "left relation") this.leftRelation = undefined;
      if (this.leftRelation) this.limit(flipped(this.leftRelation), this.value);
      this.step = this.leftRelation ? "bounded" : "variable";
    }
  }

  number(value: number): void {
    if (!this.takesValue()) this.unexpected(`the number ${value}`);
    this.value = lpBound(this.draft, this.negative ? -value : value);
    this.hasSign = this.negative = false;
    if (this.step === "right relation") {
      this.limit(this.rightRelation, this.value);
      this.step = "none";
    } else this.step = "left value";
  }

  sign(negative: boolean): void {
    if (!this.takesValue()) this.unexpected(negative ? "-" : "+");
    this.hasSign = true;
    this.negative = this.negative !== negative;
  }

  relation(relation: Relation): void {
    const { step } = this;
    const continues = step === "bounded" && relation === this.leftRelation && relation !== "=";
    if (this.hasSign) this.unexpected(relation);
    if (step === "left value") {
      this.leftRelation = relation;
      this.step = "left relation";
    } else if (step === "variable" || continues) {
      this.rightRelation = relation;
      this.step = "right relation";
    } else this.unexpected(relation);
  }

  needsName(): boolean {
    return this.step === "left relation";
  }

  hasCoefficient(): boolean {
    return false;
  }

  openSum(): undefined {
    return undefined;
  }

  close(): void {
    if (this.hasSign || (this.step !== "none" && this.step !== "bounded")) {
      this.draft.fail("the bound is not complete", this.draft.contentLine);
    }
    this.step = "none";
  }

  /** Binaries are narrowed last, so the order of the sections does not matter. */
  finish(): void {
    const { draft, flags } = this;
    const { lower, upper, variableCount } = draft.builder;
    for (let j = 0; j < Math.min(variableCount, flags.length); j++) {
      if (!(flags[j] & BINARY)) continue;
      lower[j] = Math.max(lower[j], 0);
      upper[j] = Math.min(upper[j], 1);
    }
    for (const [j, line] of this.negativeUppers) {
      if (flags[j] & LOWER_GIVEN || upper[j] >= 0) continue;
      const message = `${draft.variableName(j)} has a negative upper bound and its lower bound stays 0, so they cross`;
      draft.warn("negative upper", message, line);
    }
  }

  private takesValue(): boolean {
    const { step } = this;
    return this.section === "bounds" && (step === "none" || step === "bounded" || step === "right relation");
  }

  private unexpected(token: string): never {
    const expected = this.section === "bounds" ? 'a bound such as "0 <= x <= 5" or "x free"' : "a list of variables";
    this.draft.fail(`${token} does not fit here: expected ${expected}`);
  }

  private declare(bytes: Uint8Array, start: number, end: number): void {
    const { draft, section } = this;
    const j = this.find(bytes, start, end);
    const { isInteger, lower, upper, logic } = draft.builder;
    if (section === "semi" || section === "semiIntegers") logic.semis.add(j);
    if (section !== "semi") isInteger[j] = 1;
    if (section !== "binaries") return;
    this.flags[j] |= BINARY;
    if ((lower[j] > 0 || upper[j] < 1) && draft.isNew("bounded binary")) {
      draft.warn("bounded binary", `the binary ${draft.variableName(j)} keeps its tighter bounds`);
    }
  }

  private find(bytes: Uint8Array, start: number, end: number): number {
    const { draft } = this;
    const known = draft.builder.variableCount;
    const j = draft.variable(bytes, start, end);
    if (j === known && bytes[end - 1] === COMMA) draft.fail("only white space separates names, not commas");
    if (j === known) draft.warnOfUnused(j);
    if (j >= this.flags.length) this.flags = grown(this.flags, j + 1);
    return j;
  }

  private limit(relation: Relation, value: number): void {
    const { draft, variable } = this;
    const { lower, upper } = draft.builder;
    if (relation !== "<=") {
      lower[variable] = value;
      this.flags[variable] |= LOWER_GIVEN;
    }
    if (relation !== ">=") upper[variable] = value;
    if (value < 0 && !(this.flags[variable] & LOWER_GIVEN)) this.negativeUppers.set(variable, draft.line);
    draft.checkLimits(lower[variable], upper[variable]);
  }
}
