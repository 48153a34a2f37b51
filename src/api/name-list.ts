// Names by index. Spelling out generated names would be most of the cost of building a large model, and most solves
// never read them, so they enter the table only when a name is next needed.
import { ModelError } from "../model/errors.js";
import type { Names } from "../model/frozen-model.js";
import { NameTable } from "../model/name-table.js";
import { show } from "./arguments.js";
import { cellName, type LabelAxis, mapGrid } from "./grid.js";

/** A run of that many default names, a list in which undefined is a default name, or a grid. */
type Pending = number | (string | undefined)[] | { readonly name: string; readonly axes: readonly LabelAxis[] };

export class NameList implements Names {
  count = 0;
  /** The first names, where the list goes on from those of a model that was read. */
  private base: Names | undefined;
  private baseCount = 0;
  private table: NameTable | undefined;
  private pending: Pending[] = [];
  /** What names have before their first "(". A grid with a new stem can clash with nothing. */
  private stems = new Set<string>();
  /** Entries whose names may be given again, and those that took one: the table holds each name once. */
  private released = new Set<number>();
  private reusedNames = new Map<number, string>();
  private reusers = new Map<string, readonly number[]>();

  constructor(
    private readonly entity: "variable" | "constraint",
    private readonly defaultPrefix: string,
  ) {}

  /** For an empty list. */
  startFrom(base: Names, count: number): void {
    this.base = base;
    this.baseCount = this.count = count;
  }

  /** For an empty list. */
  copyFrom(other: NameList): void {
    const { table } = other;
    this.base = other.base;
    this.baseCount = other.baseCount;
    this.count = other.count;
    this.pending = [table ? Array.from({ length: table.count }, (_, k) => table.nameAt(k)) : [], ...other.pending];
    this.stems = new Set(other.stems);
    this.released = new Set(other.released);
    this.reusedNames = new Map(other.reusedNames);
    this.reusers = new Map(other.reusers);
  }

  nameAt(index: number): string {
    if (this.base && index < this.baseCount) return this.base.nameAt(index);
    return this.reusedNames.get(index) ?? this.completeTable().nameAt(index - this.baseCount);
  }

  /** The latest of the first `count` entries that has the name. */
  indexOf(name: string, count = this.count): number {
    const known = this.reusers.get(name)?.find((index) => index < count) ?? this.base?.indexOf(name) ?? -1;
    if (known >= 0) return known;
    const position = this.completeTable().indexOf(name);
    return position >= 0 && this.baseCount + position < count ? this.baseCount + position : -1;
  }

  /** The list as it is now, whatever is added later. */
  snapshot(): Names {
    const { count } = this;
    return { nameAt: (index) => this.nameAt(index), indexOf: (name) => this.indexOf(name, count) };
  }

  release(index: number): void {
    this.released.add(index);
  }

  /** An error about the entry that was about to be added. */
  fault(name: string | undefined, cause: string): ModelError {
    return new ModelError(`${this.placeOfNext(name)}: ${cause}`);
  }

  placeOfNext(name: string | undefined): string {
    return `${this.entity} ${show(name ?? this.defaultPrefix + this.count)}`;
  }

  checkNew(name: unknown): void {
    if (name === undefined) return;
    if (typeof name !== "string" || name === "") {
      throw new ModelError(`a ${this.entity}'s name must be a non-empty string, not ${show(name)}`);
    }
    const index = this.indexOf(name);
    if (index >= 0 && !this.released.has(index))
      throw new ModelError(`there is already a ${this.entity} ${show(name)}`);
  }

  checkNewGrid(name: string, axes: readonly LabelAxis[]): void {
    if (this.base || this.stems.has(stemOf(name))) mapGrid(axes, (keys) => this.checkNew(cellName(name, keys)));
  }

  add(name: string | undefined): void {
    this.count++;
    if (name !== undefined) {
      if (name.includes("(")) this.stems.add(stemOf(name));
      if (this.released.size > 0 && this.indexOf(name) >= 0) {
        this.reusedNames.set(this.count - 1, name);
        this.reusers.set(name, [this.count - 1, ...(this.reusers.get(name) ?? [])]);
      }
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

  addGrid(name: string, axes: readonly LabelAxis[], size: number): void {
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
    const position = table.count;
    const index = this.baseCount + position;
    let name = wanted ?? this.defaultPrefix + index;
    while ((this.base && this.base.indexOf(name) >= 0) || table.intern(name) !== position) name += `_${index}`;
  }
}

function stemOf(name: string): string {
  return name.split("(", 1)[0];
}
