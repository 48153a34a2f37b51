// Finds the parts of a model by name or index, or a copy's own for those of its original.
import { ModelError } from "../../model/errors.js";
import type { Names } from "../../model/frozen-model.js";
import { show } from "../arguments.js";
import { Row } from "../row.js";
import { Rule } from "../rule.js";
import { Variable } from "../variable.js";
import type { Entity, Source } from "./source.js";

function indexIn(entity: Entity, names: Names, count: number, which: unknown, isIndexOnly: boolean): number {
  const index = typeof which === "string" && !isIndexOnly ? names.indexOf(which) : (which as number);
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  throw new ModelError(`the model has no ${entity} ${show(which)}`);
}

export function findVariable(source: Source, which: string | number | Variable, isIndexOnly = false): Variable {
  if (which instanceof Variable) return new Variable(source, source.keyOf(which));
  return new Variable(source, indexIn("variable", source.variableNames, source.variableCount, which, isIndexOnly));
}

export function findRow(source: Source, which: string | number | Row, isIndexOnly = false): Row {
  if (which instanceof Row) source.checkOwns("constraint", which, which.index);
  const wanted = which instanceof Row ? which.index : which;
  const row = new Row(source, indexIn("constraint", source.rowNames, source.rowCount, wanted, isIndexOnly));
  if (source.removedRows.has(row.index)) throw new ModelError(`constraint ${show(row.name)} was removed`);
  return row;
}

export function findRule(source: Source, which: string | Rule): Rule {
  if (which instanceof Rule) source.checkOwns("rule", which, which.index);
  const { statementNames, removedStatements } = source.read();
  const index = which instanceof Rule ? which.index : statementNames.get(which);
  if (index === undefined) throw new ModelError(`the model has no rule ${show(which)}`);
  const rule = new Rule(source, index);
  if (removedStatements.has(index)) throw new ModelError(`rule ${show(rule.name)} was removed`);
  return rule;
}
