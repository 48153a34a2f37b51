// The terms of the user's rows, in a shape that is cheap to append to, to edit and to copy.
import { grown } from "../../model/grow.js";
import type { SparseMatrix } from "../../model/problem.js";
import { type Form, merged } from "./form.js";

export class RowTerms {
  /** The rows of a model that was read, which are shared with it. */
  readonly #base: SparseMatrix | undefined;
  readonly #baseCount: number;
  #added = { start: new Int32Array(16), index: new Int32Array(16), value: new Float64Array(16) };
  #addedCount = 0;
  #edited = new Map<number, Map<number, number>>();

  constructor(base?: SparseMatrix) {
    this.#base = base;
    this.#baseCount = base ? base.start.length - 1 : 0;
  }

  append({ keys, factors }: Form): void {
    const added = this.#added;
    const from = added.start[this.#addedCount++];
    const to = from + keys.length;
    if (this.#addedCount === added.start.length) added.start = grown(added.start, this.#addedCount + 1);
    if (to > added.index.length) [added.index, added.value] = [grown(added.index, to), grown(added.value, to)];
    const { start, index, value } = added;
    for (let k = 0; k < keys.length; k++) {
      index[from + k] = keys[k];
      value[from + k] = factors[k];
    }
    start[this.#addedCount] = to;
  }

  /** A key may come more than once. */
  forEach(row: number, visit: (factor: number, key: number) => void): void {
    const edited = this.#edited.get(row);
    if (edited) {
      edited.forEach(visit);
      return;
    }
    const isBase = row < this.#baseCount;
    const { start, index, value } = isBase ? (this.#base as SparseMatrix) : this.#added;
    const line = isBase ? row : row - this.#baseCount;
    for (let k = start[line], end = start[line + 1]; k < end; k++) visit(value[k], index[k]);
  }

  formOf(row: number): Form {
    const keys: number[] = [];
    const factors: number[] = [];
    this.forEach(row, (factor, key) => {
      keys.push(key);
      factors.push(factor);
    });
    return merged({ keys, factors, constant: 0 });
  }

  get(row: number, key: number): number {
    return this.#editable(row).get(key) ?? 0;
  }

  set(row: number, key: number, factor: number): void {
    if (factor === 0) this.#editable(row).delete(key);
    else this.#editable(row).set(key, factor);
  }

  clear(row: number): void {
    this.#edited.set(row, new Map());
  }

  copy(): RowTerms {
    const copy = new RowTerms(this.#base);
    const { start, index, value } = this.#added;
    copy.#added = { start: start.slice(), index: index.slice(), value: value.slice() };
    copy.#addedCount = this.#addedCount;
    for (const [row, terms] of this.#edited) copy.#edited.set(row, new Map(terms));
    return copy;
  }

  #editable(row: number): Map<number, number> {
    let terms = this.#edited.get(row);
    if (!terms) {
      const { keys, factors } = this.formOf(row);
      terms = new Map(keys.map((key, k) => [key, factors[k]]));
      this.#edited.set(row, terms);
    }
    return terms;
  }
}
