import type { Names } from "../model/frozen-model.js";
import type { Problem } from "../model/problem.js";
import { type NameKind, nameNotes } from "./notes.js";
import { unusedName } from "./text.js";

/** CBC's LP reader takes no longer name. */
const LONGEST_NAME = 99;

/** The names of the variables, the rows or the sets as a file spells them. One that is not safe is replaced, with a note. */
export class WrittenNames {
  readonly names: string[] = [];
  readonly notes: string[] = [];
  private readonly invented = new Set<string>();

  constructor(
    kind: NameKind,
    private readonly real: Names,
    count: number,
    isSafe: (name: string) => boolean,
  ) {
    for (let index = 0; index < count; index++) {
      const name = real.nameAt(index);
      if (name.length <= LONGEST_NAME && isSafe(name)) {
        this.names.push(name);
        continue;
      }
      const plain = name.slice(0, 60).replace(/\W/g, "_");
      const base = isSafe(plain) ? plain : `_${plain}`;
      // A model that we wrote and read back still answers to the substitute, which it may keep.
      const isOwn = real.indexOf(base) === index && !this.invented.has(base);
      const written = isOwn ? base : this.invent(this.isTaken(base) ? `${base}_${index}` : base);
      this.names.push(written);
      for (const note of nameNotes(kind, written, name)) this.notes.push(note);
    }
  }

  /** A name that nothing else has, for something that only the file needs. */
  invent(wanted: string): string {
    const name = unusedName(wanted, (candidate) => this.isTaken(candidate));
    this.invented.add(name);
    return name;
  }

  private isTaken(name: string): boolean {
    return this.invented.has(name) || this.real.indexOf(name) >= 0;
  }
}

export function writtenSetNames({ logic }: Problem, isSafe: (name: string) => boolean): WrittenNames {
  const names = logic?.sets.name ?? [];
  const indices = new Map(names.map((name, set) => [name, set]));
  const real = { nameAt: (set: number) => names[set], indexOf: (name: string) => indices.get(name) ?? -1 };
  return new WrittenNames("set", real, names.length, isSafe);
}

/** The model's name on one line of plain characters. */
export function writtenTitle(name: string): string {
  return name
    .slice(0, LONGEST_NAME)
    .replace(/[^ -~]|[\\$]/g, "_")
    .trim();
}
