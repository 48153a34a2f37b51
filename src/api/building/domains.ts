// Whether expressions are what helpers and indicators need them to be.
import { canIndicate } from "../../model/logic-builder.js";
import { show } from "../arguments.js";
import { keyText, linearText } from "./algebra.js";
import type { Editable } from "./editable.js";
import { type Form, unitForm } from "./form.js";
import { type Domains, firstFault } from "./statement.js";

export function domainsOf(model: Editable): Domains {
  const { builder } = model.draft;
  const typeOf = (key: number): string | undefined => model.statements[~key].statement.gives?.type;
  const isCondition = ({ keys, factors, constant }: Form): boolean => {
    if (keys.length === 0) return constant === 0 || constant === 1;
    if (keys.length > 1 || !(factors[0] === 1 ? constant === 0 : factors[0] === -1 && constant === 1)) return false;
    const [key] = keys;
    if (key < 0) return typeOf(key) === "condition";
    return canIndicate(builder.isInteger[key] === 1, builder.lower[key], builder.upper[key]);
  };
  const isWholeOnTop = ({ keys, factors, constant }: Form): boolean =>
    Number.isInteger(constant) &&
    factors.every(Number.isInteger) &&
    keys.every((key) => (key < 0 ? typeOf(key) !== "real" : builder.isInteger[key] === 1));
  const isWhole = (form: Form): boolean =>
    isWholeOnTop(form) &&
    model.statementsUnder(form).every((k) => model.statements[k].statement.inputs.every(isWholeOnTop));
  const shown = (form: Form): string => show(linearText(model, form));
  return {
    conditionFault: (form) =>
      isCondition(form) ? undefined : `${shown(form)} is neither a binary nor what and, or and not give`,
    integerFault: (form) => (isWhole(form) ? undefined : `${shown(form)} is not an integer expression`),
  };
}

export function indicatorFault(model: Editable, variable: number): string | undefined {
  if (!domainsOf(model).conditionFault(unitForm(variable))) return undefined;
  return `its indicator ${show(keyText(model, variable))} must be a binary`;
}

/** What an edit of a variable has broken, if anything. */
export function brokenLogic(model: Editable): string | undefined {
  const { builder, rowNames } = model.draft;
  const domains = domainsOf(model);
  return (
    firstFault(builder.logic.indicators, ([row, { variable }]) => {
      const fault = indicatorFault(model, variable);
      return fault && `in constraint ${show(rowNames.nameAt(row))}, ${fault}`;
    }) ??
    firstFault(model.activeStatements(), ({ name, statement }) => {
      const fault = statement.fault?.(domains);
      return fault && `in ${statement.kind} ${show(name)}, ${fault}`;
    })
  );
}

const HAS_LOWER = 1;
const HAS_UPPER = 2;
const HAS_BOTH = HAS_LOWER | HAS_UPPER;
const PASSES = 8;

/** Names a variable of the form that lacks a bound which neither it nor the rows so far give it. */
export function boundFault(model: Editable, { keys }: Form): string | undefined {
  const { lower, upper } = model.draft.builder;
  const own = (j: number): number => (lower[j] > -Infinity ? HAS_LOWER : 0) | (upper[j] < Infinity ? HAS_UPPER : 0);
  const open = keys.filter((key) => key >= 0 && own(key) !== HAS_BOTH);
  if (open.length === 0) return undefined;
  const gained = model.boundedByRows;
  const sidesOf = (key: number): number => (key < 0 ? HAS_BOTH : own(key) | (gained.get(key) ?? 0));
  const firstOpen = (): number | undefined => open.find((j) => sidesOf(j) !== HAS_BOTH);
  for (let pass = 0; pass < PASSES && firstOpen() !== undefined; pass++) spreadBounds(model, sidesOf);
  const j = firstOpen();
  if (j === undefined) return undefined;
  const side = sidesOf(j) & HAS_UPPER ? "lower" : "upper";
  return `no bound can be derived, because ${show(keyText(model, j))} has no ${side} bound`;
}

/** A row limits a term from one side if it has that side, and all other terms are limited from the opposite one. */
function spreadBounds(model: Editable, sidesOf: (key: number) => number): void {
  const { rowCount, rowLower, rowUpper, logic } = model.draft.builder;
  for (let row = 0; row < rowCount; row++) {
    if (model.softRows.has(row) || logic.indicators.has(row)) continue;
    const { keys, factors } = model.terms.formOf(row);
    for (const sign of [1, -1]) {
      if (!Number.isFinite(sign > 0 ? rowUpper[row] : rowLower[row])) continue;
      const needed = (k: number): number => (sign * factors[k] > 0 ? HAS_LOWER : HAS_UPPER);
      const lacking = [...keys.keys()].filter((k) => !(sidesOf(keys[k]) & needed(k)));
      if (lacking.length > 1) continue;
      for (const k of lacking.length === 1 ? lacking : keys.keys()) {
        const sides = sidesOf(keys[k]);
        if (sides !== HAS_BOTH) model.boundedByRows.set(keys[k], sides | (HAS_BOTH ^ needed(k)));
      }
    }
  }
}
