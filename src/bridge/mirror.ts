// Keeps Python's copy of the search's arrays up to date by sending only the entries that changed.
import type { SharedContext } from "../index.js";

/** Fills `into` with an array's present values and returns its length. */
type Reader = (shared: SharedContext, into: Float64Array) => number;

function per(count: "variableCount" | "rowCount", read: (shared: SharedContext, index: number) => number): Reader {
  return (shared, into) => {
    const length = shared.model[count];
    for (let k = 0; k < length; k++) into[k] = read(shared, k);
    return length;
  };
}

function list(read: (shared: SharedContext) => readonly number[]): Reader {
  return (shared, into) => {
    const values = read(shared);
    into.set(values);
    return values.length;
  };
}

const SCALAR_COUNT = 5;

const READERS = {
  scalars: list((s) => [s.step, s.lastImprovementStep, +s.hasSolution, s.bestObjective, +s.isBreakthrough]),
  value: per("variableCount", (shared, j) => shared.value(j)),
  bestValue: per("variableCount", (shared, j) => shared.bestValue(j)),
  cost: per("variableCount", (shared, j) => shared.model.cost(j)),
  lastIncreaseStep: per("variableCount", (shared, j) => shared.lastIncreaseStep(j)),
  lastDecreaseStep: per("variableCount", (shared, j) => shared.lastDecreaseStep(j)),
  allowIncreaseStep: per("variableCount", (shared, j) => shared.allowIncreaseStep(j)),
  allowDecreaseStep: per("variableCount", (shared, j) => shared.allowDecreaseStep(j)),
  activity: per("rowCount", (shared, i) => shared.activity(i)),
  rhs: per("rowCount", (shared, i) => shared.rhs(i)),
  isEquality: per("rowCount", (shared, i) => +shared.model.isEquality(i)),
  weight: per("rowCount", (shared, i) => shared.weight(i)),
  violatedPosition: per("rowCount", (shared, i) => shared.violatedPosition(i)),
  violatedRows: list((shared) => shared.violatedRows()),
  satisfiedRows: list((shared) => shared.satisfiedRows()),
  objectiveVariables: list((shared) => shared.model.objectiveVariables),
  binaryVariables: list((shared) => shared.model.binaryVariables),
  nonFixedVariables: list((shared) => shared.model.nonFixedVariables),
};

export type Field = keyof typeof READERS;

/** Sent once, and never compared again. */
const CONSTANT: readonly Field[] = ["cost", "isEquality", "objectiveVariables", "binaryVariables", "nonFixedVariables"];

export interface Patches {
  readonly fields: (readonly [name: Field, length: number])[];
  /** Two a field: the indices that changed and their values, or no indices and every value. */
  readonly arrays: ArrayLike<number>[];
}

export class Mirror {
  /** What Python holds. */
  private readonly copies = new Map<Field, Float64Array>();
  private readonly scratch: Float64Array;

  constructor(private readonly shared: SharedContext) {
    this.scratch = new Float64Array(Math.max(shared.model.variableCount, shared.model.rowCount, SCALAR_COUNT));
  }

  patches(names: readonly Field[]): Patches {
    const patches: Patches = { fields: [], arrays: [] };
    for (const name of names) this.addPatch(name, patches);
    return patches;
  }

  /** Python wrote this entry of its own copy, and the search may have rounded or refused the value. */
  distrust(name: "value" | "weight", index: number): void {
    const copy = this.copies.get(name);
    if (copy) copy[index] = Number.NaN;
  }

  private addPatch(name: Field, { fields, arrays }: Patches): void {
    const copy = this.copies.get(name) ?? new Float64Array(0);
    if (copy.length > 0 && CONSTANT.includes(name)) {
      fields.push([name, copy.length]);
      arrays.push([], []);
      return;
    }
    const present = this.scratch.subarray(0, READERS[name](this.shared, this.scratch));
    const changed: number[] = [];
    for (let k = 0; k < present.length; k++) {
      if (k >= copy.length || !Object.is(copy[k], present[k])) changed.push(k);
    }
    const updated = copy.length === present.length ? copy : new Float64Array(present.length);
    updated.set(present);
    this.copies.set(name, updated);
    fields.push([name, present.length]);
    if (2 * changed.length >= present.length) arrays.push([], updated);
    else
      arrays.push(
        changed,
        Array.from(changed, (k) => present[k]),
      );
  }
}
