// Turns a model as it was stated into the problem that the solver gets.
import { inUserSense, type Names } from "../../model/frozen-model.js";
import { ProblemBuilder } from "../../model/problem-builder.js";
import { type BuiltModel, type BuiltObjective, type SoftRow, withMethods } from "../built-model.js";
import { wholeBounds } from "../draft.js";
import type { Editable } from "./editable.js";
import type { Form } from "./form.js";
import { builtObjective, levelsOf } from "./levels.js";
import { type Origin, RowWriter } from "./row-writer.js";
import { EXACT, exactnessWithin, flipped, NOT_ABOVE, NOT_BELOW } from "./statement.js";

export function build(model: Editable): BuiltModel {
  const { draft } = model;
  const { variableCount, rowCount } = draft.builder;
  const builder = new ProblemBuilder();
  model.copyInto(builder);
  const out = new RowWriter(builder);
  const columnOfValue = new Int32Array(model.statements.length);
  const columnOf = (key: number): number => (key >= 0 ? key : columnOfValue[~key]);
  const inColumns = (form: Form): Form =>
    form.keys.some((key) => key < 0) ? { ...form, keys: form.keys.map(columnOf) } : form;

  const objectives: BuiltObjective[] = [];
  if (model.statements.length > 0) roundBounds(builder);
  const exactness = exactnessOfValues(model);
  for (const { index, name, statement } of model.activeStatements()) {
    const { kind, gives, goal } = statement;
    const inputs = statement.inputs.map(inColumns);
    out.origin = gives ? { name, call: { kind, inputs } } : { name };
    columnOfValue[index] = statement.write(out, inputs, exactness[index]) ?? -1;
    if (goal) objectives.push(builtObjective(name, goal, inputs[0]));
  }
  let row = 0;
  const addEntry = (factor: number, key: number): void => builder.addEntry(row, columnOf(key), factor);
  for (; row < rowCount; row++) model.terms.forEach(row, addEntry);
  const { keys, factors } = model.objectiveHelpers;
  for (let k = 0; k < keys.length; k++) if (factors[k] !== 0) builder.cost[columnOf(keys[k])] += factors[k];
  const softRows = addSlacks(model, out);

  if (objectives.length + softRows.length > 0) {
    const goal = { maximize: draft.maximize, priority: 0, weight: 1 };
    const first = builtObjective("objective", goal, inColumns(model.objective()));
    if (first.index.length > 0 || first.constant !== 0) objectives.unshift(first);
  }
  const levels = levelsOf(objectives, softRows, builder.variableCount);
  const priorities = new Set(objectives.map(({ priority }) => priority));
  const mainLevel = Math.max(
    0,
    levels.findIndex(({ priority }) => priorities.has(priority)),
  );
  const main = levels.at(mainLevel);
  if (main) {
    builder.cost.set(main.cost.map((cost) => inUserSense(main, cost)));
    builder.offset = inUserSense(main, main.offset);
  }
  const { maximize } = main ?? draft;
  const removedRows = new Set(model.removedRows);
  return withMethods({
    name: draft.name,
    maximize,
    problem: builder.build(maximize),
    variableNames: withAddedNames(draft.variableNames.snapshot(), variableCount, out.columnOrigins, new Set()),
    rowNames: withAddedNames(draft.rowNames.snapshot(), rowCount, out.rowOrigins, removedRows),
    ownVariableCount: variableCount,
    ownRowCount: rowCount,
    removedRows,
    softRows,
    objectives,
    levels,
    mainLevel,
    recipes: out.recipes,
    rowOrigins: out.rowOrigins,
  });
}

/** Helpers count the values of integers from their bounds. */
function roundBounds({ variableCount, isInteger, lower, upper }: ProblemBuilder): void {
  for (let j = 0; j < variableCount; j++) if (isInteger[j]) [lower[j], upper[j]] = wholeBounds(lower[j], upper[j]);
}

/** By statement: what the uses of its value ask of its column. 0 if it has no use. */
function exactnessOfValues(model: Editable): Uint8Array {
  const exactness = new Uint8Array(model.statements.length);
  if (!model.statements.some(({ statement }) => statement.gives)) return exactness;
  let asked = 0;
  const ask = (factor: number, key: number): void => {
    if (key < 0 && factor !== 0) exactness[~key] |= factor > 0 ? asked : flipped(asked);
  };
  const askOf = ({ keys, factors }: Form, wanted: number): void => {
    asked = wanted;
    for (let k = 0; k < keys.length; k++) ask(factors[k], keys[k]);
  };
  const { rowCount, rowLower, rowUpper } = model.draft.builder;
  for (let row = 0; row < rowCount; row++) {
    // A free row asks for nothing, but its activity is still reported.
    asked = exactnessWithin(rowLower[row], rowUpper[row]) || NOT_BELOW;
    model.terms.forEach(row, ask);
  }
  askOf(model.objectiveHelpers, model.draft.maximize ? NOT_ABOVE : NOT_BELOW);
  for (const { index, statement } of [...model.activeStatements()].reverse()) {
    for (const [k, input] of statement.inputs.entries()) {
      askOf(input, statement.exactnessOf?.(k, exactness[index]) ?? EXACT);
    }
  }
  return exactness;
}

function addSlacks(model: Editable, out: RowWriter): SoftRow[] {
  const { builder } = out;
  out.origin = { name: "_slack" };
  const slack = (row: number, factor: number): number => {
    const column = out.column(0, Infinity, false);
    builder.addEntry(row, column, factor);
    return column;
  };
  return [...model.softRows]
    .sort(([a], [b]) => a - b)
    .map(([row, softness]) => {
      const [lower, upper] = [builder.rowLower[row], builder.rowUpper[row]];
      const under = lower > -Infinity ? slack(row, 1) : -1;
      return { row, ...softness, lower, upper, under, over: upper < Infinity ? slack(row, -1) : -1 };
    });
}

/** What was added or removed has a name of its own for files, but cannot be looked up. */
function withAddedNames(own: Names, ownCount: number, origins: readonly Origin[], removed: ReadonlySet<number>): Names {
  if (origins.length + removed.size === 0) return own;
  return {
    nameAt: (index) => {
      if (index < ownCount && !removed.has(index)) return own.nameAt(index);
      let name = `${index < ownCount ? "_removed" : origins[index - ownCount].name}_${index}`;
      while (own.indexOf(name) >= 0) name += "_";
      return name;
    },
    indexOf: (name) => {
      const index = own.indexOf(name);
      return removed.has(index) ? -1 : index;
    },
  };
}
