import { grown } from "../../model/grow.js";
import type { Random } from "../random.js";

/** The moves on offer in one neighbourhood. Each names the value that it ends at, so a bound is met exactly. */
export class Candidates {
  variables: Int32Array;
  targets: Float64Array;
  count = 0;
  /** The move that scoring picked. */
  chosenVariable = -1;
  chosenTarget = 0;

  /** Only a custom neighbour can outgrow `capacity`. Room that is never written to takes no memory. */
  constructor(capacity: number) {
    this.variables = new Int32Array(capacity);
    this.targets = new Float64Array(capacity);
  }

  add(j: number, target: number): void {
    if (this.count === this.variables.length) {
      this.variables = grown(this.variables, this.count + 1);
      this.targets = grown(this.targets, this.count + 1);
    }
    this.variables[this.count] = j;
    this.targets[this.count++] = target;
  }

  choose(j: number, target: number): void {
    this.chosenVariable = j;
    this.chosenTarget = target;
  }

  /** Keeps a uniform sample of `size` moves, by drawing either those that stay or those that go. */
  readonly thinTo = (size: number, random: Random): void => {
    const { variables, targets, count } = this;
    if (count <= size) return;
    if (count < 2 * size) {
      for (let last = count - 1; last >= size; last--) {
        const dropped = random.below(last + 1);
        variables[dropped] = variables[last];
        targets[dropped] = targets[last];
      }
    } else {
      for (let slot = 0; slot < size; slot++) {
        const kept = slot + random.below(count - slot);
        const variable = variables[kept];
        const target = targets[kept];
        variables[kept] = variables[slot];
        targets[kept] = targets[slot];
        variables[slot] = variable;
        targets[slot] = target;
      }
    }
    this.count = size;
  };
}
