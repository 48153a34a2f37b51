// The public names that are the same on every platform.
export { LocalMipError, ModelError, OptionError, ParseError } from "../model/errors.js";
export type * from "../search/classic/contexts.js";
export { CallbackError } from "../search/classic/hooks.js";
export type { Random } from "../search/random.js";
export type { Parameter, Settings } from "../solver/parameters.js";
export type { Improvement, Progress, Statistics, Status, StopReason } from "../solver/run.js";
export type {
  Conflict,
  Level,
  ObjectiveValue,
  Repair,
  SolutionsStatus,
  ViolatedRow,
  ViolatedSoftRow,
} from "./answers/types.js";
export type { Relation, RowOptions } from "./building/add-rows.js";
export type { Interval, ObjectiveOptions, SetOptions } from "./building/add-statements.js";
export type { Grid, GridOptions, VariableOptions } from "./building/add-variables.js";
export { type Expression, type Linear, sum } from "./expression.js";
export type { ModelArrays } from "./from-arrays.js";
export type { Axis } from "./grid.js";
export type { RoutesOptions } from "./helpers/routes.js";
export type { JsonModel } from "./json-types.js";
export type { Keyed } from "./keyed.js";
export { Model } from "./model.js";
export { parameters, type SolveOptions } from "./options.js";
export type { ReadOptions } from "./read-options.js";
export { type Result, SolveError } from "./result.js";
export type { ResultJson } from "./result-json.js";
export type { Row } from "./row.js";
export type { Rule } from "./rule.js";
export type { Incumbent, Solution } from "./solution.js";
export { solveSync } from "./solve.js";
export type { ModelSummary } from "./summary.js";
export type { Circuit, Routes } from "./tour.js";
export type { Variable } from "./variable.js";
export type { WarmStart } from "./warm-start.js";
