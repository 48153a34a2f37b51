// Names by index. Spelling out generated names would be most of the cost of building a large model, and most solves
// never read them, so they enter the table only when a name is next needed.
import { ModelError } from "../model/errors.js";
import type { Names } from "../model/frozen-model.js";
import { NameTable } from "../model/name-table.js";
import { show } from "./arguments.js";
import { type Axis, cellName, mapGrid } from "./grid.js";

/** A run of that many default names, a list in which undefined is a default name, or a grid. */
type Pending = number | (string | undefined)[] | { readonly name: string; readonly axes: readonly Axis[] };

export class NameList implements Names {
  count = 0;
  private table: NameTable | undefined;
  private pending: Pending[] = [];
  /** What names have before their first "(". A grid with a new stem can clash with nothing. */
  private readonly stems = new Set<string>();

  constructor(
    private readonly entity: "variable" | "constraint",
    private readonly defaultPrefix: string,
  ) {}

  nameAt(index: number): string {
    return this.completeTable().nameAt(index);
  }

  indexOf(name: string): number {
    return this.completeTable().indexOf(name);
  }

  /** The list as it is now, whatever is added later. */
  snapshot(): Names {
    const { count } = this;
    return {
      nameAt: (index) => this.nameAt(index),
      indexOf: (name) => {
        const index = this.indexOf(name);
        return index < count ? index : -1;
      },
    };
  }

  /** An error about the entry that was about to be added. */
  fault(name: string | undefined, cause: string): ModelError {
    return new ModelError(`${this.entity} ${show(name ?? this.defaultPrefix + this.count)}: ${cause}`);
  }

  checkNew(name: unknown): void {
    if (name === undefined) return;
    if (typeof name !== "string" || name === "") {
      throw new ModelError(`a ${this.entity}'s name must be a non-empty string, not ${show(name)}`);
    }
    if (this.indexOf(name) >= 0) throw new ModelError(`there is already a ${this.entity} ${show(name)}`);
  }

  checkNewGrid(name: string, axes: readonly Axis[]): void {
    if (this.stems.has(stemOf(name))) mapGrid(axes, (keys) => this.checkNew(cellName(name, keys)));
  }

  add(name: string | undefined): void {
    this.count++;
    if (name !== undefined) {
      if (name.includes("(")) this.stems.add(stemOf(name));
      this.append(this.completeTable(), name);
    } else if (typeof this.pending.at(-1) === "number") (this.pending[this.pending.length - 1] as number)++;
    else this.pending.push(1);
  }

  /** Takes the list over. A repeated name gets a suffix. */
  addAll(names: (string | undefined)[]): void {
    this.count += names.length;
    for (const name of names) if (name?.includes("(")) this.stems.add(stemOf(name));
    this.pending.push(names);
  }

  addGrid(name: string, axes: readonly Axis[], size: number): void {
    this.count += size;
    this.stems.add(stemOf(name));
    this.pending.push({ name, axes });
  }

  private completeTable(): NameTable {
    this.table ??= new NameTable();
    const { table } = this;
    if (this.pending.length === 0) return table;
    for (const entry of this.pending) {
      if (typeof entry === "number") for (let k = 0; k < entry; k++) this.append(table, undefined);
      else if (Array.isArray(entry)) for (const name of entry) this.append(table, name);
      else mapGrid(entry.axes, (keys) => this.append(table, cellName(entry.name, keys)));
    }
    this.pending = [];
    return table;
  }

  /** Generated names can clash, as `x(a,b,c)` from two pairs of labels does; the later one gets a suffix. */
  private append(table: NameTable, wanted: string | undefined): void {
    const index = table.count;
    let name = wanted ?? this.defaultPrefix + index;
    while (table.intern(name) !== index) name += `_${index}`;
  }
}

function stemOf(name: string): string {
  return name.split("(", 1)[0];
}
