// A Model as the solver gets it. Helpers and soft rows have become variables and rows, which follow the user's own.
import { rowActivity } from "../model/check.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { brief, formText } from "./building/form.js";
import { applyRecipe, type Recipe } from "./building/recipes.js";
import type { Origin } from "./building/row-writer.js";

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

/** Plain data, apart from the names. */
export interface BuiltData extends FrozenModel {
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
  readonly recipes: readonly Recipe[];
  /** By row after the user's own. */
  readonly rowOrigins: readonly Origin[];
}

export interface BuiltModel extends BuiltData {
  /**
   * From the user's values, a new vector with every other variable at its exact value, or NaN where that depends on
   * a NaN. A solver's own point may leave a maximum or a slack larger than it need be.
   */
  complete(values: Float64Array): Float64Array;
  /** The name of the helper that made a row which is not the user's own. */
  ruleOfRow(row: number): string;
}

export function withMethods(data: BuiltData): BuiltModel {
  const { variableNames, ownRowCount, rowOrigins } = data;
  const calls = new Map<Origin, string>();
  const ruleOfRow = (row: number): string => {
    const origin = rowOrigins[row - ownRowCount];
    if (!origin.call) return origin.name;
    if (!calls.has(origin)) {
      const inputs = origin.call.inputs.map((input) => formText(input, (j) => variableNames.nameAt(j)));
      calls.set(origin, `${origin.call.kind}(${brief(inputs.join(", "))})`);
    }
    return calls.get(origin) as string;
  };
  return { ...data, complete: (values) => complete(data, values), ruleOfRow };
}

function complete({ problem, ownVariableCount, recipes, softRows }: BuiltData, own: Float64Array): Float64Array {
  const values = new Float64Array(problem.variableCount);
  values.set(own.subarray(0, ownVariableCount));
  for (const recipe of recipes) applyRecipe(recipe, values);
  for (const { row, lower, upper, under, over } of softRows) {
    const activity = rowActivity(problem, row, values);
    if (under >= 0) values[under] = Math.max(0, lower - activity);
    if (over >= 0) values[over] = Math.max(0, activity - upper);
  }
  return values;
}

/** For a model that has nothing but variables and rows. */
export function plainModel(frozen: FrozenModel): BuiltModel {
  return withMethods({
    ...frozen,
    ownVariableCount: frozen.problem.variableCount,
    ownRowCount: frozen.problem.rowCount,
    removedRows: new Set(),
    softRows: [],
    objectives: [],
    levels: [],
    mainLevel: 0,
    recipes: [],
    rowOrigins: [],
  });
}
