import type { Int } from "../model/int.js";
import { IndexSet } from "./index-set.js";

/** An earlier point of the search. Bringing it up to date costs only the variables that moved since. */
export class SavedPoint {
  readonly values: Float64Array;
  /** Holds every variable whose current value may differ from `values`. */
  readonly moved: IndexSet;

  constructor(variableCount: Int) {
    this.values = new Float64Array(variableCount);
    this.moved = new IndexSet(variableCount);
  }

  markAllMoved(): void {
    for (let j = 0; j < this.values.length; j++) this.moved.add(j);
  }

  catchUp(current: Float64Array): void {
    const { members, size } = this.moved;
    for (let k = 0; k < size; k++) this.values[members[k]] = current[members[k]];
    this.moved.clear();
  }
}
