// A problem under presolve, to which the reductions are applied by name. All that touches its matrix happens in here.
import { nonzeroCount, type Problem, sizeOf } from "../model/problem.js";
import { strengthenRows, tightenBigM } from "./big-m.js";
import { closeBindingRows } from "./binding-rows.js";
import { mergeCliques } from "./clique-merging.js";
import { fixDominatedColumns } from "./dominated-columns.js";
import { strengthenDualBounds } from "./dual-bounds.js";
import { fixUnresistedVariables } from "./dual-fixing.js";
import { mergeDuplicateRows } from "./duplicate-rows.js";
import { markImpliedIntegers } from "./implied-integers.js";
import { cutOpenPart } from "./open-part.js";
import { reduceParallelColumns } from "./parallel-columns.js";
import { probeBinaries } from "./probing.js";
import { type Renumbered, renumber } from "./renumber.js";
import { foldSlackColumns } from "./slack-columns.js";
import { sparsifyRows } from "./sparsify.js";
import { stuffSingletonColumns } from "./stuffing.js";
import { type FillLimits, substituteDefinedVariables } from "./substitution.js";
import { hasEmptyRange } from "./tighten.js";
import { roundAllSides, tightenBounds } from "./tighten-bounds.js";
import { embedUndo } from "./undo.js";
import { isWellScaled } from "./well-scaled.js";
import { Workspace } from "./workspace.js";

// biome-ignore format: one kind a line
export type Reduction =
  | "whole sides" | "integer bounds" | "all bounds" | "big M" | "coefficients" | "implied integers"
  | "dual fixing" | "integer dual bounds" | "all dual bounds" | "stuffing" | "parallel columns" | "dominated columns"
  | "duplicate rows" | "slack columns" | "binding rows" | "substitution" | "sparsifying"
  | "probing" | "cliques";

export class Reducer {
  private readonly space: Workspace;
  private readonly limits: FillLimits;
  /** Of a part, the index in the whole of each of its variables. */
  private readonly variables: Int32Array | undefined;

  /** With bounds, only the part that they leave open is taken. */
  constructor(
    problem: Problem,
    tolerance: number,
    private readonly lower?: Float64Array,
    upper?: Float64Array,
  ) {
    const part = lower && upper ? cutOpenPart(problem, lower, upper, tolerance) : undefined;
    const space = part ? part.space : new Workspace(problem, tolerance);
    this.space = space;
    this.variables = part ? part.variables : undefined;
    this.limits = { total: 2 * nonzeroCount(space) + 100_000, isUnsafe: new Uint8Array(space.variableCount) };
    space.isInfeasible = hasEmptyRange(space, tolerance);
    if (!space.isInfeasible) this.removeSettled();
  }

  private removeSettled(): void {
    const { space } = this;
    for (let j = 0; j < space.variableCount; j++) {
      if (space.lower[j] >= space.upper[j]) space.fix(j, space.lower[j] / 2 + space.upper[j] / 2);
    }
    for (let row = 0; row < space.rowCount; row++) if (space.isDropped(row)) space.dropRow(row);
    space.sweep();
  }

  get work(): number {
    return this.space.work;
  }

  get changes(): number {
    return this.space.changes;
  }

  get size(): number {
    return sizeOf(this.space);
  }

  get entryCount(): number {
    return nonzeroCount(this.space);
  }

  get isInfeasible(): boolean {
    return this.space.isInfeasible;
  }

  get hasRay(): boolean {
    return this.space.hasRay;
  }

  get isWellScaled(): boolean {
    return isWellScaled(this.space);
  }

  apply(reduction: Reduction): void {
    const { space } = this;
    if (space.isInfeasible) return;
    if (reduction === "whole sides") roundAllSides(space);
    else if (reduction === "integer bounds") tightenBounds(space, false);
    else if (reduction === "all bounds") tightenBounds(space, true);
    else if (reduction === "big M") tightenBigM(space);
    else if (reduction === "coefficients") strengthenRows(space);
    else if (reduction === "implied integers") markImpliedIntegers(space);
    else if (reduction === "dual fixing") fixUnresistedVariables(space);
    else if (reduction === "integer dual bounds") strengthenDualBounds(space, false);
    else if (reduction === "all dual bounds") strengthenDualBounds(space, true);
    else if (reduction === "stuffing") stuffSingletonColumns(space);
    else if (reduction === "parallel columns") reduceParallelColumns(space);
    else if (reduction === "dominated columns") fixDominatedColumns(space);
    else if (reduction === "duplicate rows") mergeDuplicateRows(space);
    else if (reduction === "slack columns") foldSlackColumns(space);
    else if (reduction === "binding rows") closeBindingRows(space);
    else if (reduction === "substitution") substituteDefinedVariables(space, this.limits);
    else if (reduction === "sparsifying") sparsifyRows(space);
    else if (reduction === "probing") probeBinaries(space);
    else mergeCliques(space);
  }

  /** Takes what the reductions have removed out of the matrix. */
  sweep(): void {
    if (!this.space.isInfeasible) this.space.sweep();
  }

  /** Call it after a sweep. */
  result(): Renumbered {
    const { variables, lower } = this;
    const result = renumber(this.space);
    if (!variables || !lower) return result;
    return { problem: result.problem, undo: embedUndo(result.undo, variables, lower.slice()) };
  }
}
