// The SOS section: `name: S1:: x:1 y:2`, over any number of lines, with or without the name.
import { decodeBytes } from "../../model/encoding.js";
import type { Draft } from "../draft.js";
import { quoted } from "../text.js";
import type { Relation, StatementReader } from "./statements.js";

export class OrderedSets implements StatementReader {
  /** What stood before the last colon. Only the next token tells whether it names a set or a member. */
  private pending: Uint8Array | undefined;
  private negative = false;

  constructor(private readonly draft: Draft) {}

  label(bytes: Uint8Array, start: number, end: number): void {
    this.close();
    this.pending = bytes.slice(start, end);
  }

  startSet(type: 1 | 2): void {
    const { pending } = this;
    this.draft.logic.startSet(type, pending && decodeBytes(pending, 0, pending.length));
    this.pending = undefined;
  }

  name(bytes: Uint8Array, start: number, end: number): void {
    this.unexpected(quoted(decodeBytes(bytes, start, end)));
  }

  number(value: number): void {
    const { draft } = this;
    const name = this.pending ?? this.unexpected(`the number ${value}`);
    const known = draft.builder.variableCount;
    const j = draft.variable(name, 0, name.length);
    if (j === known) draft.warnOfUnused(j);
    draft.logic.addMember(j, this.negative ? -value : value);
    this.pending = undefined;
    this.negative = false;
  }

  sign(negative: boolean): void {
    if (!this.pending) this.unexpected(negative ? "-" : "+");
    this.negative = this.negative !== negative;
  }

  relation(relation: Relation): void {
    this.unexpected(relation);
  }

  needsName(): boolean {
    return false;
  }

  hasCoefficient(): boolean {
    return false;
  }

  openSum(): undefined {
    return undefined;
  }

  close(): void {
    const { draft, pending } = this;
    if (!pending) return;
    const name = quoted(decodeBytes(pending, 0, pending.length));
    draft.fail(`${name} is followed by neither a weight nor a set's type, S1:: or S2::`, draft.contentLine);
  }

  private unexpected(token: string): never {
    this.draft.fail(`${token} does not fit here: expected a set such as "name: S1:: x:1 y:2"`);
  }
}
