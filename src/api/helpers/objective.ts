import type { Form } from "../building/form.js";
import { type Goal, NOT_ABOVE, NOT_BELOW, type Statement } from "../building/statement.js";

/** A further objective. It writes no row: the levels are added up from the goals. */
export function objective(form: Form, goal: Goal): Statement {
  const { maximize, priority, weight } = goal;
  return {
    kind: "objective",
    inputs: [form],
    goal,
    exactnessOf: () => (maximize ? NOT_ABOVE : NOT_BELOW),
    text: ([text]) => `${maximize ? "maximize" : "minimize"} ${text} (weight ${weight}, priority ${priority})`,
    write: () => undefined,
  };
}
