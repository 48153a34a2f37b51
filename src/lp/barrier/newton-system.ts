// Factors `[-G Aᵀ; A H]` as `L D Lᵀ`, for positive diagonals `G` and `H`. Such a matrix can be factored in any order with
// no pivoting, so its pattern is found once. A supernode is a panel by rows, and gathers its descendants' updates.
import type { Int } from "../../model/int.js";
import type { SparseMatrix } from "../../model/problem.js";
import type { Ordering } from "./ordering.js";
import { MOST_WIDTH, Supernodes } from "./supernodes.js";
import { multiplyTile, TILE } from "./tile.js";

/** In place of a pivot that round-off has wiped out. Its unknown then stays at zero. */
const LOST_PIVOT = 1e64;
/** Multiplications in a tile that take as long as a unit of work. */
const TILED_OPERATIONS_PER_WORK = 25;

export class NewtonSystem {
  /** By node: `-G` and then `H`, to be set before `begin`. */
  readonly diagonal: Float64Array;
  work = 0.0;
  private readonly pattern: Supernodes;
  private readonly values: Float64Array;
  private readonly pivots: Float64Array;
  /** Where each entry of the matrix goes in `values`. */
  private readonly slots: Int32Array;
  private factoredCount = 0;
  /** By supernode: a list of those that update it next, and the row from which each does. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly resumeAt: Int32Array;
  /** By row: where it would have column 0 in the panel being factored. */
  private readonly rowOrigin: Int32Array;
  /** Of that panel's pivots. */
  private readonly inverses: Float64Array;
  private readonly packed: Float64Array;
  private readonly tile: Float64Array;
  private readonly unknowns: Float64Array;

  constructor(
    private readonly columns: SparseMatrix,
    ordering: Ordering,
  ) {
    const pattern = new Supernodes(ordering);
    const { nodeCount } = ordering.graph;
    this.pattern = pattern;
    this.diagonal = new Float64Array(nodeCount);
    // A tile may read past the last row.
    this.values = new Float64Array(pattern.firstValue[pattern.count] + TILE * MOST_WIDTH);
    this.pivots = new Float64Array(nodeCount);
    this.slots = new Int32Array(columns.start[columns.start.length - 1]);
    this.firstWaiting = new Int32Array(pattern.count);
    this.nextWaiting = new Int32Array(pattern.count);
    this.resumeAt = new Int32Array(pattern.count);
    this.rowOrigin = new Int32Array(nodeCount);
    this.inverses = new Float64Array(MOST_WIDTH);
    this.packed = new Float64Array(MOST_WIDTH * MOST_WIDTH);
    this.tile = new Float64Array(TILE * TILE);
    this.unknowns = new Float64Array(nodeCount);
    this.findSlots();
    this.work = 20 * (this.slots.length + nodeCount) + 5 * pattern.firstRow[pattern.count];
  }

  get isFactored(): boolean {
    return this.factoredCount === this.pattern.count;
  }

  begin(): void {
    const { values, slots } = this;
    const entries = this.columns.value;
    values.fill(0);
    for (let k = 0; k < slots.length; k++) values[slots[k]] = entries[k];
    this.firstWaiting.fill(-1);
    this.factoredCount = 0;
    this.work += 0.5 * slots.length + 0.1 * values.length;
  }

  factor(workBudget: number): void {
    const { firstColumn, firstRow, firstValue, rows } = this.pattern;
    for (const workLimit = this.work + workBudget; !this.isFactored && this.work < workLimit; ) {
      const target = this.factoredCount++;
      const width = firstColumn[target + 1] - firstColumn[target];
      for (let k = firstRow[target], at = firstValue[target]; k < firstRow[target + 1]; k++, at += width) {
        this.rowOrigin[rows[k]] = at - firstColumn[target];
      }
      for (let source = this.firstWaiting[target]; source >= 0; ) {
        const next = this.nextWaiting[source];
        this.update(source, firstColumn[target + 1]);
        source = next;
      }
      this.factorPanel(target);
      this.awaitTarget(target, firstRow[target] + width);
    }
  }

  /** In place, by node. */
  solve(vector: Float64Array): void {
    const { unknowns, values, pivots } = this;
    const { nodeAt, count, firstColumn, firstRow, firstValue, rows } = this.pattern;
    for (let column = 0; column < nodeAt.length; column++) unknowns[column] = vector[nodeAt[column]];
    for (let supernode = 0; supernode < count; supernode++) {
      const first = firstColumn[supernode];
      const width = firstColumn[supernode + 1] - first;
      const from = firstRow[supernode];
      const to = firstRow[supernode + 1];
      let at = firstValue[supernode] + width;
      if (width === 1) {
        const known = unknowns[first];
        for (let k = from + 1; k < to; k++) unknowns[rows[k]] -= values[at++] * known;
        continue;
      }
      for (let k = from + 1; k < to; k++, at += width) {
        unknowns[rows[k]] -= dot(values, at, unknowns, first, Math.min(width, k - from));
      }
    }
    for (let column = 0; column < nodeAt.length; column++) unknowns[column] /= pivots[column];
    for (let supernode = count - 1; supernode >= 0; supernode--) {
      const first = firstColumn[supernode];
      const width = firstColumn[supernode + 1] - first;
      const from = firstRow[supernode];
      let at = firstValue[supernode + 1] - width;
      if (width === 1) {
        let sum = 0.0;
        for (let k = firstRow[supernode + 1] - 1; k > from; k--) sum += values[at--] * unknowns[rows[k]];
        unknowns[first] -= sum;
        continue;
      }
      for (let k = firstRow[supernode + 1] - 1; k > from; k--, at -= width) {
        const known = unknowns[rows[k]];
        for (let t = 0, end: Int = Math.min(width, k - from); t < end; t++)
          unknowns[first + t] -= values[at + t] * known;
      }
    }
    for (let column = 0; column < nodeAt.length; column++) vector[nodeAt[column]] = unknowns[column];
    this.work += 0.3 * values.length + 0.5 * firstRow[count] + 2 * nodeAt.length;
  }

  private findSlots(): void {
    const { start, index } = this.columns;
    const { columnOf, supernodeOf, firstColumn, firstRow, firstValue, rows } = this.pattern;
    const variableCount = start.length - 1;
    for (let j = 0; j < variableCount; j++) {
      for (let k = start[j]; k < start[j + 1]; k++) {
        const column: Int = Math.min(columnOf[j], columnOf[variableCount + index[k]]);
        const row: Int = Math.max(columnOf[j], columnOf[variableCount + index[k]]);
        const supernode = supernodeOf[column];
        let low = firstRow[supernode];
        for (let high = firstRow[supernode + 1] - 1; low < high; ) {
          const middle = (low + high) >> 1;
          if (rows[middle] < row) low = middle + 1;
          else high = middle;
        }
        const width = firstColumn[supernode + 1] - firstColumn[supernode];
        this.slots[k] = firstValue[supernode] + (low - firstRow[supernode]) * width + column - firstColumn[supernode];
      }
    }
  }

  private awaitTarget(source: Int, from: Int): void {
    const { firstRow, rows, supernodeOf } = this.pattern;
    if (from === firstRow[source + 1]) return;
    const target = supernodeOf[rows[from]];
    this.resumeAt[source] = from;
    this.nextWaiting[source] = this.firstWaiting[target];
    this.firstWaiting[target] = source;
  }

  /** Takes a factored supernode's share from the panel whose columns end before `endColumn`. */
  private update(source: Int, endColumn: Int): void {
    const { values, rowOrigin } = this;
    const { firstColumn, firstRow, firstValue, rows } = this.pattern;
    const from = this.resumeAt[source];
    const to = firstRow[source + 1];
    let split = from;
    while (split < to && rows[split] < endColumn) split++;
    if (firstColumn[source + 1] - firstColumn[source] > 1) this.updateByTiles(source, from, split);
    else {
      const shift = firstValue[source] - firstRow[source];
      for (let k = from; k < split; k++) {
        const column = rows[k];
        const multiple = values[shift + k] * this.pivots[firstColumn[source]];
        for (let below = k; below < to; below++)
          values[rowOrigin[rows[below]] + column] -= values[shift + below] * multiple;
      }
      this.work += 3 + 0.25 * (split - from) * (to - from);
    }
    this.awaitTarget(source, split);
  }

  /** The source's rows from `from` to `split` are columns of the target. What lands above its diagonal is never read. */
  private updateByTiles(source: Int, from: Int, split: Int): void {
    const { values, packed, tile, pivots } = this;
    const { firstColumn, firstRow, firstValue } = this.pattern;
    const first = firstColumn[source];
    const depth = firstColumn[source + 1] - first;
    const to = firstRow[source + 1];
    const origin = firstValue[source] + (from - firstRow[source]) * depth;
    for (let k = 0; k < split - from; k++) {
      const lane = k % TILE;
      for (let t = 0, at = (k - lane) * depth + lane; t < depth; t++, at += TILE) {
        packed[at] = values[origin + k * depth + t] * pivots[first + t];
      }
    }
    for (let top = from; top < to; top += TILE) {
      const height: Int = Math.min(TILE, to - top);
      for (let left = from; left < split && left <= top; left += TILE) {
        multiplyTile(values, origin + (top - from) * depth, packed, (left - from) * depth, depth, tile);
        this.subtractTile(top, height, left, Math.min(TILE, split - left));
      }
    }
    this.work += 8 + (to - from + 2.0) * (split - from + 1) * (0.25 + (1.0 * depth) / TILED_OPERATIONS_PER_WORK);
  }

  private subtractTile(top: Int, height: Int, left: Int, breadth: Int): void {
    const { values, rowOrigin, tile } = this;
    const { rows } = this.pattern;
    const isRun = breadth === TILE && rows[left + TILE - 1] === rows[left] + TILE - 1;
    for (let down = 0, from = 0; down < height; down++, from += TILE) {
      const origin = rowOrigin[rows[top + down]];
      if (!isRun) {
        for (let across = 0; across < breadth; across++) values[origin + rows[left + across]] -= tile[from + across];
        continue;
      }
      const at = origin + rows[left];
      values[at] -= tile[from];
      values[at + 1] -= tile[from + 1];
      values[at + 2] -= tile[from + 2];
      values[at + 3] -= tile[from + 3];
    }
  }

  private factorPanel(supernode: Int): void {
    const { values, pivots, inverses, packed, diagonal } = this;
    const { firstColumn, firstValue, nodeAt } = this.pattern;
    const first = firstColumn[supernode];
    const width = firstColumn[supernode + 1] - first;
    const origin = firstValue[supernode];
    const end = firstValue[supernode + 1];
    let at = origin;
    for (let row = 0; row < width; row++, at += width) {
      this.divideRow(at, row, origin, width);
      const own = diagonal[nodeAt[first + row]];
      const pivot = own + values[at + row] - dot(packed, 0, values, at, row);
      // With no round-off, elimination only takes a pivot further from zero.
      pivots[first + row] = pivot / own > 0.5 ? pivot : own > 0 ? LOST_PIVOT : -LOST_PIVOT;
      inverses[row] = 1 / pivots[first + row];
    }
    if (width === 1) for (; at < end; at++) values[at] *= inverses[0];
    for (; at + TILE * width <= end; at += TILE * width) this.divideFourRows(at, origin, width);
    for (; at < end; at += width) this.divideRow(at, width, origin, width);
    this.work += 6 + (end - origin) * (0.5 + 0.04 * width);
  }

  /** Solves a row's first entries against the panel's triangle. They are left in `packed` too, times their pivots. */
  private divideRow(at: Int, length: Int, origin: Int, width: Int): void {
    const { values, inverses, packed } = this;
    for (let k = 0; k < length; k++) {
      packed[k] = values[at + k] - dot(packed, 0, values, origin + k * width, k);
      values[at + k] = packed[k] * inverses[k];
    }
  }

  /** Side by side, they take little longer than one. */
  private divideFourRows(at: Int, origin: Int, width: Int): void {
    const { values, inverses, packed } = this;
    for (let k = 0; k < width; k++) {
      let first = values[at + k];
      let second = values[at + width + k];
      let third = values[at + 2 * width + k];
      let fourth = values[at + 3 * width + k];
      let slot = 0;
      for (let entry = origin + k * width; slot < TILE * k; entry++, slot += TILE) {
        const factor = values[entry];
        first -= factor * packed[slot];
        second -= factor * packed[slot + 1];
        third -= factor * packed[slot + 2];
        fourth -= factor * packed[slot + 3];
      }
      packed[slot] = first;
      packed[slot + 1] = second;
      packed[slot + 2] = third;
      packed[slot + 3] = fourth;
      for (let row = 0; row < TILE; row++) values[at + row * width + k] = packed[slot + row] * inverses[k];
    }
  }
}

/** In two sums, so that one addition need not wait for the last. */
function dot(first: Float64Array, firstAt: Int, second: Float64Array, secondAt: Int, length: Int): number {
  let even = 0.0;
  let odd = 0.0;
  let k = 0;
  for (; k + 1 < length; k += 2) {
    even += first[firstAt + k] * second[secondAt + k];
    odd += first[firstAt + k + 1] * second[secondAt + k + 1];
  }
  if (k < length) even += first[firstAt + k] * second[secondAt + k];
  return even + odd;
}
