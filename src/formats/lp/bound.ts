// LP files have a word for infinity, so a number in one is taken at face value as far as a model can hold it.
import { INFINITE_BOUND } from "../../model/problem-builder.js";
import type { Draft } from "../draft.js";
import { asBound, MPS_INFINITY } from "../limits.js";

export function lpBound(draft: Draft, value: number): number {
  const bound = asBound(value, INFINITE_BOUND);
  if (Number.isFinite(bound) && Math.abs(bound) >= MPS_INFINITY && draft.isNew("far bound")) {
    const written = bound.toExponential();
    draft.warn(
      "far bound",
      `${written} is read as a finite limit, though some solvers take it for none; write inf for none`,
    );
  }
  return bound;
}
