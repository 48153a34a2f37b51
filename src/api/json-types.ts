// The models that yalps and javascript-lp-solver take, as far as we can honour them.

export interface JsonConstraint {
  /** Overrides `min` and `max`. */
  readonly equal?: number;
  readonly min?: number;
  readonly max?: number;
}

export type Keyed<Key, Value> =
  Iterable<readonly [Key, Value]> | ([Key] extends [string] ? Readonly<Partial<Record<Key, Value>>> : never);

export interface YalpsModel<VariableKey = string, ConstraintKey = string> {
  /** `maximize` unless given. */
  readonly direction?: "maximize" | "minimize";
  readonly objective?: ConstraintKey;
  readonly constraints: Keyed<ConstraintKey, JsonConstraint>;
  readonly variables: Keyed<VariableKey, Keyed<ConstraintKey, number>>;
  readonly integers?: boolean | Iterable<VariableKey>;
  readonly binaries?: boolean | Iterable<VariableKey>;
}

export interface LpSolverOptions {
  /** Milliseconds. */
  readonly timeout?: number;
  /** Stop at a solution this close to the bound, relative to the bound. */
  readonly tolerance?: number;
  readonly useMIRCuts?: boolean;
  readonly exitOnCycles?: boolean;
  readonly nodeSelection?: string;
  readonly branching?: string;
  readonly presolve?: boolean;
  readonly useIncremental?: boolean;
  readonly keep_solutions?: boolean;
}

export interface LpSolverConstraint extends JsonConstraint {
  /** Either of these makes it soft. Among constraints of one priority, a unit of violation counts this much. */
  readonly weight?: number;
  /** The objective comes first, then 1 or `strong`, then 2 or `medium`, and so on. 0 or `required` is hard. */
  readonly priority?: number | "required" | "strong" | "medium" | "weak";
}

type Flags = Readonly<Record<string, boolean | number>>;

export interface LpSolverModel {
  readonly name?: string;
  /** An attribute or a variable. Only the drop-in takes several. */
  readonly optimize: string | Readonly<Record<string, "max" | "min">>;
  /** `min` unless given. */
  readonly opType?: "max" | "min";
  readonly constraints: Readonly<Record<string, LpSolverConstraint>>;
  readonly variables: Readonly<Record<string, Readonly<Record<string, number>>>>;
  readonly ints?: Flags;
  readonly binaries?: Flags;
  readonly unrestricted?: Flags;
  readonly timeout?: number;
  readonly tolerance?: number;
  readonly options?: LpSolverOptions;
}

export type JsonModel<VariableKey = string, ConstraintKey = string> =
  YalpsModel<VariableKey, ConstraintKey> | LpSolverModel;
