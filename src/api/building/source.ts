// What stands behind a Model, its variables and its rows: the editable form and the built one, each made when needed.
import { ModelError } from "../../model/errors.js";
import type { Names } from "../../model/frozen-model.js";
import { notFinite, show } from "../arguments.js";
import type { BuiltModel } from "../built-model.js";
import { flatten, type Leaf, type Linear, toExpression } from "../expression.js";
import { build } from "./build.js";
import { Editable } from "./editable.js";
import type { Form } from "./form.js";

export type Entity = "variable" | "constraint" | "rule";

/** A model that this one is a copy of, and how much it had then. The id does not keep that model alive. */
interface Ancestor extends Readonly<Record<Entity, number>> {
  readonly id: symbol;
  readonly parent: Ancestor | undefined;
}

export class Source {
  readonly #id = Symbol();
  #parent: Ancestor | undefined;
  #editable: Editable | undefined;
  #built: BuiltModel | undefined;

  constructor(start: Editable | BuiltModel) {
    if (start instanceof Editable) this.#editable = start;
    else this.#built = start;
  }

  read(): Editable {
    this.#editable ??= Editable.of(this.built());
    return this.#editable;
  }

  /** For a change that has passed its checks. */
  edit(): Editable {
    const editable = this.read();
    this.#built = undefined;
    return editable;
  }

  built(): BuiltModel {
    this.#built ??= build(this.read());
    return this.#built;
  }

  copy(): Source {
    const copy = new Source(this.read().copy());
    const counts = { variable: this.variableCount, constraint: this.rowCount, rule: this.read().statements.length };
    copy.#parent = { id: this.#id, parent: this.#parent, ...counts };
    copy.#built = this.#built;
    return copy;
  }

  get variableCount(): number {
    return this.#editable?.draft.builder.variableCount ?? this.built().ownVariableCount;
  }

  get leafCount(): number {
    return this.variableCount + (this.#editable?.statements.length ?? 0);
  }

  get rowCount(): number {
    return this.#editable?.draft.builder.rowCount ?? this.built().ownRowCount;
  }

  get removedRows(): ReadonlySet<number> {
    return (this.#editable ?? this.built()).removedRows;
  }

  get variableNames(): Names {
    return (this.#editable?.draft ?? this.built()).variableNames;
  }

  get rowNames(): Names {
    return (this.#editable?.draft ?? this.built()).rowNames;
  }

  /** Throws unless the part is this model's, or was there when this model was copied from its own. */
  checkOwns(entity: Entity, part: { readonly owner: unknown; readonly name: string }, index: number): void {
    if (part.owner === this) return;
    const id = part.owner instanceof Source ? part.owner.#id : undefined;
    let ancestor = this.#parent;
    while (ancestor && ancestor.id !== id) ancestor = ancestor.parent;
    if (ancestor && index < ancestor[entity]) return;
    const cause = ancestor ? "was added after this model was copied" : "belongs to another model";
    throw new ModelError(`${entity === "rule" ? "helper" : entity} ${show(part.name)} ${cause}`);
  }

  keyOf(leaf: Leaf): number {
    const { key } = leaf;
    if (leaf.owner !== this) this.checkOwns(key < 0 ? "rule" : "variable", leaf, key < 0 ? ~key : key);
    return key;
  }

  /** With repeats. */
  formOf(linear: Linear): Form {
    const { leaves, factors, constant } = flatten(toExpression(linear));
    const keys = leaves.map((leaf, k) => {
      if (!Number.isFinite(factors[k])) throw notFinite(`the factor of ${show(leaf.name)}`, factors[k]);
      return this.keyOf(leaf);
    });
    if (!Number.isFinite(constant)) throw notFinite("the constant", constant);
    return { keys, factors, constant };
  }
}
