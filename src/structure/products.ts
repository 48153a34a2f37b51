// Linearised products: a variable whose rows hold nothing else but the same two binaries is a function of those two.
import { type Choices, lengthOf } from "./choices.js";
import { isEquality, type NormalForm } from "./normal-form.js";
import type { PairList } from "./pairs.js";

/** McCormick's envelope has four rows, and a side row or two may come on top. */
const MOST_ROWS = 6;

/** Reads one variable at a time, into its own fields. */
export class ProductReader {
  first = -1;
  second = -1;
  /** The variable's cheapest value, at index `first + 2 * second` by the values of its factors. */
  readonly table = new Float64Array(4);

  constructor(private readonly form: NormalForm) {}

  /** Whether the variable is such a function. Its rows of more than three variables are left to be checked. */
  read(variable: number): boolean {
    const { rows, columns, isBinary } = this.form;
    if (lengthOf(columns, variable) > MOST_ROWS) return false;
    this.first = this.second = -1;
    for (let c = columns.start[variable]; c < columns.start[variable + 1]; c++) {
      const row = columns.index[c];
      if (lengthOf(rows, row) > 3) continue;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const j = rows.index[k];
        if (j === variable || j === this.first || j === this.second) continue;
        if (!isBinary[j] || this.second >= 0) return false;
        if (this.first < 0) this.first = j;
        else this.second = j;
      }
    }
    if (this.second < 0) return false;
    for (let corner = 0; corner < 4; corner++) if (!this.tabulate(variable, corner)) return false;
    return true;
  }

  private tabulate(variable: number, corner: number): boolean {
    const { form } = this;
    const { rows, columns } = form;
    let least = form.lower[variable];
    let most = form.upper[variable];
    for (let c = columns.start[variable]; c < columns.start[variable + 1]; c++) {
      const row = columns.index[c];
      if (lengthOf(rows, row) > 3) continue;
      let room = form.rowUpper[row];
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        if (rows.index[k] !== variable)
          room -= rows.value[k] * (rows.index[k] === this.first ? corner & 1 : corner >> 1);
      }
      const limit = room / columns.value[c];
      if (columns.value[c] > 0 || isEquality(form, row)) most = Math.min(most, limit);
      if (columns.value[c] < 0 || isEquality(form, row)) least = Math.max(least, limit);
    }
    if (form.isInteger[variable]) {
      least = Math.ceil(least - 1e-9);
      most = Math.floor(most + 1e-9);
    }
    this.table[corner] = form.cost[variable] < 0 ? most : least;
    return least <= most && Number.isFinite(this.table[corner]);
  }

  /** Adds `cost` times the function just read to the costs of options and of their pairs, but for a constant. */
  addCosts({ optionOf, signs, groupOf }: Choices, cost: number, costs: Float64Array, pairs: PairList): void {
    const first = optionOf[this.first];
    const second = optionOf[this.second];
    const neither = (signs[first] < 0 ? 1 : 0) + (signs[second] < 0 ? 2 : 0);
    const { table } = this;
    costs[first] += cost * (table[neither ^ 1] - table[neither]);
    costs[second] += cost * (table[neither ^ 2] - table[neither]);
    const joint = cost * (table[neither ^ 3] - table[neither ^ 1] - table[neither ^ 2] + table[neither]);
    if (joint !== 0 && groupOf[first] !== groupOf[second]) pairs.add(first, second, joint);
  }
}
