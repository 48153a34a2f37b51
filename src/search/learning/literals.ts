import { grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";

/** True literals, each given by the trail entry that made it true and the value that it needs of that entry's bound. */
export class Literals {
  entries = new Int32Array(256);
  values = new Float64Array(256);
  size = 0;

  add(entry: Int, value: number): void {
    if (this.size === this.entries.length) {
      this.entries = grown(this.entries, 0);
      this.values = grown(this.values, 0);
    }
    this.entries[this.size] = entry;
    this.values[this.size++] = value;
  }
}
