// A first basis from a known point. A sub-MIP around the incumbent has an optimum a few pivots from it, and many from
// the basis of slacks.
import type { Problem } from "../model/problem.js";
import type { Basis } from "./simplex/simplex.js";
import { AT_LOWER, AT_UPPER, BASIC } from "./simplex/tableau.js";

const NEAR = 1e-7;

/** Each variable between its bounds is matched with a row that is on a side, and is basic in place of that row's slack. */
export function basisAt(problem: Problem, values: Float64Array): Basis {
  const { variableCount, rowCount, rows, lower, upper, rowLower, rowUpper } = problem;
  const basis = new Int8Array(variableCount + rowCount).fill(BASIC);
  const sides = new Int8Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let activity = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) activity += rows.value[k] * values[rows.index[k]];
    sides[row] = stateOf(activity, rowLower[row], rowUpper[row]);
  }
  const matching = new Matching(problem, sides);
  for (let j = 0; j < variableCount; j++) {
    basis[j] = stateOf(values[j], lower[j], upper[j]);
    if (basis[j] === BASIC && !matching.augment(j))
      basis[j] = values[j] - lower[j] <= upper[j] - values[j] ? AT_LOWER : AT_UPPER;
  }
  for (let row = 0; row < rowCount; row++) if (matching.columnOf[row] >= 0) basis[variableCount + row] = sides[row];
  return basis;
}

function stateOf(value: number, lower: number, upper: number): number {
  const margin = NEAR * (1 + Math.abs(value));
  if (value <= lower + margin) return AT_LOWER;
  return value >= upper - margin ? AT_UPPER : BASIC;
}

class Matching {
  readonly columnOf: Int32Array;
  private readonly rowOf: Int32Array;
  /** By row: the column from which the search reached it, and the column that this search is for. */
  private readonly reachedFrom: Int32Array;
  private readonly searchedFor: Int32Array;
  private readonly queue: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly sides: Int8Array,
  ) {
    this.columnOf = new Int32Array(problem.rowCount).fill(-1);
    this.rowOf = new Int32Array(problem.variableCount).fill(-1);
    this.reachedFrom = new Int32Array(problem.rowCount);
    this.searchedFor = new Int32Array(problem.rowCount).fill(-1);
    this.queue = new Int32Array(problem.rowCount + 1);
  }

  /** Matches one more column, by a shortest alternating path. */
  augment(first: number): boolean {
    const { columnOf, rowOf, reachedFrom, searchedFor, queue, sides } = this;
    const { start, index } = this.problem.columns;
    queue[0] = first;
    for (let next = 0, size = 1; next < size; next++) {
      const j = queue[next];
      for (let k = start[j]; k < start[j + 1]; k++) {
        let row = index[k];
        if (sides[row] === BASIC || searchedFor[row] === first) continue;
        searchedFor[row] = first;
        reachedFrom[row] = j;
        if (columnOf[row] >= 0) {
          queue[size++] = columnOf[row];
          continue;
        }
        while (row >= 0) {
          const column = reachedFrom[row];
          const released = rowOf[column];
          rowOf[column] = row;
          columnOf[row] = column;
          row = released;
        }
        return true;
      }
    }
    return false;
  }
}
