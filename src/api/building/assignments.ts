// Makes sure that no assignment to a part of a model is silent. Freezing would not: outside strict mode it ignores them.
import { distance } from "fastest-levenshtein";
import { ModelError } from "../../model/errors.js";

export interface Guarded {
  /** @internal Why `key` cannot be assigned. */
  refusal(key: string): string;
}

/** What other libraries call the bounds, the cost, the type and the value of a variable. */
const EDITS =
  /^(l|u)b$|^(min|max|low|high|lo|hi|up|obj|cat|vtype|value|fixed|rhs|integer|binary|continuous)$|bounds?$|^(objective|coef|is(int|bin))/i;
const OWN_EDITS = ["lower", "upper", "cost", "type", "semi"];

/** Programs may keep their own data on variables and expressions, under any name that does not read as an edit. */
export function readsAsEdit(key: string): boolean {
  return (
    EDITS.test(key) ||
    OWN_EDITS.some((own) => own[0] === key[0]?.toLowerCase() && distance(key.toLowerCase(), own) <= 1)
  );
}

/** For a class with no base and no public field: an assignment to a name that it does not have ends here. */
export function refuseUnknownAssignments(prototype: object, isRefused = (_key: string): boolean => true): void {
  const set = (target: object, key: string | symbol, value: unknown, receiver: Guarded): boolean => {
    if (typeof key === "symbol" || !isRefused(key)) return Reflect.set(target, key, value, receiver);
    throw new ModelError(receiver.refusal(key));
  };
  Object.setPrototypeOf(prototype, new Proxy({}, { set }));
}

/** Gives each method, and each getter with no setter, a setter that throws. */
export function refuseReadOnlyAssignments(prototype: object): void {
  for (const [key, { value, get, set }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (set || key === "constructor") continue;
    Object.defineProperty(prototype, key, {
      get: get ?? (() => value),
      set(this: Guarded): void {
        throw new ModelError(this.refusal(key));
      },
    });
  }
}
