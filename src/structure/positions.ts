// A positional model: a matching of items to positions, from which every other variable follows in one sweep along
// the positions, as the completion times of a flow shop do. The sweep is kept as a flat list of formulas.

import { CEILING, type Derivation } from "./derivation.js";
import type { Matching } from "./matching.js";
import { isEquality, type NormalForm } from "./normal-form.js";
import { bucketsOf } from "./partition.js";
import { findSweep, type SweepStep } from "./sweep.js";

/**
 * A node is a derived variable, which is the largest of its formulas, or a row that is only checked, which is its
 * excess. A formula is a constant, plus multiples of earlier nodes, plus a table entry for the item at a position.
 */
export interface Positions {
  readonly size: number;
  /** At `position * size + item`. */
  readonly optionAt: Int32Array;
  /** The first node that depends on each position. */
  readonly firstNodes: Int32Array;
  /** By node: its variable or -1, and the sign that makes the variable one to keep low. */
  readonly variables: Int32Array;
  readonly signs: Int8Array;
  readonly formulaStart: Int32Array;
  /** By formula. */
  readonly constants: Float64Array;
  readonly termStart: Int32Array;
  /** By term: a node and its factor; or `~position`, and where its table starts in `tables`. */
  readonly sources: Int32Array;
  readonly factors: Float64Array;
  readonly tables: Float64Array;
}

export function findPositions(form: NormalForm, matching: Matching, derivation: Derivation): Positions | undefined {
  const { choices, slotCount: size, slotOf, slotRows } = matching;
  const { optionOf, groupOf } = choices;
  const { rows } = form;
  if (size !== choices.groupCount || choices.signs.includes(-1)) return undefined;
  const steps = findSweep(form, optionOf, derivation);
  if (!steps || steps.length < size) return undefined;
  const readRows = [...new Set(steps.flatMap((step) => [...step.rows]))];
  const linesIn = (row: number, lineOf: Int32Array): Set<number> => {
    const lines = new Set<number>();
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      if (optionOf[rows.index[k]] >= 0) lines.add(lineOf[optionOf[rows.index[k]]]);
    return lines;
  };
  const tableCount = (lineOf: Int32Array): number => readRows.reduce((sum, row) => sum + linesIn(row, lineOf).size, 0);
  const [byGroup, bySlot] = [tableCount(groupOf), tableCount(slotOf)];
  if (Math.min(byGroup, bySlot) * size > 8 * rows.start[form.rowCount]) return undefined;
  const [lineOf, itemOf] = byGroup < bySlot ? [groupOf, slotOf] : [slotOf, groupOf];

  // Steps come in dependency order, so the positions are in the order in which steps first read them.
  const lines = new Set<number>();
  for (const row of readRows) for (const line of linesIn(row, lineOf)) lines.add(line);
  for (let line = 0; line < size; line++) lines.add(line);
  const placeOf = new Int32Array(size);
  for (const [position, line] of [...lines].entries()) placeOf[line] = position;
  const positionOf = lineOf.map((line) => placeOf[line]);

  const reach = new Int32Array(form.variableCount);
  for (const [option, j] of choices.variables.entries()) reach[j] = positionOf[option];
  for (const { variable, rows: own } of steps) {
    for (const row of own) {
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
        reach[variable] = Math.max(reach[variable], reach[rows.index[k]]);
    }
  }
  const sweep = bucketsOf(
    steps.map(({ variable }) => reach[variable]),
    size,
  );
  const writer = new FormulaWriter(form, optionOf, positionOf, itemOf, size);
  for (const step of sweep.items) writer.addVariable(steps[step]);
  const covered = new Set([...choices.rows, ...slotRows, ...readRows]);
  for (let row = 0; row < form.rowCount; row++) if (!covered.has(row)) writer.addCheck(row);
  const optionAt = new Int32Array(size * size).fill(-1);
  for (let option = 0; option < groupOf.length; option++) optionAt[positionOf[option] * size + itemOf[option]] = option;
  return { size, optionAt, firstNodes: sweep.start, ...writer.finish() };
}

class FormulaWriter {
  private readonly variables: number[] = [];
  private readonly signs: number[] = [];
  private readonly formulaStart = [0];
  private readonly constants: number[] = [];
  private readonly termStart = [0];
  private readonly sources: number[] = [];
  private readonly factors: number[] = [];
  private readonly tables: number[] = [];
  private readonly nodeOf: Int32Array;

  constructor(
    private readonly form: NormalForm,
    private readonly optionOf: Int32Array,
    private readonly positionOf: Int32Array,
    private readonly itemOf: Int32Array,
    private readonly size: number,
  ) {
    this.nodeOf = new Int32Array(form.variableCount).fill(-1);
  }

  addVariable({ variable, kind, rows }: SweepStep): void {
    const { start, index, value } = this.form.rows;
    const sign = kind === CEILING ? -1 : 1;
    for (const row of rows) this.addFormula(row, -sign / value[index.indexOf(variable, start[row])]);
    this.nodeOf[variable] = this.variables.length;
    this.endNode(variable, sign);
  }

  addCheck(row: number): void {
    this.addFormula(row, 1);
    if (isEquality(this.form, row)) this.addFormula(row, -1);
    this.endNode(-1, 1);
  }

  private endNode(variable: number, sign: number): void {
    this.variables.push(variable);
    this.signs.push(sign);
    this.formulaStart.push(this.constants.length);
  }

  /** `scale` times the row's activity, without the variables that have no node yet, less its right side. */
  private addFormula(row: number, scale: number): void {
    const { start, index, value } = this.form.rows;
    const tableAt = new Map<number, number>();
    for (let k = start[row]; k < start[row + 1]; k++) {
      const option = this.optionOf[index[k]];
      if (option < 0) {
        if (this.nodeOf[index[k]] < 0) continue;
        this.sources.push(this.nodeOf[index[k]]);
        this.factors.push(scale * value[k] * this.signs[this.nodeOf[index[k]]]);
        continue;
      }
      const position = this.positionOf[option];
      const table = tableAt.get(position) ?? this.tables.length;
      if (table === this.tables.length) {
        tableAt.set(position, table);
        this.sources.push(~position);
        this.factors.push(table);
        for (let item = 0; item < this.size; item++) this.tables.push(0);
      }
      this.tables[table + this.itemOf[option]] = scale * value[k];
    }
    this.constants.push(-scale * this.form.rowUpper[row]);
    this.termStart.push(this.sources.length);
  }

  finish(): Omit<Positions, "size" | "optionAt" | "firstNodes"> {
    return {
      variables: Int32Array.from(this.variables),
      signs: Int8Array.from(this.signs),
      formulaStart: Int32Array.from(this.formulaStart),
      constants: Float64Array.from(this.constants),
      termStart: Int32Array.from(this.termStart),
      sources: Int32Array.from(this.sources),
      factors: Float64Array.from(this.factors),
      tables: Float64Array.from(this.tables),
    };
  }
}
