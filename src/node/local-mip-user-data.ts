import { checkFunctions } from "../api/arguments.js";

export type Hook = (context: never, variable: number, delta: number) => void;

/** The same context with other user data. Contexts are sealed, so the rest of it is reached through accessors. */
function viewOf(context: Record<string, unknown>, userData: unknown): object {
  const view = { userData };
  for (const key of Object.keys(context).filter((name) => name !== "userData")) {
    const set = (value: unknown): void => {
      context[key] = value;
    };
    Object.defineProperty(view, key, { get: () => context[key], set, enumerable: true });
  }
  return Object.freeze(view);
}

/** The search has one `userData`; here each callback has its own. */
export function withUserData(method: string, callback: Hook, userData: unknown): Hook {
  checkFunctions({ [`the callback of ${method}`]: callback ?? null });
  if (userData === undefined) return callback;
  const views = new WeakMap<object, object>();
  return (context, variable, delta) => {
    if (!views.has(context)) views.set(context, viewOf(context, userData));
    return callback(views.get(context) as never, variable, delta);
  };
}
