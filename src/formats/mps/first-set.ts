import { NameTable } from "../../model/name-table.js";
import type { Draft } from "../draft.js";
import { quoted } from "../text.js";
import type { Fields } from "./fields.js";

/** RHS, RANGES and BOUNDS may each hold several named sets, of which only the first is part of the model. */
export class FirstSet {
  private readonly first = new NameTable();

  constructor(
    private readonly draft: Draft,
    private readonly section: string,
  ) {}

  /** Whether field `k` names a first set that has been seen already. */
  is({ bytes, start, end }: Fields, k: number): boolean {
    const { first } = this;
    if (first.count === 0) return false;
    return first.matches(0, bytes, start[k], end[k]) || first.indexOfBytes(bytes, start[k], end[k]) === 0;
  }

  /** Whether a record of the set in field `k` counts; warns when it does not. */
  includes(fields: Fields, k: number): boolean {
    const { bytes, start, end } = fields;
    const { first, draft, section } = this;
    if (first.count === 0) first.internBytes(bytes, start[k], end[k]);
    if (this.is(fields, k)) return true;
    if (draft.isNew(section)) {
      draft.warn(
        section,
        `${section} set ${fields.quoted(k)} is ignored: only the first, ${quoted(first.nameAt(0))}, is used`,
      );
    }
    return false;
  }
}
