import type { OrderedSet } from "../../model/logic-builder.js";
import { unitForm } from "../building/form.js";
import type { Statement } from "../building/statement.js";

export function orderedSet({ type, variables, weights }: Omit<OrderedSet, "name">): Statement {
  return {
    kind: `sos${type}`,
    inputs: variables.map(unitForm),
    text: (members) => `sos${type}(${members.map((member, k) => `${member}: ${weights[k]}`).join(", ")})`,
    write(out): undefined {
      out.builder.logic.sets.push({ name: out.origin.name, type, variables, weights });
    },
  };
}
