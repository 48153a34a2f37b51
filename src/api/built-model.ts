// A Model as the solver gets it. Helpers and soft rows have become variables and rows, which follow the user's own.
import type { FrozenModel } from "../model/frozen-model.js";

/** In the problem, the row is `lower <= activity + under - over <= upper`. */
export interface SoftRow {
  readonly row: number;
  readonly penalty: number;
  readonly priority: number;
  readonly lower: number;
  readonly upper: number;
  /** The column of the slack, or -1 where the row has no such side. */
  readonly under: number;
  readonly over: number;
}

/** An objective as the user wrote it: in its own sense, and without its weight. */
export interface BuiltObjective {
  readonly name: string;
  readonly maximize: boolean;
  readonly priority: number;
  readonly weight: number;
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly constant: number;
}

/** The objectives and penalties of one priority, added up by weight. */
export interface BuiltLevel {
  readonly priority: number;
  /** The sense to report it in: that of its first objective. `cost` and `offset` are minimised. */
  readonly maximize: boolean;
  readonly cost: Float64Array;
  readonly offset: number;
}

export interface BuiltModel extends FrozenModel {
  readonly ownVariableCount: number;
  readonly ownRowCount: number;
  /** They stay in the problem, empty and free, so that no index shifts. */
  readonly removedRows: ReadonlySet<number>;
  readonly softRows: readonly SoftRow[];
  /** Empty, as `levels` is, for a model with one objective and no soft row. */
  readonly objectives: readonly BuiltObjective[];
  /** Highest priority first. */
  readonly levels: readonly BuiltLevel[];
  /** The index of the highest level that has an objective. The problem has its costs. */
  readonly mainLevel: number;
  /**
   * From the user's values, a new vector with every other variable at its exact value, or NaN where that depends on
   * a NaN. A solver's own point may leave a maximum or a slack larger than it need be.
   */
  complete(values: Float64Array): Float64Array;
  /** The name of the helper that made a row which is not the user's own. */
  ruleOfRow(row: number): string;
}

/** For a model that has nothing but variables and rows. */
export function plainModel(frozen: FrozenModel): BuiltModel {
  return {
    ...frozen,
    ownVariableCount: frozen.problem.variableCount,
    ownRowCount: frozen.problem.rowCount,
    removedRows: new Set(),
    softRows: [],
    objectives: [],
    levels: [],
    mainLevel: 0,
    complete: (values) => values.slice(),
    ruleOfRow: (row) => frozen.rowNames.nameAt(row),
  };
}
