// The parts of a model as text for people to read.
import type { Editable } from "./editable.js";
import { comparisonText, type Form, formText } from "./form.js";

/** Helpers within helpers are spelled out this deep. A recurrence could otherwise print for ever. */
const DEEPEST = 3;

export function keyText(model: Editable, key: number, depth = 0): string {
  if (key >= 0) return model.draft.variableNames.nameAt(key);
  const { statement } = model.statements[~key];
  if (depth === DEEPEST) return `${statement.kind}(…)`;
  const inputs = statement.inputs.map((input) => linearText(model, input, depth + 1));
  return statement.text?.(inputs) ?? `${statement.kind}(${inputs.join(", ")})`;
}

export function linearText(model: Editable, form: Form, depth = 0): string {
  return formText(form, (key) => keyText(model, key, depth));
}

export function ruleText(model: Editable, index: number): string {
  const { name } = model.statements[index];
  return `${name}: ${model.removedStatements.has(index) ? "removed" : keyText(model, ~index)}`;
}

export function rowText(model: Editable, row: number): string {
  const { builder, rowNames } = model.draft;
  const name = rowNames.nameAt(row);
  if (model.removedRows.has(row)) return `${name}: removed`;
  const indicator = builder.logic.indicators.get(row);
  const condition = indicator ? `${keyText(model, indicator.variable)} = ${indicator.value} -> ` : "";
  const soft = model.softRows.get(row);
  const price = soft ? ` (penalty ${soft.penalty}, priority ${soft.priority})` : "";
  const left = linearText(model, model.terms.formOf(row));
  return `${name}: ${condition}${comparisonText(builder.rowLower[row], left, builder.rowUpper[row])}${price}`;
}

function variableText(model: Editable, j: number): string {
  const { kind, lower, upper, semi } = model.domainOf(j);
  const isFree = kind === "binary" ? lower === 0 && upper === 1 : lower === -Infinity && upper === Infinity;
  const name = keyText(model, j);
  return `${kind} ${isFree ? name : comparisonText(lower, name, upper)}${semi ? " or 0" : ""}`;
}

export function modelText(model: Editable): string {
  const { builder, maximize } = model.draft;
  const lines = [`${maximize ? "maximize" : "minimize"} ${linearText(model, model.objective())}`];
  for (let row = 0; row < builder.rowCount; row++) if (!model.removedRows.has(row)) lines.push(rowText(model, row));
  for (const { index, statement } of model.activeStatements()) if (!statement.gives) lines.push(ruleText(model, index));
  for (let j = 0; j < builder.variableCount; j++) lines.push(variableText(model, j));
  return lines.join("\n");
}
