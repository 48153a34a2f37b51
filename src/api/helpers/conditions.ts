// and, or and if-then. A condition is a binary, the value of `and` or `or`, or 1 minus one of those.
import { added, comparisonText, constantForm, difference, type Form, scaled, unitForm } from "../building/form.js";
import { extremeOf } from "../building/recipes.js";
import { exactnessWithin, firstFault, NOT_ABOVE, NOT_BELOW, type Statement } from "../building/statement.js";

export function connective(kind: "and" | "or", inputs: readonly Form[]): Statement {
  const isAnd = kind === "and";
  const extreme = isAnd ? "min" : "max";
  const ofNone = Number(isAnd);
  return {
    kind,
    inputs,
    gives: { type: "condition", valueAt: (values) => extremeOf(extreme, [ofNone, ...values]) },
    exactnessOf: (_, own) => own,
    fault: (domains) => firstFault(inputs, domains.conditionFault),
    write(out, conditions, exactness) {
      if (!exactness) return undefined;
      const column = out.column(0, 1, true);
      out.recipes.push({ kind: extreme, column, of: [constantForm(ofNone), ...conditions] });
      const value = unitForm(column);
      if (exactness & (isAnd ? NOT_ABOVE : NOT_BELOW)) {
        for (const each of conditions) out.row(-Infinity, scaled(difference(value, each), isAnd ? 1 : -1), 0);
      }
      const surplus = difference(added(conditions), value);
      if (isAnd && exactness & NOT_BELOW) out.row(-Infinity, surplus, conditions.length - 1);
      if (!isAnd && exactness & NOT_ABOVE) out.row(0, surplus, Infinity);
      return column;
    },
  };
}

/** While the condition holds, `lower <= form <= upper`. With `isCondition`, the form is one that must then hold. */
export function ifThen(condition: Form, lower: number, form: Form, upper: number, isCondition = false): Statement {
  return {
    kind: "ifThen",
    inputs: [condition, form],
    exactnessOf: (input) => (input === 0 ? NOT_BELOW : exactnessWithin(lower, upper)),
    fault: (domains) => firstFault(isCondition ? [condition, form] : [condition], domains.conditionFault),
    text: ([when, then]) => `if ${when} then ${isCondition ? then : comparisonText(lower, then, upper)}`,
    write(out, [when, then]): undefined {
      if (upper < Infinity) out.implies([when], scaled(then, 1, -upper));
      if (lower > -Infinity) out.implies([when], scaled(then, -1, lower));
    },
  };
}
