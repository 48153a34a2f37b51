// Sets of variables that are close to one another in the constraint graph, for large neighbourhoods to set free.
import type { Problem } from "../model/problem.js";
import { IndexSet } from "./index-set.js";
import type { Random } from "./random.js";

export class Regions {
  /** The last region grown, in the order in which it grew. */
  readonly region: IndexSet;
  work = 0;
  private readonly seenRows: IndexSet;
  /** Members whose rows are still to be opened: those in use (away from zero), and the others. */
  private readonly inUse: number[] = [];
  private readonly idle: number[] = [];
  private integerCount = 0;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    this.region = new IndexSet(problem.variableCount);
    this.seenRows = new IndexSet(problem.rowCount);
  }

  /**
   * Grows from the seeds until it holds `size` integers, or `mostVariables` in all. It spreads mostly through the
   * variables that `values` uses, because freeing an unused one makes room for nothing else.
   */
  grow(values: Float64Array, seeds: readonly number[], size: number, mostVariables: number): IndexSet {
    const { region, inUse, idle, random } = this;
    const { columns, variableCount } = this.problem;
    const idleShare = 0.6 * random.float() ** 2;
    const breadth = random.float();
    const limit = Math.min(mostVariables, variableCount);
    region.clear();
    this.seenRows.clear();
    inUse.length = 0;
    idle.length = 0;
    this.integerCount = 0;
    for (const seed of seeds) this.admit(seed, values);
    while (this.integerCount < size && region.size < limit) {
      const frontier = inUse.length === 0 || (idle.length > 0 && random.float() < idleShare) ? idle : inUse;
      if (frontier.length === 0) {
        this.admit(random.below(variableCount), values);
        continue;
      }
      const slot = random.below(random.float() < breadth ? Math.min(frontier.length, 2) : frontier.length);
      const variable = frontier[slot];
      frontier[slot] = frontier[frontier.length - 1];
      frontier.pop();
      const first = columns.start[variable];
      const length = columns.start[variable + 1] - first;
      const offset = random.below(length);
      for (let step = 0; step < length && this.integerCount < size && region.size < limit; step++) {
        this.open(columns.index[first + ((offset + step) % length)], values, size);
      }
      this.work += 10 + 2 * length;
    }
    return region;
  }

  /** A row that would fill the region by itself gives only a sample, and prefers variables in use. */
  private open(row: number, values: Float64Array, size: number): void {
    if (this.seenRows.has(row)) return;
    this.seenRows.add(row);
    const { rows, rowLower, rowUpper } = this.problem;
    const length = rows.start[row + 1] - rows.start[row];
    const quota = Math.max(4, size / (rowLower[row] === rowUpper[row] ? 2 : 6));
    const share = quota / length;
    let inUseLeft = quota / 2;
    const offset = this.random.below(length);
    for (let step = 0; step < length; step++) {
      const j = rows.index[rows.start[row] + ((offset + step) % length)];
      if (share >= 1 || (values[j] !== 0 ? inUseLeft-- > 0 : this.random.float() < share)) this.admit(j, values);
    }
    this.work += 4 + 3 * length;
  }

  private admit(variable: number, values: Float64Array): void {
    if (this.region.has(variable)) return;
    this.region.add(variable);
    this.integerCount += this.problem.isInteger[variable];
    (values[variable] !== 0 ? this.inUse : this.idle).push(variable);
  }
}
