// Rewrites a row or the objective as a sum over arcs, through the definitions of variables such as "is visited",
// and tells when such a sum depends only on which nodes are visited.

import { DEFINITION, type Derivation } from "../derivation.js";
import type { NormalForm } from "../normal-form.js";
import { bucket, bucketsOf } from "../partition.js";
import { type Arcs, MISSING } from "./arcs.js";

export interface ArcSum {
  readonly cells: Int32Array;
  readonly coefficients: Float64Array;
  readonly constant: number;
}

export class ArcSums {
  /** Whether a variable is a sum over arcs. */
  readonly isLinear: Uint8Array;
  /** The defining row of each such variable that is no arc, or -1. */
  readonly definitions: Int32Array;
  /** Entries expanded so far. */
  work = 0;
  private readonly totals: Float64Array;
  /** How many arcs leave each node of each layer, and then how many enter it. */
  private readonly degrees: Int32Array;

  constructor(
    private readonly form: NormalForm,
    private readonly arcs: Arcs,
    { kinds, stepOfRow, stepOfVariable }: Derivation,
  ) {
    const { start, index } = form.rows;
    const { nodeCount, layerCount, variables } = arcs;
    this.isLinear = arcs.isDecision.map((flag, j) => (flag || form.lower[j] === form.upper[j] ? 1 : 0));
    this.definitions = new Int32Array(form.variableCount).fill(-1);
    this.totals = new Float64Array(variables.length);
    const rowsOf = bucketsOf(
      stepOfRow.map((step) => (step >= 0 && kinds[step] === DEFINITION ? step : -1)),
      kinds.length,
    );
    for (let step = 0; step < kinds.length; step++) {
      for (const row of bucket(rowsOf, step)) {
        const others = index.subarray(start[row], start[row + 1]).filter((j) => !this.isLinear[j]);
        if (others.length !== 1 || stepOfVariable[others[0]] !== step) continue;
        this.isLinear[others[0]] = 1;
        this.definitions[others[0]] = row;
      }
    }
    this.degrees = new Int32Array(2 * layerCount * nodeCount);
    for (let line = 0, cell = 0; line < layerCount * nodeCount; line++) {
      const tail = line % nodeCount;
      for (let head = 0; head < nodeCount; head++, cell++) {
        if (variables[cell] === MISSING || head === tail) continue;
        this.degrees[line]++;
        this.degrees[layerCount * nodeCount + line - tail + head]++;
      }
    }
  }

  isLinearRow(row: number): boolean {
    const { start, index } = this.form.rows;
    for (let k = start[row]; k < start[row + 1]; k++) if (!this.isLinear[index[k]]) return false;
    return true;
  }

  /** Leaves out the variables that are no sums over arcs, and gives up beyond `workLimit`. */
  expand(variables: ArrayLike<number>, coefficients: ArrayLike<number>, workLimit: number): ArcSum | undefined {
    const { form, totals } = this;
    const { start, index, value } = form.rows;
    const touched: number[] = [];
    const pending: [number, number][] = [];
    let constant = 0;
    const add = (j: number, coefficient: number): void => {
      const cell = this.arcs.cellOf[j];
      this.work++;
      if (coefficient === 0) return;
      if (this.definitions[j] >= 0) pending.push([j, coefficient]);
      else if (cell >= 0) {
        if (totals[cell] === 0) touched.push(cell);
        totals[cell] += coefficient;
      } else if (form.lower[j] === form.upper[j]) constant += coefficient * form.lower[j];
    };
    for (let k = 0; k < variables.length; k++) add(variables[k], coefficients[k]);
    for (let next = pending.pop(); next && this.work <= workLimit; next = pending.pop()) {
      const [j, coefficient] = next;
      const row = this.definitions[j];
      const factor = coefficient / value[index.indexOf(j, start[row])];
      constant += factor * form.rowUpper[row];
      for (let k = start[row]; k < start[row + 1]; k++) if (index[k] !== j) add(index[k], -factor * value[k]);
    }
    const cells = new Int32Array(touched.length);
    const sums = new Float64Array(touched.length);
    let size = 0;
    for (const cell of touched) {
      cells[size] = cell;
      sums[size] = totals[cell];
      if (Math.abs(totals[cell]) > 1e-12) size++;
      totals[cell] = 0;
    }
    if (this.work > workLimit) return undefined;
    return { cells: cells.subarray(0, size), coefficients: sums.subarray(0, size), constant };
  }

  /** What a visit adds to the sum, by `layer * nodeCount + node`, if the order of visits is of no account. */
  byVisit(sum: ArcSum): Map<number, number> | undefined {
    const { nodeCount } = this.arcs;
    if (sum.cells.length === 0) return new Map();
    const [tail, head] = [Math.floor(sum.cells[0] / nodeCount) % nodeCount, sum.cells[0] % nodeCount];
    return (
      this.byEnds(sum, () => true) ??
      this.byEnds(sum, () => false) ??
      this.byEnds(sum, (from) => from === tail) ??
      this.byEnds(sum, (from) => from === head)
    );
  }

  /** Books each arc to one of its ends. Every end must then have all of its arcs, with one coefficient. */
  private byEnds({ cells, coefficients }: ArcSum, isTail: (tail: number) => boolean): Map<number, number> | undefined {
    const { nodeCount, layerCount } = this.arcs;
    const lines = layerCount * nodeCount;
    const ends = new Map<number, number>();
    let expected = 0;
    for (let k = 0; k < cells.length; k++) {
      const line = Math.floor(cells[k] / nodeCount);
      const tail = line % nodeCount;
      const end = isTail(tail) ? line : lines + line - tail + (cells[k] % nodeCount);
      const known = ends.get(end);
      if (known === undefined) {
        ends.set(end, coefficients[k]);
        expected += this.degrees[end];
      }
      if (expected > cells.length || Math.abs((known ?? coefficients[k]) - coefficients[k]) > 1e-9) return undefined;
    }
    const weights = new Map<number, number>();
    for (const [end, weight] of ends) weights.set(end % lines, (weights.get(end % lines) ?? 0) + weight);
    for (const [line, weight] of weights) if (Math.abs(weight) < 1e-9) weights.delete(line);
    return weights;
  }
}
