// Maps whose keys are the user's own tuples and objects.
import { ModelError } from "../model/errors.js";
import { isRecord, show } from "./arguments.js";

/** Numbers keys in the order that they come. Tuples are equal by their parts, other objects by identity, and 1 is "1". */
export class KeyNumbers<Key> {
  readonly keys: Key[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #objects = new Map<unknown, number>();

  /** -1 for a key that was never added. */
  find(key: unknown): number {
    return this.#numbers.get(this.#spelling(key, false)) ?? -1;
  }

  add(key: Key): number {
    const spelling = this.#spelling(key, true);
    if (!this.#numbers.has(spelling)) this.#numbers.set(spelling, this.keys.push(key) - 1);
    return this.#numbers.get(spelling) as number;
  }

  #spelling(key: unknown, isAdding: boolean): string {
    if (Array.isArray(key)) return `[${key.map((part) => this.#spelling(part, isAdding))}]`;
    if (Object(key) !== key) return JSON.stringify(String(key));
    if (isAdding && !this.#objects.has(key)) this.#objects.set(key, this.#objects.size);
    return `#${this.#objects.get(key)}`;
  }
}

/** A key in a name: a tuple by its parts, and an object by its `name`, its `id`, or its `from` and `to`. */
export function labelOf(key: unknown): string | undefined {
  const partsOf = (parts: readonly unknown[]): string | undefined => {
    const labels = parts.map((part) => (part === undefined ? undefined : labelOf(part)));
    return labels.includes(undefined) ? undefined : labels.join(",");
  };
  if (Object(key) !== key) return String(key);
  if (Array.isArray(key)) return partsOf(key);
  if (!isRecord(key)) return undefined;
  const own = [key.name, key.id].find((label) => typeof label === "string" || typeof label === "number");
  if (own !== undefined) return String(own);
  return [key.from, key.to].includes(key) ? undefined : partsOf([key.from, key.to]);
}

export const showKey = (key: unknown): string => show(labelOf(key) ?? key);

/** A Map in which a tuple is found by its parts. */
export class Keyed<Key, Cell> extends Map<Key, Cell> {
  readonly #numbers: KeyNumbers<Key>;

  /** @internal */
  constructor(numbers: KeyNumbers<Key>, entries: Iterable<readonly [Key, Cell]>) {
    super();
    this.#numbers = numbers;
    for (const [key, cell] of entries) super.set(key, cell);
  }

  override get(key: Key): Cell | undefined {
    return super.get(this.#own(key));
  }

  override has(key: Key): boolean {
    return super.has(this.#own(key));
  }

  override set(key: Key, cell: Cell): this {
    return super.set(this.#numbers.keys[this.#numbers.add(key)], cell);
  }

  override delete(key: Key): boolean {
    return super.delete(this.#own(key));
  }

  /** Like `get`, but it throws for a key that is not there, and takes a tuple's parts as `at(from, to)`. */
  at(...key: [Key] | (Key extends readonly unknown[] ? Key : never)): Cell {
    const whole = (key.length === 1 && this.has(key[0] as Key) ? key[0] : key) as Key;
    if (this.has(whole)) return this.get(whole) as Cell;
    throw new ModelError(`there is no key ${showKey(whole)}`);
  }

  /** @internal */
  mapCells<Other>(convert: (cell: Cell) => Other): Keyed<Key, Other> {
    return new Keyed(
      this.#numbers,
      Array.from(this, ([key, cell]) => [key, convert(cell)] as const),
    );
  }

  #own(key: Key): Key {
    return super.has(key) ? key : this.#numbers.keys[this.#numbers.find(key)];
  }
}
